// check-rules on a rule file alone: its lint, its lemmas, and Coq's word on each.
import { Op } from "../../checker/kernel/symbols.js";
import type { LoadedRule, RuleSet } from "../../checker/script/rules.js";
import { counted } from "../../explain/words.js";
import { develop, type Development, titleOf } from "../../export/coq/development.js";
import { coqFile } from "../../export/coq/file.js";
import { prove } from "../../export/coq/prove.js";
import { opinionOn } from "../../export/counterexample.js";
import { lint } from "../../export/lint.js";
import { fromBytes } from "../../input/text.js";
import { Status, type Flags, interruptibly, outputFor, placeOf, print, save } from "./run.js";

const headOf = ({ terms }: RuleSet, rule: LoadedRule): string => fromBytes(titleOf(terms, rule));

function secondOpinion(set: RuleSet, rule: LoadedRule): string[] {
  const opinion = opinionOn(set, rule);
  if (!opinion) return ["our solver cannot tell whether it is true"];
  if (!opinion.isFalse) return ["our solver finds it true, so it needs only a proof for Coq"];
  const { values } = opinion;
  return [
    `it is false${values.length > 0 ? ", as when" : ""}`,
    ...values.map((value) => `  ${fromBytes(value)}`),
  ];
}

/** The lines about one rule. There is a `reason` if it is not proved. */
export function reportOn(set: RuleSet, { lemmas }: Development, rule: LoadedRule, reason?: string): string[] {
  const lemma = lemmas.find((one) => one.rule === rule);
  const op = set.terms.op(rule.left);
  const defines = op !== Op.Sk && set.terms.symbols[op].kind === "helper";
  const note = lemma ? ` (${lemma.name}${defines ? ", a case of a helper" : ""})` : "";
  const title = `${placeOf(rule)}: ${headOf(set, rule)}${note}`;
  if (reason === undefined) return [`proved  ${title}`];
  const details = [
    ...fromBytes(reason).split("\n"),
    ...(lemma ? ["the statement is", ...lemma.statement.split("\n")] : []),
    ...(lemma && !defines ? secondOpinion(set, rule) : []),
    ...(lemma?.helpers ?? []).map((helper) => `it rests on ${headOf(set, helper)} at ${placeOf(helper)}`),
  ];
  return [`FAILED  ${title}`, ...details.map((line) => `        ${line}`)];
}

export async function checkLemmas(set: RuleSet, flags: Flags): Promise<Status> {
  const out = outputFor(flags);
  const warnings = lint(set);
  for (const { rule, message } of warnings)
    print(2, `${rule ? `${placeOf(rule)}: ` : ""}warning: ${fromBytes(message)}`);
  const development = develop(set);
  const { lemmas, refused } = development;
  if (flags.coq !== undefined && refused.size === 0) save(flags.coq, coqFile(development));
  if (flags.coq !== undefined && refused.size > 0)
    print(2, `${flags.coq} is not written, since it would lack a lemma`);

  if (flags.prove) {
    const failures = await interruptibly(flags.timeout, (signal) => prove(development, signal));
    for (const rule of set.rules) print(out, ...reportOn(set, development, rule, failures.get(rule)));
    print(out, `${set.rules.length - failures.size} of ${counted(set.rules.length, "rule")} proved`);
    return failures.size === 0 ? Status.Sound : Status.Unproved;
  }
  for (const [rule, reason] of refused)
    print(2, `${placeOf(rule)}: error: ${headOf(set, rule)} has no lemma: ${fromBytes(reason)}`);
  const totals = [
    counted(set.rules.length, "rule"),
    counted(lemmas.length, "lemma"),
    counted(warnings.length, "warning"),
  ];
  print(out, `${totals.join(", ")}; --prove has Coq check the lemmas`);
  return refused.size === 0 ? Status.Sound : Status.Unproved;
}
