import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { conjunct, formulaOf, holds, isConjunction, type Signed, signed } from "../../solver/formulas.js";
import type { Proof } from "../../solver/proof/builder.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import { JUNCTIONS } from "./propagation.js";

interface Place {
  readonly from?: readonly [whole: Place, rule: string];
  name?: Proof;
}

/** The conjuncts of one theorem. Every conjunction on the way to one is named, so that taking them all is linear. */
export class Conjuncts {
  private readonly places = new Map<Signed, Place>();

  constructor(
    private readonly terms: Terms,
    private readonly writer: ProofWriter,
    formula: Term,
    name: Proof,
  ) {
    const { places } = this;
    places.set(signed(formula, true), { name });
    for (const [claim, place] of places) {
      const add = (part: Signed, rule: string): unknown =>
        places.has(part) || places.set(part, { from: [place, rule] });
      const op = terms.op(formulaOf(claim));
      if (op === Op.Not)
        add(signed(terms.arg(formulaOf(claim), 0), !holds(claim)), holds(claim) ? "" : "elim_notnot");
      else if (isConjunction(terms, claim))
        JUNCTIONS[op]!.halves.forEach((half, side) => add(conjunct(terms, claim, side), half));
    }
  }

  claims(): Signed[] {
    return [...this.places.keys()];
  }

  /** The name of the theorem `formula`, if it is a conjunct. */
  find(formula: Term): Proof | undefined {
    const { terms, writer, places } = this;
    const negated =
      terms.op(formula) === Op.Not ? places.get(signed(terms.arg(formula, 0), false)) : undefined;
    const found = negated ?? places.get(signed(formula, true));
    const path: Place[] = [];
    for (let place = found; place && place.name === undefined; place = place.from![0]) path.push(place);
    for (const place of path.reverse()) {
      const [{ name }, rule] = place.from!;
      place.name = rule === "" ? name : writer.define(() => writer.rule(rule, name!));
    }
    return found?.name;
  }
}
