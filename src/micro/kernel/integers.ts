// Integers of any size. The items of one are the 32-bit limbs of its magnitude, the lowest first, with no zero on top.
import { charge, maxBits, require, requireWithinLimit } from "../store/budget";
import { NO_HEAD, Op } from "../store/heads";
import { build, keep, Node, NONE, pushNumber, values } from "../store/nodes";

export const ZERO = keep(small(0));
export const ONE = keep(small(1));

/** Pops the limbs from `start` up. */
export function integerFrom(start: i32, negative: bool = false): Node {
  for (; values.length > start && values.top === NONE; charge(4)) values.length--;
  const count = values.length - start;
  return build(negative && count > 0 ? Op.Negative : Op.Natural, NO_HEAD, NONE, count);
}

/** Multiplies the limbs from `start` up by `factor`, and adds `digit`. */
export function appendDigit(start: i32, factor: u32, digit: u32): void {
  let carry = u64(digit);
  for (let i = start; i < values.length; i++, carry >>= 32) {
    carry += u64(load<u32>(values.address(i))) * factor;
    store<u32>(values.address(i), u32(carry));
  }
  if (carry > 0) pushNumber(u32(carry));
  charge(values.length - start);
  requireWithinLimit(32 * (values.length - start - 1) <= maxBits);
}

export function small(value: u64): Node {
  pushNumber(u32(value));
  pushNumber(u32(value >> 32));
  return integerFrom(values.length - 2);
}

/** The value of `a` if that is from 0 to 2^31 - 1, and otherwise a negative number. */
export function toIndex(a: Node): i32 {
  return isNegative(a) || a.length > 1 ? -1 : i32(limb(a, 0));
}

export function powerOfTwo(exponent: i32): Node {
  requireWithinLimit(u32(exponent) <= u32(2 * maxBits));
  const start = values.extend(exponent >> 5);
  pushNumber(1 << (exponent & 31));
  return integerFrom(start);
}

export function isNegative(a: Node): bool {
  return a.op === Op.Negative;
}

function limb(a: Node, index: i32): u64 {
  return index < a.length ? u32(a.number(index)) : 0;
}

export function bitLength(a: Node): i32 {
  return a.length === 0 ? 0 : 32 * a.length - clz(a.number(a.length - 1));
}

/** The 64 bits of the magnitude from bit `lowest` up. */
export function bitsFrom(a: Node, lowest: i32): u64 {
  const index = lowest >> 5;
  const shift = u64(lowest & 31);
  return (limb(a, index) >> shift) | (((limb(a, index + 2) << 32) | limb(a, index + 1)) << (32 - shift));
}

function withSign(a: Node, negative: bool): Node {
  if (isNegative(a) === negative) return a;
  for (let i = 0; i < a.length; i++) pushNumber(a.number(i));
  return integerFrom(values.length - a.length, negative);
}

export function negate(a: Node): Node {
  return withSign(a, !isNegative(a));
}

export function magnitude(a: Node): Node {
  return withSign(a, false);
}

function hasLessMagnitude(a: Node, b: Node): bool {
  let index = max(a.length, b.length);
  for (; index > 0 && limb(a, index) === limb(b, index); charge(1)) index--;
  return limb(a, index) < limb(b, index);
}

export function add(a: Node, b: Node): Node {
  const larger = hasLessMagnitude(a, b) ? b : a;
  const smaller = larger === a ? b : a;
  const sign: i64 = a.op === b.op ? 1 : -1;
  const start = values.length;
  for (let i = 0, carry: i64 = 0; i <= larger.length; i++, carry >>= 32) {
    carry += i64(limb(larger, i)) + sign * i64(limb(smaller, i));
    pushNumber(u32(carry));
  }
  charge(2 * larger.length);
  return integerFrom(start, isNegative(larger));
}

export function subtract(a: Node, b: Node): Node {
  return add(a, negate(b));
}

export function multiply(a: Node, b: Node): Node {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  const start = values.extend(a.length + b.length);
  for (let i = 0; i < a.length; i++) {
    if (a.number(i) === 0) continue;
    charge(b.length);
    for (let j = 0, carry: u64 = 0; j <= b.length; j++, carry >>= 32) {
      const address = values.address(start + i + j);
      carry += limb(a, i) * limb(b, j) + load<u32>(address);
      store<u32>(address, u32(carry));
    }
  }
  return integerFrom(start, a.op !== b.op);
}

/**
 * Euclidean: `a - b * quotient` is at least 0 and less than the magnitude of `b`, which is not zero.
 * Each round takes away a multiple of `b` that the top bits show to be no more than the rest.
 */
export function quotient(a: Node, b: Node): Node {
  const divisor = magnitude(b);
  const dropped = max(0, bitLength(divisor) - 32);
  const roundedUp = bitsFrom(divisor, dropped) + u64(dropped > 0);
  let result = ZERO;
  let rest = magnitude(a);
  while (!hasLessMagnitude(rest, divisor)) {
    const lowest = max(dropped, bitLength(rest) - 64);
    const digit = max<u64>(1, bitsFrom(rest, lowest) / roundedUp);
    const part = multiply(powerOfTwo(lowest - dropped), small(digit));
    result = add(result, part);
    rest = subtract(rest, multiply(part, divisor));
    require(!isNegative(rest));
  }
  if (isNegative(a) && rest !== ZERO) result = add(result, ONE);
  return withSign(result, a.op !== b.op);
}

export function modulo(a: Node, b: Node): Node {
  return subtract(a, multiply(b, quotient(a, b)));
}

export function gcd(a: Node, b: Node): Node {
  while (b !== ZERO && max(a.length, b.length) > 2) {
    const rest = modulo(a, b);
    a = b;
    b = rest;
  }
  if (b === ZERO) return magnitude(a);
  let divisor = bitsFrom(a, 0);
  for (let next = bitsFrom(b, 0); next !== 0; charge(4)) {
    const rest = divisor % next;
    divisor = next;
    next = rest;
  }
  return small(divisor);
}
