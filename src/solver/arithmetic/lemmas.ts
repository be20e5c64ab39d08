import type { Term } from "../../checker/kernel/terms.js";
import type { Justification } from "../proof/builder.js";
import type { Core, Lemma } from "../theory.js";

/** Valid formulas, each stated once, and relevant only on the branches of the search that ask for it. */
export class Lemmas {
  private readonly known = new Map<Term, Lemma>();

  constructor(private readonly core: Core) {}

  /** Returns false if the formula was in force already. */
  require(formula: Term, justify: Justification): boolean {
    const lemma = this.known.get(formula);
    if (lemma !== undefined) return this.core.activate(lemma);
    this.known.set(formula, this.core.lemma([], formula, justify, { scoped: true }));
    return true;
  }

  /** The same, for a formula that `rule` proves from terms alone. */
  axiom(formula: Term, rule: string, ...args: Term[]): boolean {
    return this.require(formula, (p) => p.rule(rule, ...args.map((arg) => p.term(arg))));
  }
}
