// Eliminates one atom from the facts about it: by an equation of degree 1, or else by pairing lower with upper bounds as
// Fourier and Motzkin do, where a bound may also be a root of a quadratic. The coefficients are polynomials in the other
// atoms, so the search may first have to split on the sign of one.
import type { Term } from "../../../../checker/kernel/terms.js";
import { div, gcd, neg, type Rational, sign } from "../../rational.js";
import {
  coefficientsIn,
  constantOf,
  plus,
  type Polynomial,
  productOf,
  scaled,
  single,
} from "../polynomial.js";
import { Bernstein } from "./bernstein.js";
import type { Fact, Inferences } from "./facts.js";
import type { Signed, System } from "./system.js";

/** A fact, with the coefficient of each power of the unknown. */
interface Row {
  readonly fact: Fact;
  readonly coefficients: readonly Polynomial[];
}

/** An inequality whose leading coefficient is known not to be 0. */
interface Led extends Row {
  readonly lead: Signed;
}

/**
 * Facts that follow. If they are *equivalent*, their solutions are just those that some real value of the atom extends.
 * They mention the atom only if equations of high degree were merged.
 */
export type Projected =
  { readonly facts: readonly Fact[]; readonly isEquivalent: boolean } | { readonly split: Polynomial };

const degreeOf = (row: Row): number => row.coefficients.length - 1;
const leadOf = (row: Row): Polynomial => row.coefficients.at(-1)!;
const sizeOf = (row: Row): number => row.fact.polynomial.size;

/** Ends a projection that needs a case split. */
class OpenSign {
  constructor(readonly polynomial: Polynomial) {}
}

export class Projection {
  /** The unknown is the highest power of the atom that the facts are polynomials in. */
  private readonly stride: number;
  private readonly rows: readonly Row[];
  private readonly results: Fact[] = [];

  constructor(
    private readonly infer: Inferences,
    private readonly system: System,
    readonly atom: Term,
    readonly facts: readonly Fact[],
  ) {
    const { lower, upper } = system.interval(atom);
    // On one side of 0, a bound on the atom is also one on its powers.
    const keepsSign = (lower && sign(lower.value) >= 0) || (upper && sign(upper.value) <= 0);
    const isRaised = (fact: Fact): boolean => !!keepsSign && (fact === lower?.fact || fact === upper?.fact);
    const monomials = facts.flatMap((fact) => (isRaised(fact) ? [] : [...fact.polynomial.keys()]));
    infer.poll(monomials.length >> 1);
    this.stride = monomials.reduce((common, each) => gcd(common, each.exponentOf(atom)) as number, 0) || 1;
    const raised = facts.map((fact) => (this.stride > 1 && isRaised(fact) ? this.raisedBound(fact) : fact));
    const square =
      this.stride % 2 === 0 ? [infer.square(single(infer.one.power(atom, this.stride / 2)))] : [];
    this.rows = [...raised, ...square].map((fact) => this.row(fact));
  }

  get degree(): number {
    return Math.max(...this.rows.map(degreeOf));
  }

  /** Whether an equation gives the unknown a value. */
  get substitutes(): boolean {
    return this.rows.some((row) => row.fact.isEquation && degreeOf(row) === 1);
  }

