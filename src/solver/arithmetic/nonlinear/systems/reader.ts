import { INT, REAL } from "../../../../checker/kernel/sorts.js";
import { Op } from "../../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { type Literal, negate } from "../../../sat/literal.js";
import type { Comparison } from "../../bound.js";
import type { Sums } from "../../sums.js";
import { type Monomial, plus, type Polynomial } from "../polynomial.js";
import { Ring } from "../ring.js";
import { Fact, type Premise } from "./facts.js";

/** Reads terms and literals as polynomials over the reals, whatever their sort. */
export class Reader {
  readonly terms: Terms;
  readonly reals: Ring;
  readonly integers: Ring;
  private readonly facts = new Map<Literal, Fact[]>();

  constructor(
    private readonly sums: Sums,
    poll: (work: number) => void,
  ) {
    this.terms = sums.terms;
    const { degree, expansionPairs, expansionTerms } = heuristics.systems;
    const limits = { degree, expansionPairs, expansionTerms };
    [this.integers, this.reals] = [INT, REAL].map((sort) => new Ring(sums, sort, poll, limits));
  }

  /** A product stays an atom if it is too large, or if it is one of integers in a real term. */
  polynomial(term: Term): Polynomial {
    const ring = this.terms.sort(term) === INT ? this.integers : this.reals;
    for (const product of this.productsIn(term)) ring.expand(product);
    return ring === this.reals ? ring.expandSum(term) : this.overReals(ring.expandSum(term));
  }

  /** The products of the term's own sort among its leaves. */
  productsIn(term: Term): Term[] {
    const { terms } = this;
    const leaves = this.sums.of(term).variables.map((leaf) => leaf.term);
    return leaves.filter((leaf) => terms.op(leaf) === Op.Mul && terms.sort(leaf) === terms.sort(term));
  }

  /** The inequalities that a comparison with this truth stands for. An equation must be true. */
  factsOf(comparison: Comparison, holds: boolean): readonly Fact[] {
    const { op, left, right } = comparison;
    const literal = holds ? comparison.literal : negate(comparison.literal);
    let facts = this.facts.get(literal);
    if (facts) return facts;
    const ascending = { literal, lesser: left, greater: right, isReversed: false };
    const descending = { literal, lesser: right, greater: left, isReversed: op === Op.Eq };
    if (op === Op.Eq) facts = [this.fact(ascending, false), this.fact(descending, false)];
    else {
      const isAscending = (op === Op.Le || op === Op.Lt) === holds;
      facts = [this.fact(isAscending ? ascending : descending, (op === Op.Lt || op === Op.Gt) === holds)];
    }
    this.facts.set(literal, facts);
    return facts;
  }

  overReals(polynomial: Polynomial): Polynomial {
    return moved(polynomial, this.reals.one);
  }

  overIntegers(polynomial: Polynomial): Polynomial {
    return moved(polynomial, this.integers.one);
  }

  /** As `lin` does, it makes a strict comparison of integers a weak one. */
  private fact(premise: Premise, isStrict: boolean): Fact {
    const difference = this.terms.make(Op.Sub, premise.greater, premise.lesser);
    const step = { rule: "premise", premise } as const;
    if (isStrict && this.terms.sort(difference) === INT)
      return new Fact(plus(this.polynomial(difference), this.reals.constant(-1)), ">=", step);
    return new Fact(this.polynomial(difference), isStrict ? ">" : ">=", step);
  }
}

const moved = (polynomial: Polynomial, one: Monomial): Polynomial =>
  new Map([...polynomial].map(([{ atoms }, coefficient]) => [one.of(atoms), coefficient]));
