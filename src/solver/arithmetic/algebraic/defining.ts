// A number as the root of a polynomial with whole coefficients, which is how a model shows it.
import { addTerm, div, type Integer, mul, neg, type Rational } from "../rational.js";
import { irreducibleFactors } from "./factoring.js";
import { type Field, isRational, type Real } from "./field.js";
import { realRoots } from "./roots.js";
import type { Univariate } from "./univariate.js";

/** z3's notation: the minimal polynomial, and the number's place among its real roots, from 1. */
export function rootObject(field: Field, x: Real): string {
  const { polynomials } = field;
  const factors = irreducibleFactors(polynomials.squarefree(annihilator(field, x)) as Integer[]);
  const minimal = factors.find(
    (p, i) => i + 1 === factors.length || field.sign(polynomials.valueAt(p, x)) === 0,
  )!;
  const summands = minimal.flatMap((coefficient, power) =>
    coefficient === 0 ? [] : summand(coefficient, power),
  );
  return `(root-obj (+ ${summands.reverse().join(" ")}) ${placeAmong(field, realRoots(field, minimal), x) + 1})`;
}

function summand(coefficient: Integer, power: number): string {
  const number = coefficient < 0 ? `(- ${-coefficient})` : `${coefficient}`;
  if (power === 0) return number;
  const monomial = power === 1 ? "x" : `(^ x ${power})`;
  return coefficient === 1 ? monomial : `(* ${number} ${monomial})`;
}

/** The number is known to be one of the roots, so narrow bounds find it without a test for zero. */
function placeAmong(field: Field, roots: readonly Real[], x: Real): number {
  for (let width: Rational = div(1, 2); ; width = mul(width, width)) {
    const [low, high] = field.bounds(x, width);
    const near = roots.filter((root) => field.compare(root, low) >= 0 && field.compare(root, high) <= 0);
    if (near.length === 1) return roots.indexOf(near[0]);
  }
}

/** A polynomial with rational coefficients that vanishes at the number: the first linear relation among its powers. */
function annihilator(field: Field, x: Real): Univariate {
  const { polynomials } = field;
  // In echelon form: each is the coordinates of a polynomial in the number, and is 0 at the pivots of those before it.
  const rows: { coordinates: Map<string, Rational>; polynomial: Univariate }[] = [];
  for (let power: Real = 1; ; power = field.mul(power, x)) {
    const coordinates = new Map(coordinatesOf(power));
    let polynomial: Univariate = [...rows.map(() => 0), 1];
    for (const row of rows) {
      const [[pivot, entry]] = row.coordinates;
      const factor = neg(div(coordinates.get(pivot) ?? 0, entry));
      if (factor === 0) continue;
      for (const [key, value] of row.coordinates) addTerm(coordinates, key, mul(value, factor));
      polynomial = polynomials.sum(polynomial, polynomials.scaled(row.polynomial, factor));
    }
    if (coordinates.size === 0) return polynomial;
    rows.push({ coordinates, polynomial });
  }
}

/** The coefficient of each product of powers of roots. */
function coordinatesOf(x: Real, product = ""): [string, Rational][] {
  if (isRational(x)) return x === 0 ? [] : [[product, x]];
  return x.coefficients.flatMap((coefficient, power) =>
    coordinatesOf(coefficient, power === 0 ? product : `${product} ${x.root.rank}^${power}`),
  );
}
