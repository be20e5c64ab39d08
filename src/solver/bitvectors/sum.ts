// Linear sums of bit-vectors, modulo a power of two.
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, TRUE } from "../../checker/kernel/terms.js";
import type { BitVectorTerms } from "./terms.js";

/** The key of a sum's constant. */
export const UNIT: Term = TRUE;

/** The coefficient of each bit-vector, which stands for its unsigned value and may have any width. None is 0. */
export type Sum = ReadonlyMap<Term, bigint>;

/** `sum` plus `factor` times `more`. */
export function plus(sum: Sum, more: Sum, factor = 1n): Sum {
  const result = new Map(sum);
  for (const [key, coefficient] of more) {
    const total = (result.get(key) ?? 0n) + factor * coefficient;
    if (total === 0n) result.delete(key);
    else result.set(key, total);
  }
  return result;
}

export const EMPTY: Sum = new Map();
export const times = (sum: Sum, factor: bigint): Sum => plus(EMPTY, sum, factor);
export const single = (key: Term, coefficient = 1n): Sum =>
  coefficient ? new Map([[key, coefficient]]) : EMPTY;

/** The normal form at a width: coefficients in range, and keys in ascending order. */
export function reduced(sum: Sum, width: number): Sum {
  const entries = [...sum].map(([key, coefficient]) => [key, BigInt.asUintN(width, coefficient)] as const);
  return new Map(entries.filter(([, coefficient]) => coefficient !== 0n).sort(([a], [b]) => a - b));
}

/** Undefined if the sum has an unknown. */
export const constantOf = (sum: Sum): bigint | undefined =>
  sum.size > (sum.has(UNIT) ? 1 : 0) ? undefined : (sum.get(UNIT) ?? 0n);

export const unknowns = (sum: Sum): number => sum.size - (sum.has(UNIT) ? 1 : 0);

export function keyOf(sum: Sum, width: number): string {
  let text = `${width}`;
  for (const [key, coefficient] of sum) text += ` ${key} ${coefficient.toString(32)}`;
  return text;
}

/** The sum as an Int term. */
export function asInteger(bv: BitVectorTerms, sum: Sum): Term {
  const { terms } = bv;
  const parts = [...sum].map(([key, coefficient]) => {
    if (key === UNIT) return bv.int(coefficient);
    const value = bv.make("nat", key);
    return coefficient === 1n ? value : terms.make(Op.Mul, bv.int(coefficient), value);
  });
  return parts.length === 0 ? bv.int(0) : parts.reduce((left, right) => terms.make(Op.Add, left, right));
}

/** The fewest powers of two that add up to `value` at this width: each exponent, complemented if it is subtracted. */
export function signedDigits(value: bigint, width: number): number[] {
  const digits: number[] = [];
  for (
    let rest = BigInt.asIntN(width, value), place = 0;
    rest !== 0n && place < width;
    rest >>= 1n, place++
  ) {
    if ((rest & 1n) === 0n) continue;
    const isNegative = (rest & 2n) !== 0n && place < width - 1;
    digits.push(isNegative ? ~place : place);
    rest += isNegative ? 1n : -1n;
  }
  return digits;
}

/** How many bit-vectors a circuit for the sum adds up. */
export function summands(sum: Sum, width: number): number {
  let count = 0;
  for (const [key, coefficient] of sum) count += key === UNIT ? 1 : signedDigits(coefficient, width).length;
  return count;
}

/** Adds up shifted bit-vectors. Each part is a bit-vector and its signed digits. */
export function addUp(
  bv: BitVectorTerms,
  parts: readonly (readonly [Term, number[]])[],
  width: number,
): Term {
  const [added, subtracted]: Term[][] = [[], []];
  for (const [vector, digits] of parts) {
    for (const digit of digits) {
      const place = digit < 0 ? ~digit : digit;
      const shifted = place === 0 && bv.width(vector) === width ? vector : bv.slice(vector, -place, width);
      (digit < 0 ? subtracted : added).push(shifted);
    }
  }
  const total = added.length === 0 ? bv.literal(0n, width) : added.reduce((a, b) => bv.make("add", a, b));
  return subtracted.reduce((a, b) => bv.make("sub", a, b), total);
}

/** A bit-vector with this sum, made of shifts, additions and subtractions. */
export function asVector(bv: BitVectorTerms, sum: Sum, width: number): Term {
  const parts = [...sum].map(([key, coefficient]): [Term, number[]] =>
    key === UNIT ? [bv.literal(coefficient, width), [0]] : [key, signedDigits(coefficient, width)],
  );
  return addUp(bv, parts.reverse(), width);
}
