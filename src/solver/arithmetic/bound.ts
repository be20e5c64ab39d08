import { INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { negate, type Literal } from "../sat/literal.js";
import { add, ceil, div, floor, neg, sign, sub, type Rational } from "./rational.js";
import type { Sums } from "./sums.js";
import { leavesOf, type Point, type Variable } from "./variable.js";

/**
 * What a literal says of one variable. Its *excess* is `variable - value` for an upper bound and
 * `value - variable` for a lower one, and is at most 0 (below 0, if there is a `delta`).
 */
export class Bound implements Point {
  readonly variable: Variable;
  readonly value: Rational;
  readonly delta: Rational = 0;
  /** Why the literal is false, if arithmetic said so: an opposite bound, or the bounds that add up to one. */
  refutedBy: Bound | Combination | null = null;

  /** Over the integers, the bound is rounded to a weak and whole one. */
  constructor(
    readonly comparison: Comparison,
    readonly literal: Literal,
    readonly isUpper: boolean,
    private readonly isStrict: boolean,
    offset: Rational = 0,
  ) {
    const { variable, threshold } = comparison;
    this.variable = variable;
    if (!variable.isInteger) {
      this.value = threshold;
      if (isStrict) this.delta = isUpper ? -1 : 1;
    } else this.value = wholeLimit(threshold, isUpper, isStrict);
    if (offset !== 0) this.value = add(this.value, offset);
  }

  /** A bound that no literal stands for, to try something with. */
  movedBy(offset: Rational): Bound {
    return new Bound(this.comparison, this.literal, this.isUpper, this.isStrict, offset);
  }
}

function wholeLimit(limit: Rational, isUpper: boolean, isStrict: boolean): Rational {
  if (isUpper) return isStrict ? sub(ceil(limit), 1) : floor(limit);
  return isStrict ? add(floor(limit), 1) : ceil(limit);
}

/** The atom that puts a variable at most, or at least, at a point. */
export function inequality(sums: Sums, variable: Variable, isUpper: boolean, { value, delta }: Point): Term {
  const sort = variable.isInteger ? INT : REAL;
  const limit = variable.isInteger ? wholeLimit(value, isUpper, delta !== 0) : value;
  const [weak, strict] = isUpper ? [Op.Le, Op.Lt] : [Op.Ge, Op.Gt];
  const sum = sums.termOf({ ...leavesOf(variable), constant: 0 }, sort);
  return sums.terms.make(delta === 0 || variable.isInteger ? weak : strict, sum, sums.number(limit, sort));
}

/** The sum of the bounds' excesses, with positive weights. In a conflict it is a constant that is too large. */
export interface Combination {
  readonly bounds: readonly Bound[];
  readonly weights: readonly Rational[];
}

export const clash = (a: Bound, b: Bound): Combination => ({ bounds: [a, b], weights: [1, 1] });

export const literalsOf = (bounds: readonly Bound[]): Literal[] => bounds.map((bound) => bound.literal);

/** An atom `left op right`, where `left - right` is `scale * (variable - threshold)`. */
export class Comparison {
  readonly variable: Variable;
  readonly scale: Rational;
  readonly threshold: Rational;
  /** One bound for each sign of the literal; for an equality, both are for the positive sign. */
  readonly lower: Bound;
  readonly upper: Bound;

  constructor(
    sums: Sums,
    readonly literal: Literal,
    readonly op: Op,
    readonly left: Term,
    readonly right: Term,
  ) {
    const difference = sums.difference(left, right);
    const { variable, scale } = sums.normalize(difference);
    this.variable = variable;
    this.scale = scale;
    this.threshold = neg(div(difference.constant, scale));

    const isEquality = op === Op.Eq;
    const isStrict = op === Op.Lt || op === Op.Gt;
    const isUpper = (op === Op.Le || op === Op.Lt) === sign(scale) > 0;
    const first = new Bound(this, literal, isUpper, isStrict);
    const second = new Bound(
      this,
      isEquality ? literal : negate(literal),
      !isUpper,
      !isEquality && !isStrict,
    );
    this.upper = isUpper ? first : second;
    this.lower = isUpper ? second : first;
  }
}
