// That a polynomial is positive on a box. Where u and v are an atom's distances from its two bounds, a polynomial of
// degree n in it is a sum of the products u^i v^(n-i), and it is enough that their coefficients are positive. Those are
// Bernstein's coefficients, or Taylor's if there is only one bound.
import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { abs, compare, denominator, div, mul, neg, numerator, type Rational } from "../../rational.js";
import { sign, sub } from "../../rational.js";
import { addMultiple, coefficientsIn, constantOf, type Monomial, plus } from "../polynomial.js";
import { type Polynomial, scaled, single } from "../polynomial.js";
import type { Fact, Inferences } from "./facts.js";

/** A bound on an atom, or on a sum. The fact is a positive multiple of the distance from the value. */
export interface End {
  readonly value: Rational;
  readonly fact: Fact;
}

export interface Interval {
  readonly lower?: End;
  readonly upper?: End;
}

export type Box = (atom: Term) => Interval;

/** That a polynomial is not negative. Most are never derived. */
export interface Positivity {
  readonly isStrict: boolean;
  derive(): Fact;
}

interface Expansion extends Positivity {
  /** The polynomial less this number would pass too. */
  readonly margin: Rational;
}

/** `scale` times a polynomial is the sum of `coefficients[i] * u^i * v^(n-i)`. Without `v`, it stands for 1. */
interface Basis {
  readonly coefficients: readonly Polynomial[];
  readonly scale: Rational;
  /** The number `(u + v)^n`. */
  readonly total: Rational;
  readonly u: Positivity;
  readonly v?: Positivity;
}

export class Bernstein {
  private steps = 0;

  constructor(
    private readonly infer: Inferences,
    private readonly box: Box,
  ) {}

  positivity(polynomial: Polynomial): Positivity | undefined {
    const found = this.attempt(polynomial);
    if (!found || found.isStrict || found.margin === 0) return found;
    const { infer } = this;
    const lowered = plus(polynomial, single(infer.one, found.margin), -1);
    const derive = (): Fact =>
      infer.sum([1, this.attempt(lowered)!.derive()], [1, infer.constant(found.margin)]);
    return { isStrict: true, derive };
  }

  private attempt(polynomial: Polynomial): Expansion | undefined {
    this.steps = 0;
    return this.expand(polynomial);
  }

  private expand(polynomial: Polynomial): Expansion | undefined {
    const { infer } = this;
    const value = constantOf(polynomial);
    if (value !== undefined) {
      return sign(value) < 0
        ? undefined
        : { isStrict: value !== 0, margin: value, derive: () => infer.constant(value) };
    }
    if (++this.steps > heuristics.systems.expansions) return undefined;
    infer.poll(3 + polynomial.size);
    const basis = this.basis(polynomial, leastAtom(polynomial));
    if (!basis) return undefined;
    const { coefficients, scale, total, u, v } = basis;
    const degree = coefficients.length - 1;
    const parts: Expansion[] = [];
    for (const coefficient of coefficients) {
      const part = this.expand(coefficient);
      if (!part) return undefined;
      parts.push(part);
    }
    const isStrict = parts.some(
      (part, i) => part.isStrict && (i === 0 || u.isStrict) && (i === degree || (v?.isStrict ?? true)),
    );
    const margin = div(v ? mul(leastOverBinomials(parts), total) : parts[0].margin, scale);
    const derive = (): Fact => {
      const facts = parts.map((part, i) => (coefficients[i].size > 0 ? part.derive() : undefined));
      return infer.scaled(this.horner(facts, u.derive(), v?.derive()), div(1, scale));
    };
    return { isStrict, margin, derive };
  }

  private basis(polynomial: Polynomial, atom: Term): Basis | undefined {
    const { infer } = this;
    const coefficients = coefficientsIn(polynomial, atom);
    let { lower, upper } = this.box(atom);
    // A straight line is least at one end.
    const slope = coefficients.length === 2 ? constantOf(coefficients[1]) : undefined;
    if (slope !== undefined) [lower, upper] = sign(slope) > 0 ? [lower, undefined] : [undefined, upper];
    if (lower && upper && compare(lower.value, upper.value) < 0)
      return this.between(coefficients, atom, lower, upper);

    const keepsSign = (lower && sign(lower.value) >= 0) || (upper && sign(upper.value) <= 0);
    if (!keepsSign && coefficients.every((coefficient, i) => i % 2 === 0 || coefficient.size === 0)) {
      const u = { isStrict: false, derive: () => infer.square(single(infer.one.of([atom]))) };
      return { coefficients: coefficients.filter((_, i) => i % 2 === 0), scale: 1, total: 1, u };
    }
    const end = lower ?? upper;
    if (!end) return undefined;
    const rate = lower ? denominator(end.value) : neg(denominator(end.value));
    this.stretch(coefficients, 1, denominator(end.value));
    this.shift(coefficients, numerator(end.value));
    this.stretch(coefficients, sign(rate), 1);
    const scale = power(denominator(end.value), coefficients.length - 1);
    return { coefficients, scale, total: 1, u: this.distance(end, atom, rate) };
  }

