// The least value of an objective, from nothing but answers to "is there a model below this bound?".
import { simplestBetween } from "../../solver/arithmetic/algebraic/roots.js";
import { add, div, floor, mul, type Rational, sub } from "../../solver/arithmetic/rational.js";

/** Each is twice the square of the last, so together they go further than 2 to the power of 8,000. */
const MAX_LEAPS = 14;
/** Enough for an optimum with a denominator of 20 digits and more. */
const MAX_REAL_ROUNDS = 300;

/** The cost of some model whose cost is below the bound, or at it unless `isStrict`. Nothing if there is none. */
export type Probe = (bound: Rational, isStrict: boolean) => Rational | undefined;

/**
 * A cost is returned only once `probe` has found none below it. The steps down grow until one overshoots, and bisection
 * follows. That alone would never hit a Real, so every other bound is then the simplest fraction in the interval.
 */
export function leastCost(
  start: Rational,
  isDense: boolean,
  probe: Probe,
): Rational | "is unbounded" | "has a bound that no model reaches" {
  let best = start;
  let step: Rational = 1;
  let tooLow: Rational | undefined;
  for (let round = 0; ; round++) {
    const better = probe(best, true);
    if (better === undefined) return best;
    best = better;
    let bound;
    if (tooLow === undefined) {
      if (round >= MAX_LEAPS) return "is unbounded";
      bound = sub(best, step);
      step = mul(2, mul(step, step));
    } else {
      if (isDense && round >= MAX_REAL_ROUNDS) return "has a bound that no model reaches";
      const middle = div(add(tooLow, best), 2);
      bound = !isDense ? floor(middle) : round % 2 === 0 ? middle : simplestBetween(tooLow, best);
    }
    const found = probe(bound, false);
    if (found === undefined) tooLow = bound;
    else best = found;
  }
}
