// Real algebraic numbers, as a tower of extensions of the rationals (de Moura and Passmore, "Computation in Real Closed
// Infinitesimal and Transcendental Extensions of the Rationals"). Nothing is factored. The polynomial of a root shrinks
// whenever a test for zero happens on a factor.
import * as rational from "../rational.js";
import type { Integer, Rational } from "../rational.js";
import { inWholeUnits, workOf } from "../work.js";
import { type Univariate, Univariates } from "./univariate.js";

/** A number has many forms, so only `Field.sign` tells whether it is 0. */
export type Real = Rational | Algebraic;

let roots = 0;

/** The one root of a squarefree polynomial between `low` and `high`. They are no roots, unless they have met. */
export class Root {
  /** The coefficients of the polynomial are made of roots of lower rank. */
  readonly rank = ++roots;

  constructor(
    public polynomial: Univariate,
    public low: Rational,
    public high: Rational,
  ) {}
}

/** A polynomial in a root, whose coefficients are made of roots of lower rank. Its value may be rational. */
export class Algebraic {
  knownSign?: number;

  constructor(
    readonly root: Root,
    readonly coefficients: Univariate,
  ) {}
}

export const isRational = (x: Real): x is Rational => !(x instanceof Algebraic);

const rankOf = (x: Real): number => (isRational(x) ? 0 : x.root.rank);

/** Bounds on a number, in units of two to the minus some bits. */
type Enclosure = readonly [low: bigint, high: bigint];

const FIRST_BITS = 16n;

/** The arithmetic of real algebraic numbers. The numbers belong to no one field, which only counts the work. */
export class Field {
  readonly polynomials = new Univariates(this);
  readonly poll: (work: number) => void;

  constructor(poll: (work: number) => void) {
    this.poll = inWholeUnits(poll);
  }

  add(a: Real, b: Real): Real {
    if (isRational(a) && isRational(b)) return this.paidFor(rational.add(a, b));
    const { root } = (rankOf(a) > rankOf(b) ? a : b) as Algebraic;
    return this.element(root, this.polynomials.sum(over(root, a), over(root, b)));
  }

  mul(a: Real, b: Real): Real {
    if (a === 0 || b === 0) return 0;
    if (isRational(a) && isRational(b)) return this.paidFor(rational.mul(a, b));
    const { root } = (rankOf(a) > rankOf(b) ? a : b) as Algebraic;
    return this.element(root, this.polynomials.product(over(root, a), over(root, b)));
  }

  sub(a: Real, b: Real): Real {
    return this.add(a, this.mul(b, -1));
  }

  /** For a number other than 0. */
  inverse(x: Real): Real {
    if (isRational(x)) return rational.div(1, x);
    // This leaves the root's polynomial coprime to that of the number.
    this.vanishes(x);
    return this.element(x.root, this.polynomials.inverseModulo(x.coefficients, x.root.polynomial));
  }

  sign(x: Real): number {
    if (isRational(x)) return rational.sign(x);
    for (let bits = FIRST_BITS; x.knownSign === undefined; bits *= 2n) {
      const [low, high] = this.enclosure(x, bits);
      if (low > 0n || high < 0n) x.knownSign = low > 0n ? 1 : -1;
      else if (bits === 2n * FIRST_BITS && this.vanishes(x)) x.knownSign = 0;
    }
    return x.knownSign;
  }

  compare(a: Real, b: Real): number {
    if (isRational(a) && isRational(b)) return rational.compare(a, b);
    const [[aLow, aHigh], [bLow, bHigh]] = [a, b].map((x) => this.enclosure(x, FIRST_BITS));
    if (aHigh < bLow) return -1;
    return aLow > bHigh ? 1 : this.sign(this.sub(a, b));
  }

  floor(x: Real): Integer {
    if (isRational(x)) return rational.floor(x);
    const candidate = rational.floor(this.bounds(x, 1)[1]);
    return this.compare(x, candidate) < 0 ? rational.addIntegers(candidate, -1) : candidate;
  }

  /** Rational bounds on a number, which are less than `width` apart. */
  bounds(x: Real, width: Rational): [low: Rational, high: Rational] {
    if (isRational(x)) return [x, x];
    for (let bits = FIRST_BITS; ; bits *= 2n) {
      const [low, high] = this.enclosure(x, bits).map((num) => rational.fromExact({ num, den: 1n << bits }));
      if (rational.compare(rational.sub(high, low), width) < 0) return [low, high];
    }
  }

