import { content, denominator, div, type Integer, inverseModulo, modulo } from "../rational.js";
import { mulIntegers, numerator, type Rational } from "../rational.js";
import type { Field, Real } from "./field.js";

/** The coefficients, from the constant up. It is *trimmed* if the last is not 0, so that 0 is the empty list. */
export type Univariate = readonly Real[];

/** Its square is a machine number. */
const PRIME = 67_108_859;

const hasRationals = (p: Univariate): p is readonly Rational[] =>
  p.every((coefficient) => typeof coefficient !== "object" || "den" in coefficient);

/** Polynomials in one unknown over the real algebraic numbers. Divisors and the arguments of `gcd` are trimmed. */
export class Univariates {
  constructor(private readonly field: Field) {}

  trimmed(p: Univariate): Univariate {
    return p.slice(0, p.findLastIndex((coefficient) => this.field.sign(coefficient) !== 0) + 1);
  }

  sum(p: Univariate, q: Univariate): Univariate {
    const [long, short] = p.length < q.length ? [q, p] : [p, q];
    return long.map((coefficient, i) =>
      i < short.length ? this.field.add(coefficient, short[i]) : coefficient,
    );
  }

  scaled(p: Univariate, factor: Real): Univariate {
    return factor === 1 ? p : p.map((coefficient) => this.field.mul(coefficient, factor));
  }

  product(p: Univariate, q: Univariate): Univariate {
    const { field } = this;
    const product = Array<Real>(Math.max(0, p.length + q.length - 1)).fill(0);
    p.forEach((a, i) => q.forEach((b, j) => (product[i + j] = field.add(product[i + j], field.mul(a, b)))));
    return product;
  }

  derivative(p: Univariate): Univariate {
    return p.slice(1).map((coefficient, i) => this.field.mul(coefficient, i + 1));
  }

  /** The remainder is not trimmed. */
  divide(p: Univariate, divisor: Univariate): { quotient: Univariate; remainder: Univariate } {
    const { field } = this;
    const inverse = field.inverse(divisor.at(-1)!);
    const remainder = [...p];
    const quotient: Real[] = [];
    for (let shift = p.length - divisor.length; shift >= 0; shift--) {
      const factor = field.mul(remainder.pop()!, inverse);
      quotient.push(factor);
      const negated = field.mul(factor, -1);
      for (let i = 0; i < divisor.length - 1; i++)
        remainder[shift + i] = field.add(remainder[shift + i], field.mul(negated, divisor[i]));
    }
    return { quotient: quotient.reverse(), remainder };
  }

  monic(p: Univariate): Univariate {
    return [...this.scaled(p.slice(0, -1), this.field.inverse(p.at(-1)!)), 1];
  }

  /** The multiple that is cheapest to work with: one with coprime integers if there is one, and else the monic one. */
  normal(p: Univariate): Univariate {
    if (p.length === 0) return p;
    if (!hasRationals(p)) return this.monic(p);
    return this.scaled(p, div(this.field.sign(p.at(-1)!), content(p)));
  }

  gcd(p: Univariate, q: Univariate): Univariate {
    [p, q] = [this.normal(p), this.normal(q)];
    if (hasRationals(p) && hasRationals(q) && this.areCoprimeModulo(p, q)) return [1];
    while (q.length > 0) [p, q] = [q, this.normal(this.trimmed(this.divide(p, q).remainder))];
    return p;
  }

  /** Has the same roots, each once. */
  squarefree(p: Univariate): Univariate {
    return this.normal(this.divide(p, this.gcd(p, this.derivative(p))).quotient);
  }

  /** For a polynomial that is coprime to the modulus. */
  inverseModulo(p: Univariate, modulus: Univariate): Univariate {
    let [rest, next] = [modulus, this.trimmed(p)];
    let [factor, nextFactor]: Univariate[] = [[], [1]];
    while (next.length > 1) {
      const { quotient, remainder } = this.divide(rest, next);
      [rest, next] = [next, this.trimmed(remainder)];
      [factor, nextFactor] = [
        nextFactor,
        this.sum(factor, this.product(this.scaled(quotient, -1), nextFactor)),
      ];
    }
    return this.scaled(nextFactor, this.field.inverse(next[0]));
  }

  valueAt(p: Univariate, x: Real): Real {
    const { field } = this;
    return p.reduceRight((total, coefficient) => field.add(field.mul(total, x), coefficient), 0);
  }

  /** It multiplies by the denominator of `x`, and so keeps clear of fractions. */
  signAt(p: Univariate, x: Rational): number {
    const { field } = this;
    let total: Real = 0;
    for (let i = p.length - 1, power: Integer = 1; i >= 0; i--, power = mulIntegers(power, denominator(x)))
      total = field.add(field.mul(total, numerator(x)), field.mul(p[i], power));
    return field.sign(total);
  }

  /** `p(x + 1)`. */
  shifted(p: Univariate): Univariate {
    const shifted = [...p];
    for (let low = 0; low < p.length - 1; low++)
      for (let i = p.length - 2; i >= low; i--) shifted[i] = this.field.add(shifted[i], shifted[i + 1]);
    return shifted;
  }

  /** A test on whole coefficients that most coprime pairs pass, and that spares Euclid's algorithm its long numbers. */
  private areCoprimeModulo(...pair: (readonly Rational[])[]): boolean {
    let [p, q] = pair.map((each) => each.map((coefficient) => Number(modulo(coefficient as Integer, PRIME))));
    if (!p.at(-1) || !q.at(-1)) return false;
    this.field.poll((p.length * q.length) >> 3);
    for (; q.length > 1; [p, q] = [q, p]) {
      const inverse = Number(modulo(inverseModulo(q.at(-1)!, PRIME), PRIME));
      while (p.length >= q.length) {
        const factor = PRIME - ((p.at(-1)! * inverse) % PRIME);
        const shift = p.length - q.length;
        for (let i = 0; i < q.length; i++) p[shift + i] = (p[shift + i] + factor * q[i]) % PRIME;
        while (p.at(-1) === 0) p.pop();
      }
    }
    return q.length === 1;
  }
}
