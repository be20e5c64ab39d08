import type { Term } from "../../../checker/kernel/terms.js";
import { add, addTerm, content, div, mul, neg, type Rational, sign } from "../rational.js";

/** A product of atoms, which are leaves of arithmetic. Equal monomials are one object. */
export class Monomial {
  readonly one: Monomial;
  private readonly extensions = new Map<Term, Monomial>();
  private products?: Map<Monomial, Monomial>;

  /** `new Monomial()` is the empty product, from which all others are made. The atoms ascend, and may repeat. */
  constructor(
    readonly atoms: readonly Term[] = [],
    one?: Monomial,
  ) {
    this.one = one ?? this;
  }

  get degree(): number {
    return this.atoms.length;
  }

  /** The monomial of some other ascending atoms. */
  of(atoms: readonly Term[]): Monomial {
    let monomial = this.one;
    for (const atom of atoms) monomial = monomial.extendedBy(atom);
    return monomial;
  }

  times(other: Monomial): Monomial {
    if (this === this.one) return other;
    if (other === this.one) return this;
    let product = (this.products ??= new Map<Monomial, Monomial>()).get(other);
    if (!product)
      this.products.set(other, (product = this.of([...this.atoms, ...other.atoms].sort((a, b) => a - b))));
    return product;
  }

  /** A power of one atom. */
  power(atom: Term, exponent: number): Monomial {
    return this.of(Array<Term>(exponent).fill(atom));
  }

  exponentOf(atom: Term): number {
    const first = this.atoms.indexOf(atom);
    return first < 0 ? 0 : this.atoms.lastIndexOf(atom) - first + 1;
  }

  /** What is left once every power of the atom is cancelled. */
  apartFrom(atom: Term): Monomial {
    let rest = this.one;
    for (const other of this.atoms) if (other !== atom) rest = rest.extendedBy(other);
    return rest;
  }

  divides({ atoms }: Monomial): boolean {
    let found = 0;
    for (const atom of atoms) if (found < this.atoms.length && atom === this.atoms[found]) found++;
    return found === this.atoms.length;
  }

  /** What is left once the atoms that it shares with `other` are cancelled. */
  without({ atoms }: Monomial): Monomial {
    let at = 0;
    return this.of(
      this.atoms.filter((atom) => {
        while (at < atoms.length && atoms[at] < atom) at++;
        return atoms[at] !== atom || (at++, false);
      }),
    );
  }

  /** Each way to write it as an atom times the rest. */
  splits(): [atom: Monomial, rest: Monomial][] {
    return [...new Set(this.atoms)].map((atom) => [this.of([atom]), this.without(this.of([atom]))]);
  }

  /** For an atom that is no less than its own. */
  extendedBy(atom: Term): Monomial {
    let next = this.extensions.get(atom);
    if (!next) this.extensions.set(atom, (next = new Monomial([...this.atoms, atom], this.one)));
    return next;
  }
}

export const productOf = (values: readonly Rational[]): Rational => values.reduce((a, b) => mul(a, b), 1);

/** A sum of monomials. No coefficient is 0. */
export type Polynomial = ReadonlyMap<Monomial, Rational>;

export const single = (monomial: Monomial, coefficient: Rational = 1): Polynomial =>
  new Map(coefficient === 0 ? [] : [[monomial, coefficient]]);

/** Adds `factor * multiplier * source` to `target`, and returns it. */
export function addMultiple(
  target: Map<Monomial, Rational>,
  source: Polynomial,
  factor: Rational,
  multiplier?: Monomial,
): Map<Monomial, Rational> {
  for (const [monomial, coefficient] of source)
    addTerm(target, multiplier ? monomial.times(multiplier) : monomial, mul(coefficient, factor));
  return target;
}

export const scaled = (source: Polynomial, factor: Rational): Polynomial =>
  factor === 1 ? source : addMultiple(new Map(), source, factor);

/** `a + factor * b`. */
export const plus = (a: Polynomial, b: Polynomial, factor: Rational = 1): Polynomial =>
  addMultiple(new Map(a), b, factor);

export function times(a: Polynomial, b: Polynomial): Polynomial {
  const product = new Map<Monomial, Rational>();
  for (const [monomial, coefficient] of a) addMultiple(product, b, coefficient, monomial);
  return product;
}