  /** The distances are scaled so that whole coefficients stay whole. */
  private between(coefficients: Map<Monomial, Rational>[], atom: Term, lower: End, upper: End): Basis {
    const start = denominator(lower.value);
    const width = mul(sub(upper.value, lower.value), start);
    const rate = mul(start, denominator(width));
    this.stretch(coefficients, 1, start);
    this.shift(coefficients, numerator(lower.value));
    this.stretch(coefficients, numerator(width), denominator(width));
    this.shift(coefficients.toReversed(), 1);
    const total = power(numerator(width), coefficients.length - 1);
    const scale = mul(total, power(rate, coefficients.length - 1));
    return {
      coefficients,
      scale,
      total,
      u: this.distance(lower, atom, rate),
      v: this.distance(upper, atom, rate),
    };
  }

  /** The bound's fact, with a coefficient of this magnitude for the atom. */
  private distance({ fact }: End, atom: Term, rate: Rational): Positivity {
    const { infer } = this;
    const derive = (): Fact => infer.scaled(fact, abs(div(rate, fact.polynomial.get(infer.one.of([atom]))!)));
    return { isStrict: fact.isStrict, derive };
  }

  /** Multiplies the coefficient of each power `i` by `a^i * b^(n-i)`. */
  private stretch(coefficients: Map<Monomial, Rational>[], a: Rational, b: Rational): void {
    if (a === 1 && b === 1) return;
    let factor = power(b, coefficients.length - 1);
    coefficients.forEach((coefficient, i) => {
      if (i > 0) factor = mul(div(factor, b), a);
      coefficients[i] = this.infer.paidFor(new Map(scaled(coefficient, factor)));
    });
  }

  /** Turns the coefficients of `p(x)` into those of `p(x + by)`. */
  private shift(coefficients: Map<Monomial, Rational>[], by: Rational): void {
    for (let low = 0; by !== 0 && low < coefficients.length - 1; low++) {
      for (let i = coefficients.length - 2; i >= low; i--)
        addMultiple(coefficients[i], coefficients[i + 1], by);
      this.infer.paidFor(coefficients[low], coefficients.length - low);
    }
  }

  /** The sum of `facts[i] * u^i * v^(n-i)`, by Horner's rule. A coefficient 0 has no fact. */
  private horner(facts: readonly (Fact | undefined)[], u: Fact, v: Fact | undefined): Fact {
    const { infer } = this;
    let total: Fact | undefined;
    let vPower = infer.constant(1);
    const lowest = facts.findIndex(Boolean);
    for (let i = facts.length - 1; i >= 0; i--) {
      total &&= infer.product(total, u);
      const part = facts[i] && infer.product(facts[i]!, vPower);
      total = total && part ? infer.sum([1, total], [1, part]) : (total ?? part);
      if (v && i > lowest) vPower = infer.product(vPower, v);
    }
    return total!;
  }
}

function leastAtom(polynomial: Polynomial): Term {
  let least = Infinity;
  for (const { atoms } of polynomial.keys()) if (atoms[0] < least) least = atoms[0];
  return least;
}

function power(base: Rational, exponent: number): Rational {
  let result: Rational = 1;
  for (let i = 0; i < exponent; i++) result = mul(result, base);
  return result;
}

/** The least margin, each divided by its binomial coefficient: those are the coefficients of `(u + v)^n`. */
function leastOverBinomials(parts: readonly Expansion[]): Rational {
  if (parts.some((part) => part.margin === 0)) return 0;
  let binomial: Rational = 1;
  const margins = parts.map(({ margin }, i) => {
    if (i > 0) binomial = div(mul(binomial, parts.length - i), i);
    return div(margin, binomial);
  });
  return margins.reduce((a, b) => (compare(a, b) < 0 ? a : b));
}
