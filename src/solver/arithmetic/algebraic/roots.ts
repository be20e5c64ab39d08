import { abs, add, ceil, compare, div, floor, mul, neg, type Rational, sign, sub } from "../rational.js";
import { type Field, isRational, type Real, Root } from "./field.js";
import type { Univariate } from "./univariate.js";

/** The real roots of a trimmed polynomial other than 0, in ascending order. */
export function realRoots(field: Field, given: Univariate): Real[] {
  const { polynomials } = field;
  if (given.length === 1) return [];
  const p = given.length === 2 ? given : polynomials.squarefree(given);
  if (p.length === 2) return [field.mul(field.mul(p[0], -1), field.inverse(p[1]))];
  const found = p[0] === 0 || field.sign(p[0]) === 0 ? 0 : isolate(field, p);
  if (Array.isArray(found)) return found.map((root) => field.element(root, [0, 1]));
  const others = realRoots(field, polynomials.divide(p, [neg(found), 1]).quotient);
  return [...others, found].sort((a, b) => field.compare(a, b));
}

/**
 * Bisects until Descartes' rule of signs sees at most one root in each interval (Collins and Akritas). The polynomial is
 * squarefree, and 0 is no root. If it happens on a root, it returns only that.
 */
function isolate(field: Field, p: Univariate): Root[] | Rational {
  const { polynomials } = field;
  const reach = rootBound(field, p);
  const roots: Root[] = [];
  // Each interval has the polynomial that runs through it between 0 and 1. The leftmost is on top.
  const whole = stretched(field, p, reach);
  const pending: [Univariate, Rational, Rational][] = [
    [whole, 0, reach],
    [stretched(field, polynomials.shifted(stretched(field, whole, -1)), -1), neg(reach), 0],
  ];
  for (let next; (next = pending.pop());) {
    const [local, low, high] = next;
    const count = signChanges(field, polynomials.shifted(local.toReversed()));
    if (count === 1) roots.push(new Root(p, low, high));
    if (count <= 1) continue;
    const middle = div(add(low, high), 2);
    const left = stretched(field, local.toReversed(), 2).toReversed();
    const right = polynomials.shifted(left);
    if (field.sign(right[0]) === 0) return middle;
    pending.push([right, middle, high], [left, low, middle]);
  }
  return roots;
}

/** `p(factor * x)`. */
function stretched(field: Field, p: Univariate, factor: Rational): Univariate {
  let power: Rational = 1;
  return p.map((coefficient, i) => field.mul(coefficient, i === 0 ? 1 : (power = mul(power, factor))));
}

function signChanges(field: Field, p: Univariate): number {
  const signs = p.map((coefficient) => field.sign(coefficient)).filter(Boolean);
  return signs.filter((each, i) => i > 0 && each !== signs[i - 1]).length;
}

/** A power of two above the magnitude of every root, by Fujiwara's bound. The leading coefficient is whole. */
function rootBound(field: Field, p: Univariate): Rational {
  const bits = p.map((coefficient) =>
    Math.max(...field.bounds(coefficient, 1).map((bound) => ceil(abs(bound)).toString(2).length)),
  );
  const degree = p.length - 1;
  const exponents = bits.slice(0, -1).map((size, i) => Math.ceil((size - bits[degree] + 1) / (degree - i)));
  return mul(1n << BigInt(Math.max(0, ...exponents)), 2);
}

/** Rational ends of an open interval that lies between two numbers, of which the first is less. */
export function gapBetween(field: Field, a: Real, b: Real): [low: Rational, high: Rational] {
  if (isRational(a) && isRational(b)) return [a, b];
  for (let width: Rational = div(1, 2); ; width = mul(width, width)) {
    const [low, high] = [field.bounds(a, width)[1], field.bounds(b, width)[0]];
    if (compare(low, high) < 0) return [low, high];
  }
}

/** The number with the least denominator, and then the least magnitude, in an open interval. A missing end is infinite. */
export function simplestBetween(low?: Rational, high?: Rational): Rational {
  if (high !== undefined && sign(high) <= 0) return neg(simplestBetween(neg(high), low && neg(low)));
  if (low === undefined || sign(low) < 0) return 0;
  // The two ends share these terms of their continued fractions.
  const shared: Rational[] = [];
  while (high !== undefined && compare(add(floor(low), 1), high) >= 0) {
    const whole = floor(low);
    shared.push(whole);
    [low, high] = [div(1, sub(high, whole)), low === whole ? undefined : div(1, sub(low, whole))];
  }
  return shared.reduceRight((rest, whole) => add(whole, div(1, rest)), add(floor(low), 1));
}
