// Repairs a violated bound on `x - y` without a pivot, by pushing values along the other differences, as a solver
// for difference logic would. Pivots along a chain of n differences would fill the tableau with n^2 entries.
import type { Bound, Combination } from "./bound.js";
import { neg, sign, sub, type Rational } from "./rational.js";
import type { Row } from "./tableau.js";
import { comparePoints, type Point, type Variable } from "./variable.js";

/** How far `variable` must move, because the push `from` would otherwise break `bound`. */
interface Push extends Point {
  readonly variable: Variable;
  readonly bound: Bound;
  readonly from: Push | null;
}

/** All that must move along with one variable. */
interface Wave {
  readonly isUp: boolean;
  readonly pushes: Map<Variable, Push>;
  /** The push that overshoots its variable's own bound the most, continued by that bound and the overshoot. */
  readonly blocked: Push | null;
  /** A push that came round to the other end of the violated difference. */
  readonly cycle: Push | null;
}

const TOO_WIDE = "too wide";
const NOT_DIFFERENCES = "not differences";

export type Shift = (variable: Variable, value: Rational, delta: Rational) => void;

export function isDifference({ scale, variables, coefficients }: Row): boolean {
  if (variables.length !== 2 || scale !== 1 || variables[0].isInteger !== variables[1].isInteger)
    return false;
  return (
    (coefficients[0] === 1 && coefficients[1] === -1) || (coefficients[0] === -1 && coefficients[1] === 1)
  );
}

/**
 * Makes the basic variable of a difference row meet `violated`, and breaks no bound that held. Returns true if it
 * did, a conflict if that is impossible, and false if bounded rows of another kind are in the way.
 */
export function repairDifference(violated: Bound, shift: Shift): Combination | boolean {
  // Either end can give way. Try both with a growing limit, so that the cost is that of the cheaper.
  let wave: Wave | string = TOO_WIDE;
  for (let round = 0; wave === TOO_WIDE; round++) wave = spread(violated, round % 2 === 0, 8 << (round >> 1));
  if (typeof wave === "string") return false;
  if (wave.cycle !== null) return conflictOf(violated, wave.cycle);
  apply(wave, shift);
  if (wave.blocked === null) return true;

  const rest = spread(violated, !wave.isUp, Infinity);
  if (typeof rest === "string") return false;
  if (rest.cycle !== null) return conflictOf(violated, rest.cycle);
  if (rest.blocked !== null) return conflictOf(violated, wave.blocked, rest.blocked);
  apply(rest, shift);
  return true;
}

/** Works out the wave that starts at the end of the difference for which moving up (or down) helps. */
function spread(
  violated: Bound,
  isUp: boolean,
  limit: number,
): Wave | typeof TOO_WIDE | typeof NOT_DIFFERENCES {
  const { variables, coefficients, basic } = violated.variable.row!;
  const first = coefficients[0] > 0 === (isUp !== violated.isUpper) ? 0 : 1;
  const queue = [continued(null, variables[first], violated, basic)];
  const pushes = new Map([[variables[first], queue[0]]]);
  let blocked: Push | null = null;
  for (const push of queue) {
    const { variable } = push;
    if (pushes.get(variable) !== push) continue;
    if (queue.length > limit) return TOO_WIDE;
    const own = variable.bound(isUp);
    const overshoot = own && continued(push, variable, own, variable);
    if (overshoot && isPositive(overshoot) && !(blocked && comparePoints(blocked, overshoot) >= 0))
      blocked = overshoot;

    const { rows, slots } = variable;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const bound = row.basic.bound(row.coefficients[slots[i]] > 0 === isUp);
      if (bound === null) continue;
      if (!isDifference(row)) return NOT_DIFFERENCES;
      const next = continued(push, row.variables[1 - slots[i]], bound, row.basic);
      // A row that is violated already has its turn later.
      if (!isPositive(next) || comparePoints(next, push) > 0) continue;
      if (next.variable === variables[1 - first]) return { isUp, pushes, blocked, cycle: next };
      const known = pushes.get(next.variable);
      if (known !== undefined && comparePoints(known, next) >= 0) continue;
      pushes.set(next.variable, next);
      queue.push(next);
    }
  }
  return { isUp, pushes, blocked, cycle: null };
}

/** What is left of a push after the room between `at` and `bound` is used up. */
function continued(from: Push | null, variable: Variable, bound: Bound, at: Point): Push {
  const high = bound.isUpper ? bound : at;
  const low = bound.isUpper ? at : bound;
  const value = sub(from === null ? 0 : from.value, sub(high.value, low.value));
  const delta = sub(from === null ? 0 : from.delta, sub(high.delta, low.delta));
  return { value, delta, variable, bound, from };
}

const isPositive = ({ value, delta }: Point): boolean => (sign(value) || sign(delta)) > 0;

/** Moves the variables as far as their own bounds allow. */
function apply({ isUp, pushes, blocked }: Wave, shift: Shift): void {
  for (const push of pushes.values()) {
    const move = blocked
      ? { value: sub(push.value, blocked.value), delta: sub(push.delta, blocked.delta) }
      : push;
    if (!isPositive(move)) continue;
    if (isUp) shift(push.variable, move.value, move.delta);
    else shift(push.variable, neg(move.value), neg(move.delta));
  }
}

function conflictOf(violated: Bound, ...ends: Push[]): Combination {
  const bounds = [violated];
  for (const end of ends) for (let push = end; push.from !== null; push = push.from) bounds.push(push.bound);
  return { bounds, weights: bounds.map(() => 1) };
}
