import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "../../solver/proof/builder.js";
import { partsOf } from "../../solver/proof/junctions.js";
import { by, type Fact, prove, shared } from "../../solver/proof/node.js";

interface Part extends Fact {
  readonly whole?: Part;
}

/** The conjuncts of one theorem. Every conjunction on the way to one is named, so that taking them all is linear. */
export class Conjuncts {
  private readonly parts = new Map<Term, Part>();
  /** The theorem is taken apart breadth first, and only as far as a request needs. */
  private readonly unopened = this.parts.values();

  constructor(
    private readonly terms: Terms,
    private readonly writer: ProofBuilder,
    formula: Term,
    name: Proof,
  ) {
    this.parts.set(formula, { formula, proof: name });
  }

  /** All the conjuncts, and the conjunctions that they lie in. */
  formulas(): Term[] {
    while (this.openNext());
    return [...this.parts.keys()];
  }

  /** The name of the theorem `formula`, if it is a conjunct. */
  find(formula: Term): Proof | undefined {
    while (!this.parts.has(formula)) if (!this.openNext()) return undefined;
    return prove(this.writer, this.parts.get(formula)!.proof);
  }

  /** The formulas from a conjunct that has been found up to the whole theorem. */
  *lineage(formula: Term): Generator<Term> {
    for (let part = this.parts.get(formula); part; part = part.whole) yield part.formula;
  }

  private openNext(): boolean {
    const { parts } = this;
    const { done, value: whole } = this.unopened.next();
    for (const [formula, rule] of done ? [] : partsOf(this.terms, whole.formula))
      if (!parts.has(formula)) parts.set(formula, { formula, proof: shared(by(rule, whole!.proof)), whole });
    return !done;
  }
}
