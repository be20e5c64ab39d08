import { Op } from "../../checker/kernel/symbols.js";
import { heuristics } from "../heuristics.js";
import { type Literal, negate } from "../sat/literal.js";
import type { Core, Explainer, Explanation } from "../theory.js";
import { type Bound, clash, type Combination, type Comparison, literalsOf } from "./bound.js";
import { NegativeCycles } from "./cycles.js";
import type { LinearProver } from "./prover.js";
import { absInteger, add, div, type Integer, mul, neg, negInteger, type Rational, sub } from "./rational.js";
import { exceeds, type Simplex } from "./simplex.js";
import type { Row } from "./tableau.js";
import { comparePoints, type Point, type Variable } from "./variable.js";

// The extremes of a row that have changed, as bits of `Row.touched`.
const GREATEST = 1;
const LEAST = 2;

/** What a propagated literal's reason is found under. */
const enum Hint {
  Lower,
  Upper,
  Equality,
}

/** Tells the search of the atoms that the asserted bounds decide, alone, through one row, or along a path of differences. */
export class BoundPropagator implements Explainer {
  readonly counts = { boundPropagations: 0, cyclePropagations: 0 };
  readonly cycles: NegativeCycles;
  private readonly comparisons = new Map<Literal, Comparison>();
  private readonly fixedBy = new Map<Comparison, [lower: Bound, upper: Bound]>();
  private readonly touched: Row[] = [];

  constructor(
    private readonly core: Core,
    private readonly simplex: Simplex,
    private readonly prover: LinearProver,
  ) {
    this.cycles = new NegativeCycles(core, (variable, isUpper, path) =>
      this.propagatePath(variable, isUpper, path),
    );
  }

  watch(comparison: Comparison): void {
    const { variable, lower, upper } = comparison;
    this.comparisons.set(comparison.literal, comparison);
    if (variable.possibleLowers.length === 0) this.cycles.add(variable);
    variable.possibleLowers.splice(countUpTo(variable.possibleLowers, lower), 0, lower);
    variable.possibleUppers.splice(countUpTo(variable.possibleUppers, upper), 0, upper);
    for (const bound of [lower, upper]) {
      const opposite = variable.bound(!bound.isUpper);
      if (opposite !== null && exceeds(opposite, bound) && this.isOpen(bound)) this.refute(bound, opposite);
    }
  }

  /** `bound` has been asserted in place of `old`. */
  tightened(bound: Bound, old: Bound | null): void {
    const { variable } = bound;
    for (const excluded of this.excludedBy(variable, bound.isUpper, bound, old)) this.refute(excluded, bound);
    if (variable.isFixed) this.propagateEqualities(variable);
    this.cycles.tightened(bound);
    const { row, rows, slots } = variable;
    if (row !== null) this.touch(row, !bound.isUpper);
    for (let i = 0; i < rows.length; i++)
      this.touch(rows[i], rows[i].coefficients[slots[i]] > 0 === bound.isUpper);
  }

  /** Looks at the rows whose bounds have changed. */
  propagateRows(): void {
    for (const row of this.touched) {
      const { touched } = row;
      row.touched = 0;
      if (row.basic.row !== row || this.isTooLong(row)) continue;
      this.core.poll(row.variables.length >> 3);
      if (touched & GREATEST) this.propagateRow(row, true);
      if (touched & LEAST) this.propagateRow(row, false);
    }
    this.touched.length = 0;
  }

  forget(): void {
    this.cycles.forget();
    for (const row of this.touched) row.touched = 0;
    this.touched.length = 0;
  }

  explain(literal: Literal, hint: Hint): Explanation {
    const comparison = this.comparisons.get(literal) ?? this.comparisons.get(negate(literal))!;
    if (hint === Hint.Equality) {
      const [lower, upper] = this.fixedBy.get(comparison)!;
      return { premises: literalsOf([lower, upper]), justify: this.prover.squeeze(comparison, lower, upper) };
    }
    const bound = hint === Hint.Upper ? comparison.upper : comparison.lower;
    const reason = bound.refutedBy!;
    const conflict = "bounds" in reason ? reason : clash(reason, bound);
    if (conflict.bounds[0] === bound) this.cycles.reward(conflict);
    const premises = literalsOf(conflict.bounds.filter((other) => other !== bound));
    return { premises, justify: this.prover.conflict(conflict) };
  }

  private touch(row: Row, greatest: boolean): void {
    // A variable that no atom speaks of neither has a bound nor has use for one.
    if (this.isTooLong(row) || row.basic.possibleLowers.length === 0) return;
    if (row.touched === 0) this.touched.push(row);
    row.touched |= greatest ? GREATEST : LEAST;
  }

  private isTooLong({ variables }: Row): boolean {
    const { propagatingRow, carefulRow } = heuristics.simplex;
    return variables.length > propagatingRow && (variables.length > carefulRow || !this.simplex.isCareful);
  }

  private isOpen(bound: Bound): boolean {
    return this.core.value(bound.literal) === 0;
  }

  private refute(bound: Bound, reason: Bound | Combination): void {
    if (!this.isOpen(bound)) return;
    this.counts.boundPropagations++;
    bound.refutedBy = reason;
    this.core.propagate(negate(bound.literal), this, bound.isUpper ? Hint.Upper : Hint.Lower);
  }

