import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Bound } from "./bound.js";
import { add, compare, div, mul, sign, sub, type Rational } from "./rational.js";
import type { Sums } from "./sums.js";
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

/** Gives the values of terms. It follows additions itself, so that a nest of them costs no more than its size. */
export function evaluator(sums: Sums, epsilon: Rational): (term: Term) => Rational {
  const { terms } = sums;
  const values = new Map<Term, Rational>();
  return (root) => {
    for (const pending = [root]; pending.length > 0;) {
      const term = pending.pop()!;
      const op = terms.op(term);
      if (values.has(term)) continue;
      if (op === Op.Add || op === Op.Sub) {
        const [a, b] = terms.args(term).map((part) => values.get(part));
        if (a === undefined || b === undefined) pending.push(term, ...terms.args(term));
        else values.set(term, op === Op.Add ? add(a, b) : sub(a, b));
      } else {
        const { value, delta } = sums.valueOf(term);
        values.set(term, add(value, mul(delta, epsilon)));
      }
    }
    return values.get(root)!;
  };
}
