// The theorem that a query has no model. This folder, with the reader and the definitions in coq-export/, is all
// that such a theorem asks a person to trust. Nothing here knows of a rule or a proof.
import type { Term } from "../../../checker/kernel/terms.js";
import { subterms } from "../../../terms/walks.js";
import { show } from "../syntax.js";
import type { LabelledScript } from "./labels.js";
import { CoqPrinter } from "./printer.js";
import { CoqVocabulary } from "./vocabulary.js";

export const THEOREM = "unsat";

/** With more names than this in scope, Coq is slow to infer arguments, so they are all written out. */
const FEW_NAMES = 150;
/** A part that occurs twice is written twice if it has no more nodes than this, and the query gave it no name. */
const SMALL_TERM = 24;

export class Statement {
  readonly printer: CoqPrinter;
  /** The hypothesis for each assertion, assumption and recursive definition. */
  readonly hypotheses = new Map<Term, string>();
  /** All that comes before the proof. It opens a section, whose variables are what the theorem holds for. */
  readonly opening: string;
  private readonly supposed: readonly string[];

  /** `script` stands at the `check-sat` in question. */
  constructor(script: LabelledScript) {
    const { terms } = script.scope;
    const vocabulary = new CoqVocabulary(terms);
    const { namer, commands } = vocabulary;
    namer.fresh(THEOREM);
    const facts = [
      ...terms.symbols.flatMap(({ name, definition }) =>
        definition ? { formula: definition, name: `${name}_definition`, line: 0 } : [],
      ),
      ...script.assertions.map((formula, i) => ({
        formula,
        name: `assertion_${i + 1}`,
        line: script.lines[i],
      })),
      ...script.assumptions.map((formula, i) => ({ formula, name: `assumption_${i + 1}`, line: 0 })),
    ];
    const formulas = facts.map(({ formula }) => formula);
    const parts = subterms(terms, formulas);
    const symbols = [...new Set(parts.map((term) => terms.op(term)))].filter((op) =>
      vocabulary.isDeclared(op),
    );
    for (const sort of new Set(parts.map((term) => terms.sort(term)).sort((a, b) => a - b)))
      vocabulary.type(sort);
    for (const op of symbols.sort((a, b) => a - b)) vocabulary.symbol(op);

    const style = vocabulary.supposed.length + facts.length > FEW_NAMES ? "explicit" : "equality";
    const printer = (this.printer = new CoqPrinter(vocabulary, style, (lambda, taken) =>
      namer.temporary(script.variableOf(lambda), taken),
    ));
    const uses = new Map(formulas.map((formula) => [formula, 1]));
    const isFact = new Set(formulas);
    const title = (term: Term): string | undefined =>
      isFact.has(term) ? undefined : script.titles.get(term);
    // A bound variable must not take a name that a later definition needs, so all names are given first.
    const names = facts.map(({ formula, name }) => namer.fresh(script.titles.get(formula) ?? name));
    const shared = printer
      .toName(uses, (term, count, size) => count > 1 && size > (title(term) ? 1 : SMALL_TERM))
      .map((term, i) => ({ term, name: namer.fresh(title(term) ?? `shared_${i + 1}`) }));
    for (const { term, name } of shared) commands.push(printer.define(term, name));
    facts.forEach(({ formula, line }, i) => {
      if (line > 0) commands.push(`(* line ${line} *)`);
      this.hypotheses.set(
        formula,
        vocabulary.suppose({ kind: "law", name: names[i], type: show(printer.expr(formula)) }),
      );
    });
    this.supposed = [...vocabulary.supposed];
    this.opening = ["Section Query.", "Context {model : Model}.", ...commands.splice(0)].join("\n");
  }

  /** All that comes after the proof. Coq refuses a `proof` that uses any hypothesis but these and the `premises`. */
  closing(proof: string, premises: readonly string[]): string {
    const using = ["model", ...this.supposed, ...premises].join(" ");
    return `Theorem ${THEOREM} : False.\nProof using ${using}.\n  exact ${proof}.\nQed.\nEnd Query.`;
  }
}
