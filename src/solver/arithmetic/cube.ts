import { abs, add, div, neg, type Rational, round } from "./rational.js";
import type { Trial } from "./trial.js";
import { leavesOf, type Variable } from "./variable.js";
import { heuristics } from "../heuristics.js";

/**
 * The unit cube test of Bromberger and Weidenbach. If the `bounded` variables can meet their bounds once each is moved
 * inward by as much as rounding can change its sum, then rounding that solution gives whole numbers. That finds at once
 * what branching may chase for ever in a wide, unbounded region.
 */
export function roundInCube(trial: Trial, bounded: readonly Variable[], leaves: Iterable<Variable>): boolean {
  const inner = bounded.flatMap((variable) => {
    const margin = marginOf(variable);
    const bounds = margin === 0 ? [] : [variable.lower, variable.upper].filter((bound) => bound !== null);
    return bounds.map((bound) => bound.movedBy(bound.isUpper ? neg(margin) : margin));
  });
  const pivots = heuristics.integers.cubePivots * inner.length;
  if (!trial.suppose(inner, pivots)) return false;
  const integers = [...leaves].filter((leaf) => leaf.isInteger);
  const rounded = integers.flatMap((leaf) => trial.equation(leaf, round(leaf.value)));
  trial.withdraw();
  return trial.suppose(rounded, pivots + rounded.length) && trial.makeWhole();
}

/** Rounding changes a sum by at most half its coefficients. A whole sum can pass a whole bound only by 1 or more. */
function marginOf(variable: Variable): Rational {
  const { variables, coefficients } = leavesOf(variable);
  const total = variables.reduce(
    (sum: Rational, leaf, i) => (leaf.isInteger ? add(sum, abs(coefficients[i])) : sum),
    0,
  );
  return div(variable.isInteger ? add(total, -1) : total, 2);
}