export function degreeOf(polynomial: Polynomial): number {
  let degree = 0;
  for (const monomial of polynomial.keys()) degree = Math.max(degree, monomial.degree);
  return degree;
}

/** The value of a polynomial that has no atoms. */
export function constantOf(polynomial: Polynomial): Rational | undefined {
  if (polynomial.size > 1) return undefined;
  for (const [monomial, coefficient] of polynomial) return monomial.degree === 0 ? coefficient : undefined;
  return 0;
}

/** In ascending order. */
export function atomsOf(polynomial: Polynomial): Term[] {
  const atoms = new Set<Term>();
  for (const monomial of polynomial.keys()) for (const atom of monomial.atoms) atoms.add(atom);
  return [...atoms].sort((a, b) => a - b);
}

/** The coefficient of each power of an atom, from the power 0 up to the highest that occurs. */
export function coefficientsIn(polynomial: Polynomial, atom: Term): Map<Monomial, Rational>[] {
  const coefficients = [new Map<Monomial, Rational>()];
  for (const [monomial, coefficient] of polynomial) {
    const exponent = monomial.exponentOf(atom);
    while (coefficients.length <= exponent) coefficients.push(new Map());
    coefficients[exponent].set(exponent === 0 ? monomial : monomial.apartFrom(atom), coefficient);
  }
  return coefficients;
}

/** The greatest monomial that divides a polynomial other than 0. */
export const commonFactorOf = (polynomial: Polynomial): Monomial =>
  [...polynomial.keys()].reduce((common, monomial) => common.without(common.without(monomial)));

/** The quotient, if there is no remainder. */
export function exactQuotient(dividend: Polynomial, divisor: Polynomial): Polynomial | undefined {
  const leadOf = (polynomial: Polynomial): Monomial =>
    [...polynomial.keys()].reduce((a, b) => (compareAtoms(a, b) > 0 ? a : b));
  const lead = leadOf(divisor);
  const quotient = new Map<Monomial, Rational>();
  if (divisor.size === 1) {
    if (![...dividend.keys()].every((monomial) => lead.divides(monomial))) return undefined;
    for (const [monomial, coefficient] of dividend)
      quotient.set(monomial.without(lead), div(coefficient, divisor.get(lead)!));
    return quotient;
  }
  for (const rest = new Map(dividend); rest.size > 0;) {
    const greatest = leadOf(rest);
    if (!lead.divides(greatest)) return undefined;
    const [multiplier, factor] = [greatest.without(lead), div(rest.get(greatest)!, divisor.get(lead)!)];
    quotient.set(multiplier, factor);
    addMultiple(rest, divisor, neg(factor), multiplier);
  }
  return quotient;
}

export function valueAt(polynomial: Polynomial, valueOf: (atom: Term) => Rational): Rational {
  let total: Rational = 0;
  for (const [{ atoms }, coefficient] of polynomial)
    total = add(total, mul(coefficient, productOf(atoms.map(valueOf))));
  return total;
}

/** The positive multiple whose coefficients are coprime integers. */
export const primitive = (polynomial: Polynomial): Polynomial =>
  scaled(polynomial, div(1, content(polynomial.values()) || 1));

/** The terms in an order that does not depend on how the polynomial was made. The constant is last. */
export const sortedTerms = (polynomial: Polynomial): [Monomial, Rational][] =>
  [...polynomial].sort(([a], [b]) => b.degree - a.degree || compareAtoms(a, b));

/** Lexicographic, with the latest atom as the greatest. */
export function compareAtoms({ atoms: a }: Monomial, { atoms: b }: Monomial): number {
  for (let i = a.length - 1, j = b.length - 1; i >= 0 && j >= 0; i--, j--)
    if (a[i] !== b[j]) return a[i] - b[j];
  return a.length - b.length;
}

/** A polynomial as `scale * direction + constant`. Those that differ only in these numbers have one `key`. */
export function directionOf(polynomial: Polynomial): { key: string; scale: Rational; constant: Rational } {
  const terms = sortedTerms(polynomial);
  const constant = terms.at(-1)?.[0].degree === 0 ? terms.pop()![1] : 0;
  const size = content(terms.map(([, coefficient]) => coefficient)) || 1;
  const scale = terms.length > 0 && sign(terms[0][1]) < 0 ? neg(size) : size;
  const key = terms.map(([{ atoms }, coefficient]) => `${div(coefficient, scale)}*${atoms}`).join(" ");
  return { key, scale, constant };
}