  /** About the number of terms that it makes, with a factor for each case split. `Infinity` if it cannot be done. */
  cost(): number {
    const { rows } = this;
    const signOf = (row: Row): number => {
      const value = constantOf(leadOf(row));
      const known = this.system.signOf(leadOf(row));
      return known?.fact.isStrict ? known.sign : value === undefined && known?.fact.isEquation ? 1 : 0;
    };
    const equations = rows.filter(({ fact }) => fact.isEquation);
    if (equations.length > 0) {
      const pivot = this.pivotAmong(equations);
      const others = rows.filter((row) => row !== pivot);
      const degree = degreeOf(pivot);
      if (degree > 2 && equations.length === 1) return Infinity;
      const growth = constantOf(leadOf(pivot)) === undefined ? sizeOf(pivot) : sizeOf(pivot) - 1 || 1;
      const reduced = (row: Row): number => {
        const steps = Math.max(0, degreeOf(row) - degree + 1);
        return sizeOf(row) * Math.min(growth ** steps, (steps + 1) ** Math.min(growth, 4) * growth);
      };
      const total = others.reduce(
        (sum, row) => sum + (degree === 1 ? reduced(row) : reduced(row) ** 1.5 * sizeOf(pivot)),
        1,
      );
      return signOf(pivot) === 0 ? 2 * total : total / 2;
    }
    const signs = rows.map(signOf);
    const splits = 3 ** signs.filter((each) => each === 0).length;
    if (isOneSided(rows, signs)) return splits - 1;
    if (rows.some((row) => degreeOf(row) > 2)) return Infinity;
    let total = 1;
    rows.forEach((a, i) => {
      if (degreeOf(a) === 2) total += sizeOf(a) ** 2;
      rows.slice(0, i).forEach((b, j) => {
        if (degreeOf(a) + degreeOf(b) > 2) total += sizeOf(a) ** degreeOf(b) * sizeOf(b) ** degreeOf(a);
        else if (signs[i] * signs[j] <= 0) total += sizeOf(a) * leadOf(b).size + sizeOf(b) * leadOf(a).size;
      });
    });
    return total * splits;
  }

  run(): Projected {
    try {
      return { isEquivalent: this.eliminate(this.rows), facts: this.results };
    } catch (error) {
      if (error instanceof OpenSign) return { split: error.polynomial };
      throw error;
    }
  }

  private raisedBound({ polynomial }: Fact): Fact {
    const { infer } = this;
    const [constant, slope] = coefficientsIn(polynomial, this.atom).map((each) => constantOf(each)!);
    const power = productOf(Array<Rational>(this.stride).fill(neg(div(constant, slope))));
    const difference = plus(this.power(1), single(infer.one, power), -1);
    const bernstein = new Bernstein(infer, this.system.interval);
    return (bernstein.positivity(difference) ?? bernstein.positivity(scaled(difference, -1)))!.derive();
  }

  private eliminate(given: readonly Row[], hasMerged = false): boolean {
    const { infer } = this;
    const rows = given.flatMap((row) => this.trimmed(row));
    const equations = rows.filter(({ fact }) => fact.isEquation);
    if (equations.length === 0) return this.pairUp(rows.map((row) => this.led(row)));
    const pivot = this.led(this.pivotAmong(equations));
    const others = rows.filter(({ fact }) => fact !== pivot.fact).map((row) => this.remainder(row, pivot));
    if (equations.length > 1) return this.eliminate([pivot, ...others], true);
    const rest = others.flatMap((row) => this.trimmed(row));
    if (degreeOf(pivot) === 1) return true;
    if (degreeOf(pivot) > 2 && hasMerged) {
      this.results.push(pivot.fact, ...rest.map((row) => row.fact));
      return true;
    }
    const halves = [1, -1].map((by) => this.led(this.row(infer.half(pivot.fact, by))));
    const bounds = rest.map((row) => this.led(row));
    if (degreeOf(pivot) > 2) this.followLines(halves, bounds);
    else
      this.pairWithRoots(
        halves.filter(({ lead }) => rest.length > 0 || lead.sign < 0),
        bounds,
      );
    return degreeOf(pivot) === 2;
  }

  private pivotAmong(equations: readonly Row[]): Row {
    const weight = (row: Row): number =>
      (constantOf(leadOf(row)) === undefined ? 4 * leadOf(row).size : 1) * sizeOf(row);
    return equations.reduce((a, b) => ((degreeOf(b) - degreeOf(a) || weight(b) - weight(a)) < 0 ? b : a));
  }

  /** The pseudo-remainder by an equation. The row is only ever multiplied by what is positive. */
  private remainder(row: Row, pivot: Led): Row {
    const { infer } = this;
    while (degreeOf(row) >= degreeOf(pivot)) {
      const multiplier = infer.times(leadOf(row), this.power(degreeOf(row) - degreeOf(pivot)));
      const raised = infer.product(row.fact, pivot.lead.fact);
      row = this.row(infer.sum([1, raised], [-pivot.lead.sign, infer.multiple(pivot.fact, multiplier)]));
    }
    return row;
  }

