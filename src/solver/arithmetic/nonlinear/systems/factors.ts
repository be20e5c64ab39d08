// Factors that cost little to find: those that are repeated, that lack one of the atoms, or that two polynomials share.
import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import {
  abs,
  add,
  compare,
  div,
  gcd,
  type Integer,
  modulo,
  mul,
  type Rational,
  sub,
} from "../../rational.js";
import { addMultiple, atomsOf, coefficientsIn, commonFactorOf, constantOf, degreeOf } from "../polynomial.js";
import { exactQuotient, type Monomial, type Polynomial, primitive, scaled, single } from "../polynomial.js";
import type { Inferences } from "./facts.js";
import { fingerprintOf, shapeOf } from "./shape.js";

/** Values at a far point that share no more than this are taken to do so by chance. */
const CHANCE = 300;

const FACTORS = new WeakMap<Polynomial, Polynomial | undefined>();

/** A factor of a primitive polynomial that has a lower degree, and is no constant. */
export function properFactor(infer: Inferences, polynomial: Polynomial): Polynomial | undefined {
  const { atoms, degree } = shapeOf(polynomial);
  if (degree < 2 || FACTORS.has(polynomial)) return FACTORS.get(polynomial);
  const common = commonFactorOf(polynomial);
  let factor = common.degree > 0 ? single(common.of(common.atoms.slice(0, 1))) : undefined;
  for (const atom of atoms) factor ??= sharedFactor(infer, polynomial, derivative(polynomial, atom));
  FACTORS.set(polynomial, factor);
  return factor;
}

/** For polynomials with whole coefficients. It is no constant. */
export function sharedFactor(infer: Inferences, p: Polynomial, q: Polynomial): Polynomial | undefined {
  const [a, b] = [p, q].map((each) => infer.paidFor(primitive(each), 4));
  if (gcd(shapeOf(p).fingerprint, fingerprintOf(b)) <= CHANCE) return undefined;
  const shared = heuristicGcd(infer, a, b);
  return shared && degreeOf(shared) > 0 ? primitive(shared) : undefined;
}

function derivative(polynomial: Polynomial, atom: Term): Polynomial {
  const result = new Map<Monomial, Rational>();
  for (const [monomial, coefficient] of polynomial) {
    const exponent = monomial.exponentOf(atom);
    if (exponent > 0) result.set(monomial.without(monomial.of([atom])), mul(coefficient, exponent));
  }
  return result;
}

/**
 * Puts a large number for one atom, and reads the coefficients of the answer off the digits to that base (Char, Geddes and
 * Gonnet, "GCDHEU"). What it returns divides both, and is nearly always the greatest that does.
 */
function heuristicGcd(infer: Inferences, p: Polynomial, q: Polynomial): Polynomial | undefined {
  if (p.size === 0 || q.size === 0) return p.size === 0 ? q : p;
  const common = ([...p.values(), ...q.values()] as Integer[]).reduce(gcd);
  if (constantOf(p) !== undefined || constantOf(q) !== undefined) return single(infer.one, common);
  const [atom] = atomsOf(p);
  const largest = [...p.values(), ...q.values()].map(abs).reduce((a, b) => (compare(a, b) > 0 ? a : b));
  const base = add(mul(largest, 1024), 29) as Integer;
  const rows = [p, q].map((each) => coefficientsIn(each, atom));
  const digits = base.toString(16).length * Math.max(rows[0].length, rows[1].length);
  if (digits > heuristics.systems.gcdDigits) return undefined;
  const [a, b] = rows.map((row) =>
    row.reduceRight((total, coefficient) => infer.paidFor(addMultiple(coefficient, total, base), 4)),
  );
  const image = heuristicGcd(infer, a, b);
  if (!image) return undefined;
  const candidate = new Map<Monomial, Rational>();
  for (let [monomial, rest] of image) {
    for (; rest !== 0; monomial = monomial.times(monomial.of([atom]))) {
      const low = modulo(rest as Integer, base);
      const digit = compare(mul(low, 2), base) > 0 ? sub(low, base) : low;
      if (digit !== 0) candidate.set(monomial, digit);
      rest = div(sub(rest, digit), base);
    }
  }
  const factor = primitive(candidate);
  const divides = (each: Polynomial): boolean =>
    !!exactQuotient(infer.paidFor(each, factor.size + (each.size >> 3)), factor);
  return divides(p) && divides(q) ? scaled(factor, common) : undefined;
}
