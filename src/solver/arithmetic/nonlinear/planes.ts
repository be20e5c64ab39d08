// Where to lay planes. If x is on one side of a, and y on one side of b, then (x - a)(y - b) has a known sign, which
// bounds x y by a plane. Signs, monotonicity, McCormick's envelope, tangents and secants are all of this form.
import { heuristics } from "../../heuristics.js";
import {
  abs,
  add,
  ceil,
  compare,
  denominator,
  div,
  floor,
  mul,
  sign,
  sub,
  type Rational,
} from "../rational.js";
import type { Factor, Factoring } from "./factorings.js";
import type { Snapshot } from "./snapshot.js";

/** A factor is at most (or at least) `point`. */
export interface Side {
  readonly point: Rational;
  readonly isUpper: boolean;
  readonly isStrict: boolean;
}

export interface Plane {
  readonly factoring: Factoring;
  readonly left: Side;
  readonly right: Side;
}

/** No plane is laid further out, which keeps the numerals of proofs short. */
const FARTHEST_POINT = 1n << 600n;

/** Planes at the bounds that the factors are known to have. These call for no case split. */
export function planesAtBounds(factoring: Factoring, snapshot: Snapshot): Plane[] {
  const [left, right] = [factoring.left, factoring.right].map((factor) => boundsOf(factor, snapshot));
  return violated(factoring, left, right);
}

/** A plane at the signs that the factors have now, or at one sign and one bound. */
export function planesAtSigns(factoring: Factoring, snapshot: Snapshot): Plane[] {
  const [left, right] = [factoring.left, factoring.right].map((factor) =>
    signsOf(factor, snapshot.isInteger),
  );
  const signs = violated(factoring, left, right);
  if (signs.length > 0) return signs.slice(0, 1);
  return [
    ...violated(factoring, left, boundsOf(factoring.right, snapshot)),
    ...violated(factoring, boundsOf(factoring.left, snapshot), right),
  ].slice(0, 1);
}

/** Planes at the corners of a box around the values. The box is as wide as will still exclude the product's value. */
export function planesAtValues(factoring: Factoring, { isInteger }: Snapshot): Plane[] {
  const factors = [factoring.left, factoring.right];
  if (!factors.every(({ value }) => isNear(value))) return [];
  const finest = isInteger ? 1 : div(1, heuristics.nonlinear.resolution);
  for (let steps = factors.map(({ value }) => magnitudeOf(value)); ;) {
    const [left, right] = factors.map((factor, i) => gridAround(factor.value, steps[i]));
    const planes = violated(factoring, left, right);
    if (planes.length > 0 || steps.every((step) => compare(step, finest) <= 0)) return planes.slice(0, 2);
    steps = steps.map((step) => (compare(step, finest) > 0 ? div(step, 2) : step));
  }
}

const isNear = (point: Rational): boolean => compare(abs(point), FARTHEST_POINT) <= 0;

const weak = (point: Rational, isUpper: boolean): Side => ({ point, isUpper, isStrict: false });

function boundsOf({ polynomial, asserted }: Factor, { intervals }: Snapshot): Side[] {
  if (asserted) return [{ point: 0, isUpper: true, isStrict: asserted.isStrict }];
  return intervals
    .of(polynomial)
    .flatMap((point, end) =>
      point === null || !isNear(point) ? [] : [weak(coarsened(point, end === 1), end === 1)],
    );
}

/** A plane at a bound gives new bounds, whose digits would double in each round. */
function coarsened(bound: Rational, isUpper: boolean): Rational {
  const largest = heuristics.nonlinear.denominator;
  if (denominator(bound) <= largest) return bound;
  return div((isUpper ? ceil : floor)(mul(bound, largest)), largest);
}

function signsOf({ value, asserted }: Factor, isInteger: boolean): Side[] {
  if (asserted) return [{ point: 0, isUpper: true, isStrict: asserted.isStrict }];
  if (value === 0) return [weak(0, false), weak(0, true)];
  const isUpper = sign(value) < 0;
  return isInteger
    ? [weak(0, isUpper), weak(sign(value), isUpper)]
    : [weak(0, isUpper), { point: 0, isUpper, isStrict: true }, weak(sign(value), isUpper)];
}

function gridAround(value: Rational, step: Rational): Side[] {
  const [below, above] = [floor, ceil].map((round) => mul(round(div(value, step)), step));
  return [weak(below, false), weak(add(below, step), true), weak(sub(above, step), false), weak(above, true)];
}

/** The least power of two, from 1 up, that is no less than the value's size. */
function magnitudeOf(value: Rational): Rational {
  let power: Rational = 1;
  while (compare(power, abs(value)) < 0) power = mul(power, 2);
  return power;
}

/** The planes whose sides hold of the factors' values, and which the product's value lies beyond. */
function violated(factoring: Factoring, lefts: readonly Side[], rights: readonly Side[]): Plane[] {
  const [x, y] = [factoring.left.value, factoring.right.value];
  const planes: Plane[] = [];
  for (const left of lefts.filter((side) => holds(side, x))) {
    for (const right of rights.filter((side) => holds(side, y))) {
      const [a, b] = [left.point, right.point];
      const height = compare(factoring.value, sub(add(mul(b, x), mul(a, y)), mul(a, b)));
      const isBeyond =
        height === 0 ? left.isStrict && right.isStrict : height > 0 !== (left.isUpper === right.isUpper);
      if (isBeyond) planes.push({ factoring, left, right });
    }
  }
  return planes;
}

function holds({ point, isUpper, isStrict }: Side, value: Rational): boolean {
  const order = compare(value, point);
  return order === 0 ? !isStrict : order < 0 === isUpper;
}
