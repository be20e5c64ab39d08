// Quotients and remainders by constants, field by field: `(256 x + y) div 256` is `x` if `y` is a byte.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { gcd } from "../../arithmetic/rational.js";
import { by, lazily, type ProofNode } from "../../proof/node.js";
import { evaluated, type Rewrite } from "../../proof/rewrites.js";
import { plus, single, type Sum, times, UNIT } from "../sum.js";
import { leavesOf } from "./numbers.js";
import type { Bound, Ranges } from "./ranges.js";

/** A sum is `size * high + low`, where `0 <= low < size` by the bounds. */
export interface Cut {
  readonly high: Sum;
  readonly low: Sum;
  readonly bounds: readonly [Bound, Bound];
}

/** Each coefficient over `size`, toward zero. */
const wholeParts = (sum: Sum, size: bigint): Sum =>
  new Map([...sum].map(([key, value]) => [key, value / size] as const).filter(([, value]) => value !== 0n));

/** Nothing if the cut would go through a field, or a carry could cross it. */
export function cutAt(ranges: Ranges, sum: Sum, size: bigint): Cut | undefined {
  const whole = wholeParts(sum, size);
  const rest = plus(sum, whole, -size);
  const window = ranges.window(rest, size);
  if (!window) return undefined;
  const carry = single(UNIT, window.index);
  return { high: plus(whole, carry), low: plus(rest, carry, -size), bounds: window.bounds };
}

/**
 * Rewrites a `div` or a `mod` by a positive numeral. The fields above the divisor come out whole, and so do those below
 * the highest cut that is a factor of it. Only what lies between is still divided.
 */
export function divideByFields(ranges: Ranges, term: Term): Rewrite | undefined {
  const { numbers } = ranges;
  const { bv, terms } = numbers;
  const divisor = numbers.divisorOf(term);
  if (divisor === undefined) return undefined;
  const dividend = terms.arg(term, 0);
  const above = wholeParts(numbers.sumOf(dividend), divisor);
  const rest = plus(numbers.sumOf(dividend), above, -divisor);
  const { size, high, low, bounds } = highestCut(ranges, rest, divisor);
  const [middle, factor] = [numbers.termOf(high), divisor / size];
  if (middle === dividend && factor === divisor && factor > 1n) return undefined;

  const inner = factor > 1n ? numbers.division(middle, factor) : undefined;
  const divided = (op: Op): Sum => numbers.sumOf(terms.make(op, middle, bv.int(factor)));
  const quotient = numbers.termOf(plus(above, inner ? divided(Op.Div) : high));
  const [lower, upper] = bounds.map(({ proof }, side) =>
    inner ? numbers.total([1n, proof], [size, inner.quotient[side]]) : proof,
  );
  const both = by("bv.quotient", dividend, bv.int(divisor), quotient, lower, upper);
  if (terms.op(term) === Op.Div) return { term: quotient, proof: by("elim_and1", both) };

  const remainder = numbers.termOf(inner ? plus(times(divided(Op.Mod), size), low) : low);
  const same = (): ProofNode => {
    const left = terms.make(Op.Sub, dividend, terms.make(Op.Mul, bv.int(divisor), quotient));
    if (!inner) return evaluated(terms, left, remainder).proof!;
    const scaled = by("nl.plus", bv.int(size), inner.equation, by("eq_refl", bv.int(0)));
    return by("nl.restate", bv.int(1), left, remainder, scaled);
  };
  return { term: remainder, proof: by("eq_trans", by("elim_and2", both), lazily(same)) };
}

/** There is always one at 1. */
function highestCut(ranges: Ranges, sum: Sum, divisor: bigint): Cut & { size: bigint } {
  const sizes = new Set([divisor, ...leavesOf(sum).map((leaf) => BigInt(gcd(divisor, sum.get(leaf)!)))]);
  for (const size of [...sizes].sort((a, b) => (a < b ? 1 : -1))) {
    const cut = cutAt(ranges, sum, size);
    if (cut) return { ...cut, size };
  }
  return { ...cutAt(ranges, sum, 1n)!, size: 1n };
}