  private pairUp(rows: readonly Led[]): boolean {
    const leadSigns = rows.map(({ lead }) => lead.sign);
    if (isOneSided(rows, leadSigns)) return true;
    const [lines, quadratics] = [1, 2].map((degree) => rows.filter((row) => degreeOf(row) === degree));
    const curves = rows.filter((row) => degreeOf(row) > 2);
    this.followLines(curves, lines);
    // Two parabolas meet on a line. If they open alike, the side of that line makes one of them idle.
    const idle = new Set<Led>();
    quadratics.forEach((a, i) => {
      for (const b of quadratics.slice(0, i)) {
        if (idle.has(a) || idle.has(b)) continue;
        const meeting = a.lead.sign === b.lead.sign ? this.side(a, b, idle) : this.cancelLeads(a, b);
        lines.push(...this.trimmed(this.row(meeting)).map((row) => this.led(row)));
      }
    });
    const needed = quadratics.filter((row) => !idle.has(row));
    this.pairWithRoots(needed, lines);
    return curves.length === 0;
  }

  /** The sign of the difference between two parabolas that open alike. The one that the other implies is `idle`. */
  private side(a: Led, b: Led, idle: Set<Led>): Fact {
    const { infer } = this;
    const p = infer.times(a.fact.polynomial, b.lead.fact.polynomial);
    const difference = plus(p, infer.times(b.fact.polynomial, a.lead.fact.polynomial), -1);
    const { sign: side, fact } = this.demand(difference, a.fact.isStrict !== b.fact.isStrict);
    const isFirstIdle = fact.isEquation || difference.size === 0 ? !a.fact.isStrict : side > 0;
    idle.add(isFirstIdle ? a : b);
    return fact.isEquation ? infer.constant(0) : fact;
  }

  /** A curve that is known to fall along a line holds at the line's root too. Its slope is the quotient of the two. */
  private followLines(curves: readonly Led[], lines: readonly Led[]): void {
    const { infer } = this;
    for (const line of lines.filter((row) => degreeOf(row) === 1)) {
      for (const curve of curves) {
        // The `raised` curve is `quotient * line + rest`.
        let [raised, rest, quotient]: [Fact, Polynomial, Polynomial] = [
          curve.fact,
          curve.fact.polynomial,
          new Map(),
        ];
        for (let row; (row = this.coefficientsOf(rest)).length > 1;) {
          const factor = line.lead.fact;
          const step = scaled(infer.times(row.at(-1)!, this.power(row.length - 2)), line.lead.sign);
          raised = infer.product(raised, factor);
          rest = plus(infer.times(rest, factor.polynomial), infer.times(step, line.fact.polynomial), -1);
          quotient = plus(infer.times(quotient, factor.polynomial), step);
        }
        const slope = this.system.signOf(quotient);
        if (slope && slope.sign < 0)
          this.results.push(infer.sum([1, raised], [1, infer.product(line.fact, slope.fact)]));
      }
    }
  }

  private pairWithRoots(quadratics: readonly Led[], given: readonly Led[]): void {
    // Outside the roots, the sign of the slope tells which of the two rays is meant.
    const rays = quadratics.map((row) =>
      row.lead.sign > 0 && given.length > 0 ? this.demand(this.slopeOf(row), false) : undefined,
    );
    const rayFacts = rays.flatMap((ray) =>
      ray?.fact.isEquation ? [1, -1].map((by) => this.infer.half(ray.fact, by)) : (ray?.fact ?? []),
    );
    const lines = [...given, ...rayFacts.map((fact) => this.led(this.row(fact)))];
    for (const lower of lines.filter(({ lead }) => lead.sign > 0))
      for (const upper of lines.filter(({ lead }) => lead.sign < 0))
        this.results.push(this.cancelLeads(lower, upper));
    quadratics.forEach((quadratic, i) => this.boundRoots(quadratic, given, rays[i]));
  }

