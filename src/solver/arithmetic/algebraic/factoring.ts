// Factoring over the integers, modulo one prime that is larger than any coefficient of a factor.
import { Random } from "../freedom.js";
import { fromExact, type Integer, inverseModulo } from "../rational.js";
import { UNCOUNTED } from "./field.js";
import type { Univariate } from "./univariate.js";

/** Residues, from the constant up. The last is not 0. */
type Residues = readonly bigint[];

const MERSENNE_PRIMES = [61n, 127n, 521n, 1279n].map((exponent) => (1n << exponent) - 1n);
/** Of the products of factors modulo the prime, so many are tried. */
const MOST_PRODUCTS = 40_000;

/**
 * The factors of a squarefree polynomial whose coefficients are coprime, each with a positive lead. They are irreducible,
 * unless the coefficients have hundreds of digits or the polynomial falls into very many pieces modulo the prime.
 */
export function irreducibleFactors(polynomial: readonly Integer[]): (readonly Integer[])[] {
  const { polynomials } = UNCOUNTED;
  const whole = polynomial.map(BigInt);
  const size = whole.reduce((sum, coefficient) => sum + (coefficient < 0n ? -coefficient : coefficient), 0n);
  // Mignotte's bound.
  const bound = (size * whole.at(-1)!) << BigInt(whole.length);
  const ring = MERSENNE_PRIMES.filter((prime) => prime > bound)
    .map((prime) => new ModularRing(prime))
    .find((each) => each.isSquarefree(whole));
  if (!ring) return [polynomial];

  const factors: Univariate[] = [];
  let rest: Univariate = polynomial;
  let pieces = ring.factors(whole);
  let tried = 0;
  for (let count = 1; 2 * count <= pieces.length; count++) {
    for (const subset of subsets(pieces, count)) {
      if (++tried > MOST_PRODUCTS) break;
      const lead = [BigInt(rest.at(-1) as Integer)];
      const [constant] = ring.centred(subset.reduce((a, [b]) => ring.product(a, [b]), lead));
      if (constant && (lead[0] * BigInt(rest[0] as Integer)) % constant !== 0n) continue;
      const product = ring.centred(subset.reduce((a, b) => ring.product(a, b), lead));
      const factor = polynomials.normal(product.map((num) => fromExact({ num, den: 1n })));
      const { quotient, remainder } = polynomials.divide(rest, factor);
      if (remainder.some((coefficient) => coefficient !== 0)) continue;
      factors.push(factor);
      rest = quotient;
      pieces = pieces.filter((piece) => !subset.includes(piece));
      count--;
      break;
    }
  }
  return [...factors, rest] as Integer[][];
}

function* subsets<Item>(items: readonly Item[], count: number): Generator<Item[]> {
  if (count === 0) return yield [];
  for (let first = 0; first + count <= items.length; first++)
    for (const others of subsets(items.slice(first + 1), count - 1)) yield [items[first], ...others];
}

/** Polynomials modulo an odd prime. */
class ModularRing {
  private readonly random = new Random();

  constructor(private readonly prime: bigint) {}

  /** With the representatives of least magnitude. */
  centred(p: Residues): bigint[] {
    return p.map((residue) => (2n * residue > this.prime ? residue - this.prime : residue));
  }

  product(p: Residues, q: Residues): Residues {
    const product = Array<bigint>(p.length + q.length).fill(0n);
    p.forEach((a, i) => q.forEach((b, j) => (product[i + j] += a * b)));
    return this.reduced(product);
  }

  isSquarefree(p: readonly bigint[]): boolean {
    const derivative = p.slice(1).map((coefficient, i) => coefficient * BigInt(i + 1));
    return this.gcd(this.reduced(p), this.reduced(derivative)).length === 1;
  }

  /** The monic irreducible factors of a squarefree polynomial, by Cantor and Zassenhaus. */
  factors(p: readonly bigint[]): Residues[] {
    const factors: Residues[] = [];
    let rest = this.monic(this.reduced(p));
    let frobenius: Residues = [0n, 1n];
    for (let degree = 1; 2 * degree < rest.length; degree++) {
      frobenius = this.power(frobenius, this.prime, rest);
      const ofDegree = this.gcd(rest, this.minusPower(frobenius, 1));
      factors.push(...this.split(ofDegree, degree));
      rest = this.divide(rest, ofDegree).quotient;
    }
    return rest.length > 1 ? [...factors, rest] : factors;
  }

  /** For a product of irreducible factors that all have this degree. */
  private split(p: Residues, degree: number): Residues[] {
    if (p.length <= degree + 1) return p.length > 1 ? [p] : [];
    for (const exponent = (this.prime ** BigInt(degree) - 1n) / 2n; ;) {
      const guess = this.reduced(p.slice(1).map(() => BigInt(this.random.below(2 ** 30))));
      const part = this.gcd(p, this.minusPower(this.power(guess, exponent, p), 0));
      if (part.length > 1 && part.length < p.length)
        return [part, this.divide(p, part).quotient].flatMap((each) => this.split(each, degree));
    }
  }

  private reduced(p: readonly bigint[]): Residues {
    const residues = p.map((coefficient) => ((coefficient % this.prime) + this.prime) % this.prime);
    while (residues.at(-1) === 0n) residues.pop();
    return residues;
  }

  private minusPower(p: Residues, power: number): Residues {
    return this.reduced(
      [...p, 0n, 0n].map((coefficient, i) => (i === power ? coefficient - 1n : coefficient)),
    );
  }

  private monic(p: Residues): Residues {
    return this.product(p, [BigInt(inverseModulo(p.at(-1)!, this.prime))]);
  }

  /** By a monic divisor. */
  private divide(p: Residues, divisor: Residues): { quotient: Residues; remainder: Residues } {
    const remainder = [...p];
    const quotient: bigint[] = [];
    for (let shift = p.length - divisor.length; shift >= 0; shift--) {
      const factor = remainder.pop()! % this.prime;
      quotient.push(factor);
      for (let i = 0; i < divisor.length - 1; i++) remainder[shift + i] -= factor * divisor[i];
    }
    return { quotient: this.reduced(quotient.reverse()), remainder: this.reduced(remainder) };
  }

  private gcd(p: Residues, q: Residues): Residues {
    while (q.length > 0) [p, q] = [q, this.divide(p, this.monic(q)).remainder];
    return this.monic(p);
  }

  private power(base: Residues, exponent: bigint, modulus: Residues): Residues {
    let power: Residues = [1n];
    for (const bit of exponent.toString(2)) {
      power = this.divide(this.product(power, power), modulus).remainder;
      if (bit === "1") power = this.divide(this.product(power, base), modulus).remainder;
    }
    return power;
  }
}
