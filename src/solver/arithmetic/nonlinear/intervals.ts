import { heuristics } from "../../heuristics.js";
import { add, ceil, compare, div, floor, mul, neg, sign, sub, type Rational } from "../rational.js";
import type { Constraints } from "./constraints.js";
import { directionOf, type Monomial, type Polynomial, scaled } from "./polynomial.js";

/** `null` for no limit. */
export type Interval = readonly [low: Rational | null, high: Rational | null];

const EVERYTHING: Interval = [null, null];

/**
 * The intervals that the constraints imply, by interval arithmetic. They only suggest where to lay planes, so they need
 * no proof: the simplex finds one if the plane is of use.
 */
export class Intervals {
  private readonly ofMonomial = new Map<Monomial, Interval>();
  /** By the key of a direction. */
  private readonly ofSum = new Map<string, Interval>();

  constructor(
    { equations, inequalities }: Constraints,
    private readonly isInteger: boolean,
  ) {
    const negative = [
      ...inequalities.map(({ polynomial }) => polynomial),
      ...equations.flatMap(({ polynomial }) => [polynomial, scaled(polynomial, -1)]),
    ];
    for (const polynomial of negative) {
      const { key, scale, constant } = directionOf(polynomial);
      this.ofSum.set(key, meet(this.ofSum.get(key) ?? EVERYTHING, this.solved(scale, neg(constant))));
    }
    for (let pass = 0; pass < heuristics.nonlinear.intervalPasses; pass++)
      for (const polynomial of negative) this.narrow(polynomial);
  }

  of(polynomial: Polynomial): Interval {
    let total: Interval = [0, 0];
    for (const [monomial, coefficient] of polynomial)
      total = sum(total, stretched(this.intervalOf(monomial), coefficient));
    if (polynomial.size === 1) return total;
    const { key, scale, constant } = directionOf(polynomial);
    return meet(total, sum(stretched(this.ofSum.get(key) ?? EVERYTHING, scale), [constant, constant]));
  }

  private intervalOf(monomial: Monomial): Interval {
    return monomial.degree === 0 ? [1, 1] : (this.ofMonomial.get(monomial) ?? EVERYTHING);
  }

  /** Uses `polynomial <= 0`: each term is at most the negation of the least that the others come to. */
  private narrow(polynomial: Polynomial): void {
    const terms = [...polynomial].map(([monomial, coefficient]) => {
      return { monomial, coefficient, least: stretched(this.intervalOf(monomial), coefficient)[0] };
    });
    const unbounded = terms.filter(({ least }) => least === null);
    if (unbounded.length > 1) return;
    const total = terms.reduce((part: Rational, { least }) => add(part, least ?? 0), 0);
    for (const { monomial, coefficient, least } of unbounded.length > 0 ? unbounded : terms) {
      if (monomial.degree === 0) continue;
      const limit = this.solved(coefficient, sub(least ?? 0, total));
      this.ofMonomial.set(monomial, meet(this.intervalOf(monomial), limit));
    }
  }

  /** The interval of `x`, given `coefficient * x <= limit`. */
  private solved(coefficient: Rational, limit: Rational): Interval {
    const value = div(limit, coefficient);
    if (sign(coefficient) > 0) return [null, this.isInteger ? floor(value) : value];
    return [this.isInteger ? ceil(value) : value, null];
  }
}

const sum = ([a, b]: Interval, [c, d]: Interval): Interval => [
  a === null || c === null ? null : add(a, c),
  b === null || d === null ? null : add(b, d),
];

function stretched(interval: Interval, factor: Rational): Interval {
  const [a, b] = interval.map((end) => (end === null ? null : mul(end, factor)));
  return sign(factor) > 0 ? [a, b] : [b, a];
}

const meet = ([a, b]: Interval, [c, d]: Interval): Interval => [
  a === null || (c !== null && compare(c, a) > 0) ? c : a,
  b === null || (d !== null && compare(d, b) < 0) ? d : b,
];
