import { Op } from "../../checker/kernel/symbols.js";
import { TRUE_LITERAL } from "../sat/literal.js";
import { type Bound, Comparison } from "./bound.js";
import { ceil, floor, type Rational, round } from "./rational.js";
import type { Simplex } from "./simplex.js";
import type { Sums } from "./sums.js";
import type { Variable } from "./variable.js";
import { heuristics } from "../heuristics.js";

/** Looks for better values under bounds that the search knows nothing of. It leaves no bound behind. */
export class Trial {
  private constructor(
    readonly sums: Sums,
    private readonly simplex: Simplex,
    private readonly asserted = simplex.trail.length,
  ) {}

  /** The simplex keeps its new values if `body` returns true, and has the old ones otherwise. */
  static run(sums: Sums, simplex: Simplex, body: (trial: Trial) => boolean): boolean {
    const trial = new Trial(sums, simplex);
    simplex.remember();
    const isKept = body(trial);
    trial.withdraw();
    simplex.forget(!isKept);
    return isKept;
  }

  /** Takes back all that was supposed. The values stay. */
  withdraw(): void {
    this.simplex.retract(this.asserted);
  }

  /** Adds the bounds if all can be met within so many pivots, and returns whether it did. */
  suppose(bounds: readonly Bound[], pivots = 50): boolean {
    const { simplex } = this;
    const count = simplex.trail.length;
    const isMet =
      bounds.every((bound) => !simplex.tightens(bound) || simplex.assert(bound) === null) &&
      simplex.check(pivots) === null &&
      simplex.isFeasible;
    if (!isMet) simplex.retract(count);
    return isMet;
  }

  /** The bounds for `leaf = factor * other`, or for `leaf = factor`. */
  equation(leaf: Variable, factor: Rational, other?: Variable): Bound[] {
    const { sums } = this;
    const sort = sums.terms.sort(leaf.term);
    const value = other
      ? sums.termOf({ variables: [other], coefficients: [factor], constant: 0 }, sort)
      : sums.number(factor, sort);
    const { lower, upper } = new Comparison(sums, TRUE_LITERAL, Op.Eq, leaf.term, value);
    return [lower, upper];
  }

  /** Fixes the integers that the trial has made fractional, one by one. Returns whether all are whole. */
  makeWhole(): boolean {
    for (let count = 0; count < heuristics.integers.roundings; count++) {
      const leaf = this.simplex.moved.find(
        (each) => each.term !== 0 && each.isInteger && !each.hasIntegerValue,
      );
      if (!leaf) return true;
      const choices = [round(leaf.value), floor(leaf.value), ceil(leaf.value)];
      if (![...new Set(choices)].some((value) => this.suppose(this.equation(leaf, value)))) return false;
    }
    return false;
  }
}
