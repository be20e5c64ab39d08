import type { Bound } from "./bound.js";
import { add, compare, div, mul, sign, sub, type Rational } from "./rational.js";
import { comparePoints, type Point } from "./variable.js";

/** A number to stand for the infinitesimal: the `bounds` still hold, and different `points` stay different. */
export function chooseEpsilon(bounds: readonly Bound[], points: readonly Point[]): Rational {
  let epsilon: Rational = 1;
  const keepOrder = (low: Point, high: Point): void => {
    const closing = sub(low.delta, high.delta);
    if (sign(closing) <= 0 || compare(low.value, high.value) >= 0) return;
    const limit = div(sub(high.value, low.value), mul(closing, 2));
    if (compare(limit, epsilon) < 0) epsilon = limit;
  };
  for (const bound of bounds) {
    if (bound.isUpper) keepOrder(bound.variable, bound);
    else keepOrder(bound, bound.variable);
  }
  const ascending = [...points].sort(comparePoints);
  for (let i = 1; i < ascending.length; i++) keepOrder(ascending[i - 1], ascending[i]);
  return epsilon;
}

export const realize = ({ value, delta }: Point, epsilon: Rational): Rational =>
  add(value, mul(delta, epsilon));