  /** The open bounds that a limit on `variable` contradicts, and the `old` limit did not. */
  private excludedBy(variable: Variable, isUpper: boolean, limit: Point, old: Point | null): Bound[] {
    const candidates = isUpper ? variable.possibleLowers : variable.possibleUppers;
    const excluded: Bound[] = [];
    const start = countUpTo(candidates, limit);
    for (let i = isUpper ? start : start - 1; i >= 0 && i < candidates.length; i += isUpper ? 1 : -1) {
      const bound = candidates[i];
      if (old !== null && exceeds(old, bound)) break;
      if (this.isOpen(bound) && exceeds(limit, bound)) excluded.push(bound);
    }
    return excluded;
  }

  private propagateEqualities(variable: Variable): void {
    const { possibleUppers, lower, upper } = variable;
    for (let i = countUpTo(possibleUppers, upper!) - 1; i >= 0; i--) {
      const { comparison } = possibleUppers[i];
      if (comparePoints(possibleUppers[i], upper!) !== 0) break;
      if (comparison.op !== Op.Eq || comparePoints(comparison.lower, lower!) !== 0) continue;
      if (!this.isOpen(comparison.upper)) continue;
      this.fixedBy.set(comparison, [lower!, upper!]);
      this.core.propagate(comparison.literal, this, Hint.Equality);
    }
  }

  /**
   * Reads the row as `Σ a * x = 0`, the basic variable included, and takes each term at its greatest (or
   * least). Each term is then limited by the total of the others, if those all have a bound.
   */
  private propagateRow(row: Row, greatest: boolean): void {
    const last = row.variables.length;
    let unbounded = row.basic.bound(!greatest) === null ? last : -1;
    if (unbounded === last && !this.hasOpenBound(row.basic, !greatest)) return;
    for (let i = 0; i < last; i++) {
      if (extreme(row, i, greatest) !== null) continue;
      if (unbounded >= 0) return;
      unbounded = i;
    }
    let total: Point | null = null;
    for (let i = Math.max(unbounded, 0); i <= (unbounded < 0 ? last : unbounded); i++) {
      const variable = variableAt(row, i);
      const coefficient = coefficientAt(row, i);
      const isUpper = coefficient > 0 !== greatest;
      if (!this.hasOpenBound(variable, !isUpper)) continue;
      total ??= extremeTotal(row, greatest);
      this.core.poll(typeof total.value === "number" ? 1 : 4);
      const own = extreme(row, i, greatest);
      const [value, delta] = [div(total.value, coefficient), div(total.delta, coefficient)];
      const limit =
        own === null
          ? { value: neg(value), delta: neg(delta) }
          : { value: sub(own.value, value), delta: sub(own.delta, delta) };
      // Only the sign of an infinitesimal carries over into a proof.
      if (limit.delta !== 0) limit.delta = isUpper ? -1 : 1;
      for (const bound of this.excludedBy(variable, isUpper, limit, variable.bound(isUpper))) {
        this.refute(bound, rowConflict(row, greatest, i, bound));
      }
    }
  }

  /** The excesses along the path add up to that of a limit on the variable. */
  private propagatePath(variable: Variable, isUpper: boolean, path: readonly Bound[]): void {
    let value: Rational = 0;
    for (const bound of path) value = (bound.isUpper === isUpper ? add : sub)(value, bound.value);
    const isStrict = path.some((bound) => bound.delta !== 0);
    const limit = { value, delta: isStrict ? (isUpper ? -1 : 1) : 0 };
    for (const bound of this.excludedBy(variable, isUpper, limit, variable.bound(isUpper))) {
      const bounds = [bound, ...path];
      this.counts.cyclePropagations++;
      this.refute(bound, { bounds, weights: bounds.map(() => 1) });
    }
  }

  /** A quick test that spares the arithmetic for most variables. */
  private hasOpenBound(variable: Variable, isUpper: boolean): boolean {
    const bounds = isUpper ? variable.possibleUppers : variable.possibleLowers;
    if (bounds.length > 8) return !variable.isFixed;
    for (let i = 0; i < bounds.length; i++) if (this.isOpen(bounds[i])) return true;
    return false;
  }
}

const variableAt = (row: Row, i: number): Variable =>
  i < row.variables.length ? row.variables[i] : row.basic;

const coefficientAt = (row: Row, i: number): Integer =>
  i < row.variables.length ? row.coefficients[i] : negInteger(row.scale);

const extreme = (row: Row, i: number, greatest: boolean): Bound | null =>
  i < row.variables.length
    ? row.variables[i].bound(row.coefficients[i] > 0 === greatest)
    : row.basic.bound(!greatest);

function extremeTotal(row: Row, greatest: boolean): Point {
  let value: Rational = 0;
  let delta: Rational = 0;
  for (let i = 0; i <= row.variables.length; i++) {
    const bound = extreme(row, i, greatest);
    if (bound === null) continue;
    value = add(value, mul(coefficientAt(row, i), bound.value));
    if (bound.delta !== 0) delta = add(delta, mul(coefficientAt(row, i), bound.delta));
  }
  return { value, delta };
}

function rowConflict(row: Row, greatest: boolean, index: number, refuted: Bound): Combination {
  const bounds: Bound[] = [];
  const weights: Integer[] = [];
  for (let i = 0; i <= row.variables.length; i++) {
    bounds.push(i === index ? refuted : extreme(row, i, greatest)!);
    weights.push(absInteger(coefficientAt(row, i)));
  }
  return { bounds, weights };
}

/** How many of the ascending `bounds` are at or below `point`. */
function countUpTo(bounds: readonly Bound[], point: Point): number {
  let low = 0;
  for (let high = bounds.length; low < high;) {
    const middle = (low + high) >> 1;
    if (comparePoints(bounds[middle], point) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
