/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly num: bigint;
  readonly den: bigint;
}

export const integer = (num: bigint): Rational => ({ num, den: 1n });
export const ZERO = integer(0n);
export const ONE = integer(1n);

export const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

/** `den` must not be zero. */
export function ratio(num: bigint, den: bigint): Rational {
  if (den === 1n) return { num, den };
  let divisor = magnitude(num);
  for (let rest = magnitude(den); rest !== 0n;) [divisor, rest] = [rest, divisor % rest];
  if (den < 0n) divisor = -divisor;
  return { num: num / divisor, den: den / divisor };
}

export const negate = (a: Rational): Rational => ({ num: -a.num, den: a.den });
export const add = (a: Rational, b: Rational): Rational =>
  a.den === b.den ? ratio(a.num + b.num, a.den) : ratio(a.num * b.den + b.num * a.den, a.den * b.den);
export const multiply = (a: Rational, b: Rational): Rational =>
  b === ONE ? a : ratio(a.num * b.num, a.den * b.den);
export const divide = (a: Rational, b: Rational): Rational => ratio(a.num * b.den, a.den * b.num);

/** Euclidean: never negative, whatever the signs. */
export function modulo(a: bigint, b: bigint): bigint {
  const rest = a % b;
  return rest < 0n ? rest + magnitude(b) : rest;
}

export const quotient = (a: bigint, b: bigint): bigint => (a - modulo(a, b)) / b;
