// Has Coq check the lemmas. Only a run of `coqc` that ends well, with an audit, counts a lemma as proved.
import type { LoadedRule } from "../../checker/script/rules.js";
import { type Development, type Lemma, showLemma } from "./development.js";
import { CLOSE_SECTION, OPEN_SECTION, prelude } from "./file.js";
import { Coq, CoqUnavailable } from "./programs.js";

const ALLOWED_AXIOMS = [
  "classic",
  "constructive_indefinite_description",
  "functional_extensionality_dep",
  "propositional_extensionality",
  "ClassicalDedekindReals.sig_forall_dec",
  "ClassicalDedekindReals.sig_not_dec",
];

const NO_AUTOMATIC_PROOF = "the generated tactic found no proof: the rule is unsound, or needs a :coq-proof";

/** The rules that are not proved, each with the reason. Throws `CoqUnavailable`, or the reason of `signal`. */
export async function prove(
  development: Development,
  signal?: AbortSignal,
): Promise<Map<LoadedRule, string>> {
  const coq = new Coq(signal);
  try {
    const failures = new Map(development.refused);
    const { relations } = development;
    let { lemmas } = development;
    let error = await audit(coq, relations, lemmas, failures);
    if (error !== undefined) {
      lemmas = await triage(coq, relations, lemmas, failures);
      error = await audit(coq, relations, lemmas, failures);
    }
    if (error !== undefined)
      for (const { rule } of lemmas) if (!failures.has(rule)) failures.set(rule, error);
    return failures;
  } finally {
    coq.close();
  }
}

/**
 * Compiles `lemmas` together. Each statement is fixed before any embedded text, and its lemma must have that type
 * after all of it. Notes those that rest on an axiom that is not allowed. Returns the error of `coqc`, if any.
 */
async function audit(
  coq: Coq,
  relations: string,
  lemmas: readonly Lemma[],
  failures: Map<LoadedRule, string>,
): Promise<string | undefined> {
  // In a module that is not imported, nothing can pass for an allowed axiom by taking its name.
  const text = [
    prelude(),
    "Module Audited.",
    OPEN_SECTION,
    relations,
    ...lemmas.map(({ name, statement }) => `Definition stated_${name} : Prop :=\n${statement}.`),
    ...lemmas.flatMap((lemma) => [...lemma.extras, showLemma(lemma)]),
    ...lemmas.map(({ name }) => `Definition checked_${name} : stated_${name} := ${name}.`),
    `Definition checked_all := ${lemmas.map(({ name }) => `let _ := checked_${name} in`).join("\n")} tt.`,
    CLOSE_SECTION,
    "End Audited.",
  ].join("\n");
  const inspect = (names: string[]): Promise<string | undefined> =>
    coq.compile(
      [text, ...names.map((name) => `Redirect "${name}" Print Assumptions Audited.checked_${name}.\n`)].join(
        "\n",
      ),
    );

  // Coq walks its library anew for each name, so the lemmas are asked about one by one only if some are at fault.
  let error = await inspect(["all"]);
  if (error !== undefined || forbiddenAssumptions(coq.redirected("all")).length === 0) return error;
  error = await inspect(lemmas.map(({ name }) => name));
  for (const { name, rule } of error === undefined ? lemmas : []) {
    const forbidden = forbiddenAssumptions(coq.redirected(name));
    if (forbidden.length > 0) failures.set(rule, `its proof assumes ${forbidden.join(", ")}`);
  }
  return error;
}

/** Reads the output of `Print Assumptions`, in which each assumption starts a line. */
function forbiddenAssumptions(output: string): string[] {
  const entries = output.match(/^(?!Axioms:$|Closed under the global context$)[^\s:]+/gm) ?? [];
  return entries.filter((name) => !ALLOWED_AXIOMS.includes(name));
}

/** Notes the lemmas that Coq rejects, and returns the others. */
async function triage(
  coq: Coq,
  relations: string,
  lemmas: readonly Lemma[],
  failures: Map<LoadedRule, string>,
): Promise<Lemma[]> {
  const blocks = lemmas.flatMap((lemma) => [...lemma.extras, showLemma(lemma)]);
  const errors = await coq.tryEach([[prelude(), OPEN_SECTION, relations].join("\n"), ...blocks]);
  if (errors[0] !== undefined)
    throw new CoqUnavailable(
      `Coq rejects the generated definitions (they are written for 8.16): ${errors[0]}`,
    );
  let next = 1;
  return lemmas.filter(({ rule, extras }) => {
    const extraError = errors.slice(next, (next += extras.length)).find((error) => error !== undefined);
    const error = errors[next++];
    if (extraError !== undefined) failures.set(rule, `Coq rejects its :coq-lemma: ${extraError}`);
    else if (error !== undefined)
      failures.set(
        rule,
        rule.attributes.some(({ keyword }) => keyword === ":coq-proof")
          ? `Coq rejects its :coq-proof: ${error}`
          : NO_AUTOMATIC_PROOF,
      );
    return !failures.has(rule);
  });
}
