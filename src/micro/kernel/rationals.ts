// A numeral is its numerator and its denominator, in lowest terms. Arithmetic gives numerals of sort Real.
import { maxBits, requireWithinLimit } from "../store/budget";
import { newHead, Op } from "../store/heads";
import { make, Node } from "../store/nodes";
import { add, bitLength, gcd, isNegative, multiply, negate, ONE, quotient } from "./integers";
import { REAL } from "./sorts";

const NUMERAL = newHead(Op.Numeral);

export function numerator(numeral: Node): Node {
  return numeral.arg(0);
}

export function denominator(numeral: Node): Node {
  return numeral.arg(1);
}

export function whole(integer: Node, sort: Node = REAL): Node {
  requireWithinLimit(bitLength(integer) <= maxBits);
  return make(NUMERAL, sort, integer, ONE);
}

/** `bottom` is not zero. */
export function ratio(top: Node, bottom: Node): Node {
  if (bottom === ONE) return whole(top);
  const divisor = isNegative(bottom) ? negate(gcd(top, bottom)) : gcd(top, bottom);
  const result = make(NUMERAL, REAL, quotient(top, divisor), quotient(bottom, divisor));
  requireWithinLimit(max(bitLength(numerator(result)), bitLength(denominator(result))) <= maxBits);
  return result;
}

export function withSort(a: Node, sort: Node): Node {
  return make(NUMERAL, sort, numerator(a), denominator(a));
}

/** Keeps the sort. */
export function minus(a: Node): Node {
  return make(NUMERAL, a.sort, negate(numerator(a)), denominator(a));
}

export function plus(a: Node, b: Node): Node {
  const top = add(multiply(numerator(a), denominator(b)), multiply(numerator(b), denominator(a)));
  return ratio(top, multiply(denominator(a), denominator(b)));
}

export function times(a: Node, b: Node): Node {
  return ratio(multiply(numerator(a), numerator(b)), multiply(denominator(a), denominator(b)));
}

/** `a` is not zero. */
export function inverse(a: Node): Node {
  return ratio(denominator(a), numerator(a));
}
