import type { Term } from "../../../../checker/kernel/terms.js";
import { numerator, type Rational } from "../../rational.js";
import { atomsOf, degreeOf, directionOf, type Polynomial } from "../polynomial.js";

/** What is often asked of a polynomial. It is `scale * direction + constant`, and `key` names the direction. */
export interface Shape {
  readonly key: string;
  readonly scale: Rational;
  readonly constant: Rational;
  readonly atoms: readonly Term[];
  readonly degree: number;
  /** Its value at one far point. If its coefficients are whole, the value of any primitive factor divides this. */
  readonly fingerprint: bigint;
}

const SHAPES = new WeakMap<Polynomial, Shape>();

export function shapeOf(polynomial: Polynomial): Shape {
  let shape = SHAPES.get(polynomial);
  if (!shape) {
    const { key, scale, constant } = directionOf(polynomial);
    const [atoms, degree] = [atomsOf(polynomial), degreeOf(polynomial)];
    shape = { key, scale, constant, atoms, degree, fingerprint: fingerprintOf(polynomial) };
    SHAPES.set(polynomial, shape);
  }
  return shape;
}

const coordinate = (atom: Term): bigint => BigInt(1009 + (Math.imul(atom, 0x9e3779b1) >>> 18));

export function fingerprintOf(polynomial: Polynomial): bigint {
  let total = 0n;
  for (const [{ atoms }, coefficient] of polynomial)
    total += atoms.reduce((product, atom) => product * coordinate(atom), BigInt(numerator(coefficient)));
  return total;
}

/** A quick test, which a proper factor passes, on polynomials whose coefficients are coprime integers. */
export const mayDivide = (factor: Shape, multiple: Shape): boolean =>
  factor.degree < multiple.degree &&
  factor.fingerprint !== 0n &&
  multiple.fingerprint % factor.fingerprint === 0n;