  private slopeOf({ coefficients: [, b, a] }: Row): Polynomial {
    return plus(this.infer.times(scaled(a, 2), this.power(1)), b);
  }

  /**
   * With the slope `s = 2ax + b`, four times `a` times the quadratic is `s^2 - D`. So it holds between its roots, where
   * `s^2 <= D`, or outside them. A line is `ks + m >= 0`, and its product with `m - ks` or its negation has `s^2` too.
   */
  private boundRoots(quadratic: Led, lines: readonly Led[], ray: Signed | undefined): void {
    const { infer, results } = this;
    const { fact, lead } = quadratic;
    const slope = this.slopeOf(quadratic);
    const completed = infer.scaled(infer.product(fact, lead.fact), 4);
    if (lead.sign < 0) results.push(infer.sum([1, completed], [1, infer.square(slope)]));
    if (ray?.fact.isEquation) {
      results.push(infer.sum([1, completed], [-1, infer.multiple(ray.fact, slope)]));
      return;
    }
    for (const line of lines) {
      const k = leadOf(line);
      // 2|a| times the line is `rate * s + m`.
      const stretched = infer.scaled(infer.product(line.fact, lead.fact), 2);
      const rate = scaled(k, lead.sign);
      const m = plus(stretched.polynomial, infer.times(rate, slope), -1);
      let conjugate: Fact;
      if (ray) {
        if (ray.sign * lead.sign * line.lead.sign > 0) continue;
        conjugate = infer.sum([1, stretched], [2, infer.product(line.lead.fact, ray.fact)]);
      } else {
        const offset = this.demand(m, false, -1);
        if (offset.sign > 0 && offset.fact.isStrict) continue;
        conjugate = infer.sum([1, stretched], [2, offset.fact]);
      }
      const weighted = infer.product(infer.product(completed, line.lead.fact), line.lead.fact);
      results.push(infer.sum([1, infer.product(stretched, conjugate)], [1, weighted]));
    }
  }

  /** For rows of one degree whose leads have opposite signs. */
  private cancelLeads(a: Led, b: Led): Fact {
    const { infer } = this;
    return infer.sum([1, infer.product(a.fact, b.lead.fact)], [1, infer.product(b.fact, a.lead.fact)]);
  }

  /** Drops the leading terms that are known to be 0. A row that is left without the unknown is a result. */
  private trimmed(row: Row): Row[] {
    const { infer } = this;
    for (let zero; degreeOf(row) > 0 && (zero = this.system.signOf(leadOf(row))?.fact)?.isEquation;)
      row = this.row(infer.sum([1, row.fact], [-1, infer.multiple(zero, this.power(degreeOf(row)))]));
    if (degreeOf(row) > 0) return [row];
    this.results.push(row.fact);
    return [];
  }

  private led(row: Row): Led {
    return { ...row, lead: this.demand(leadOf(row), true) };
  }

  /** The sign of a polynomial. A weak inequality will do unless it `isExact`, and then only on the side `weakSide`, if given. */
  private demand(polynomial: Polynomial, isExact: boolean, weakSide?: number): Signed {
    const known = this.system.signOf(polynomial);
    const isWeak = known?.fact.relation === ">=" && polynomial.size > 0;
    if (!known || (isWeak && (isExact || known.sign === -(weakSide ?? 0)))) throw new OpenSign(polynomial);
    return known;
  }

  private row(fact: Fact): Row {
    return { fact, coefficients: this.coefficientsOf(fact.polynomial) };
  }

  private coefficientsOf(polynomial: Polynomial): Polynomial[] {
    return coefficientsIn(polynomial, this.atom).filter((_, i) => i % this.stride === 0);
  }

  private power(exponent: number): Polynomial {
    return single(this.infer.one.power(this.atom, exponent * this.stride));
  }
}

/** Whether all the rows may hold far out in one direction. A sign of 0 is not known. */
const isOneSided = (rows: readonly Row[], leadSigns: readonly number[]): boolean =>
  [1, -1].some((direction) => rows.every((row, i) => leadSigns[i] * direction ** degreeOf(row) > 0)) ||
  (rows.length === 1 && degreeOf(rows[0]) % 2 === 1);