  /** The number as a `Rational` if it is one, and else as it was. */
  simplified(x: Real): Real {
    if (isRational(x)) return x;
    // A rational algebraic integer is whole, which leaves one candidate.
    const unit = rational.div(1, this.denominator(x));
    const candidate = rational.mul(rational.floor(rational.div(this.bounds(x, unit)[1], unit)), unit);
    return this.compare(x, candidate) === 0 ? candidate : x;
  }

  /** A bound on the number's degree over the rationals. */
  degree(x: Real): number {
    const numbers = new Set([x]);
    const tower = new Set<Root>();
    for (const number of numbers) {
      if (isRational(number)) continue;
      tower.add(number.root);
      for (const part of [...number.coefficients, ...number.root.polynomial]) numbers.add(part);
    }
    return [...tower].reduce((product, { polynomial }) => product * (polynomial.length - 1), 1);
  }

  /** The value of a polynomial at a root. */
  element(root: Root, coefficients: Univariate): Real {
    const isReduced = coefficients.length < root.polynomial.length;
    const rest = isReduced ? coefficients : this.polynomials.divide(coefficients, root.polynomial).remainder;
    const length = rest.findLastIndex((coefficient) => coefficient !== 0) + 1;
    return length > 1 ? new Algebraic(root, rest.slice(0, length)) : (rest[0] ?? 0);
  }

  /** Makes the number an algebraic integer. */
  private denominator(x: Real): Integer {
    if (isRational(x)) return rational.denominator(x);
    const common = (numbers: Univariate): Integer =>
      numbers.reduce((part: Integer, each) => rational.lcm(part, this.denominator(each)), 1);
    const ofRoot = common(this.polynomials.monic(x.root.polynomial));
    const powers = x.coefficients.slice(1).map(() => ofRoot);
    return this.paidFor(powers.reduce(rational.mulIntegers, common(x.coefficients)));
  }

  /** Whether the number is 0. The root keeps only its own side of a factor that the two polynomials share. */
  private vanishes({ root, coefficients }: Algebraic): boolean {
    const { polynomials } = this;
    const shared = polynomials.gcd(root.polynomial, polynomials.trimmed(coefficients));
    if (shared.length === 1) return false;
    const isRoot = polynomials.signAt(shared, root.low) * polynomials.signAt(shared, root.high) <= 0;
    root.polynomial = isRoot
      ? shared
      : polynomials.normal(polynomials.divide(root.polynomial, shared).quotient);
    return isRoot;
  }

  /** By Horner's rule on intervals. It closes in on the number as the bits grow. */
  private enclosure(x: Real, bits: bigint): Enclosure {
    if (isRational(x)) {
      const { num, den } = rational.toExact(x);
      const near = (num << bits) / den;
      return den === 1n ? [near, near] : [near - 1n, near + 1n];
    }
    const { root, coefficients } = x;
    this.refine(root, rational.fromExact({ num: 1n, den: 1n << bits }));
    const [from, to] = [this.enclosure(root.low, bits)[0], this.enclosure(root.high, bits)[1]];
    let [low, high] = [0n, 0n];
    for (const coefficient of coefficients.toReversed()) {
      const corners = [low * from, low * to, high * from, high * to].sort((a, b) => (a < b ? -1 : 1));
      const [least, most] = this.enclosure(coefficient, bits);
      [low, high] = [(corners[0] >> bits) + least, (corners[3] >> bits) + 1n + most];
    }
    this.poll(coefficients.length * (2 + Number(bits >> 7n)));
    return [low, high];
  }

  private refine(root: Root, width: Rational): void {
    const { polynomials } = this;
    let signBelow: number | undefined;
    while (rational.compare(rational.sub(root.high, root.low), width) > 0) {
      signBelow ??= polynomials.signAt(root.polynomial, root.low);
      const middle = rational.div(rational.add(root.low, root.high), 2);
      const sign = polynomials.signAt(root.polynomial, middle);
      if (sign === 0) root.polynomial = [rational.neg(middle), 1];
      if (sign !== signBelow) root.high = middle;
      if (sign !== -signBelow) root.low = middle;
      this.poll(4);
    }
  }

  private paidFor<Number extends Rational>(value: Number): Number {
    this.poll(workOf(value));
    return value;
  }
}

/** For rationals, and for work that no limit applies to. */
export const UNCOUNTED = new Field(() => {});

/** A number as a polynomial in a root whose rank is no lower than its own. */
const over = (root: Root, x: Real): Univariate => (!isRational(x) && x.root === root ? x.coefficients : [x]);
