import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { NO_NODE } from "../equality/view.js";
import { withSign } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { literalsOf, type Combination } from "./bound.js";
import { gomoryCut } from "./cuts.js";
import { rowObstacle, systemObstacle } from "./diophantine.js";
import { isHarmless, Random, roundingMoves } from "./freedom.js";
import { rounded, type Prover } from "./prover.js";
import { abs, compare, content, floor, isInteger, ratio, sign, sub } from "./rational.js";
import type { Integer } from "./rational.js";
import type { Simplex } from "./simplex.js";
import { divideSum, SumBuilder, type Sums } from "./sums.js";
import { evaluate, leavesOf, type Variable, type Weighted } from "./variable.js";

/** One round in so many tries something stronger than a branch on a leaf. */
const CUT_PERIOD = 4;
/** Sums with larger coefficients slow the simplex more than they help. */
const MAX_COEFFICIENT = 1e6;

/** Drives the solution of the relaxation toward whole numbers. */
export class Integers {
  readonly counts = { branches: 0, cuts: 0, divisibilityConflicts: 0 };
  private rounds = 0;
  private readonly poll = (): void => this.core.poll();
  private readonly random = new Random();

  constructor(
    private readonly core: Core,
    private readonly sums: Sums,
    private readonly simplex: Simplex,
    private readonly prover: Prover,
  ) {}

  /** Returns false if every active integer has a whole value, and otherwise gives the search more to do. */
  check(): boolean {
    for (const leaf of this.fractionalLeaves()) this.patch(leaf);
    const fractional = this.fractionalLeaves();
    if (fractional.length === 0) return false;
    if (fractional.some((leaf) => this.refute(rowObstacle(leaf.row!)))) return true;

    const round = ++this.rounds;
    if (round % CUT_PERIOD === 0) {
      if (this.refute(systemObstacle(this.tightVariables(fractional, true), this.poll))) return true;
      if (round % (2 * CUT_PERIOD) === 0 && this.branchAcrossFace(fractional)) return true;
      if (this.cut(fractional)) return true;
    }
    this.branch({ variables: [this.chooseBranch(fractional)], coefficients: [1] });
    return true;
  }

  private fractionalLeaves(): Variable[] {
    return this.sums.leaves.filter(
      (leaf) => leaf.isInteger && !leaf.hasIntegerValue && this.core.graph.find(leaf.term) !== NO_NODE,
    );
  }

  /** The variables that sit on a bound and share leaves, step by step, with `seeds`. Oldest bound first. */
  private tightVariables(seeds: readonly Variable[], mustBeFixed: boolean): Variable[] {
    const tight = this.simplex.trail
      .filter((bound) => bound === bound.variable.tightBound && (!mustBeFixed || bound.variable.isFixed))
      .map((bound) => bound.variable);
    const users = new Map<Variable, Variable[]>();
    for (const variable of tight) {
      for (const leaf of leavesOf(variable).variables) {
        if (!users.has(leaf)) users.set(leaf, []);
        users.get(leaf)!.push(variable);
      }
    }
    const reached = new Set(seeds);
    const connected = new Set<Variable>();
    for (const leaf of reached) {
      for (const user of users.get(leaf) ?? []) {
        if (!connected.has(user)) for (const other of leavesOf(user).variables) reached.add(other);
        connected.add(user);
      }
    }
    return tight.filter((variable) => connected.has(variable));
  }

  /** Makes `leaf` whole by a move of one variable of its row, if that spoils nothing. */
  private patch(leaf: Variable): void {
    const { variables, coefficients, scale } = leaf.row!;
    if (leaf.delta !== 0 || leaf.hasIntegerValue) return;
    this.core.poll();
    for (const [i, variable] of variables.entries()) {
      if (variable.isFixed) continue;
      const rate = ratio(coefficients[i], scale);
      const move = roundingMoves(leaf.value, rate, variable.isInteger).find((move) =>
        isHarmless(variable, move),
      );
      if (move !== undefined) return this.simplex.shift(variable, move, 0);
    }
  }

  /** Raises the conflict of an obstacle whose variables are fixed. */
  private refute(obstacle: Weighted | null): boolean {
    if (obstacle === null) return false;
    const { variables, coefficients } = obstacle;
    const side = (isUpper: boolean): Combination => ({
      bounds: variables.map((variable, i) => variable.bound(sign(coefficients[i]) > 0 === isUpper)!),
      weights: coefficients.map(abs),
    });
    const [below, above] = [side(true), side(false)];
    this.counts.divisibilityConflicts++;
    this.core.conflict(
      literalsOf([...below.bounds, ...above.bounds]),
      this.prover.divisibility(below, above),
    );
    return true;
  }

  /** If the tight bounds meet in no integer point, a branch on their obstacle leaves that whole face behind. */
  private branchAcrossFace(fractional: readonly Variable[]): boolean {
    const obstacle = systemObstacle(this.tightVariables(fractional, false), this.poll);
    if (obstacle === null) return false;
    const sum = new SumBuilder().addWeighted(obstacle, 1).build();
    const primitive = divideSum(sum, content(sum.coefficients));
    if (!isModest(primitive)) return false;
    this.branch(primitive);
    return true;
  }

  private cut(fractional: readonly Variable[]): boolean {
    const { core, sums } = this;
    const start = this.random.below(fractional.length);
    for (let i = 0; i < Math.min(fractional.length, 8); i++) {
      const cut = gomoryCut(fractional[(start + i) % fractional.length].row!);
      if (cut === null) continue;
      const sum = rounded(cut.sum);
      if (!isModest(sum)) continue;
      const conclusion = sums.terms.make(Op.Le, sums.integerTerm(sum, sum.constant), sums.number(0, INT));
      const premises = literalsOf([...cut.near.bounds, ...cut.far.bounds]);
      core.lemma(premises, conclusion, this.prover.cut(cut), { scoped: true });
      this.counts.cuts++;
      return true;
    }
    return false;
  }

  /** Prefers the narrowest range, since branches on it soon run out. */
  private chooseBranch(fractional: readonly Variable[]): Variable {
    const width = ({ lower, upper }: Variable): Integer =>
      lower === null || upper === null ? Infinity : (sub(upper.value, lower.value) as Integer);
    const least = fractional.map(width).reduce((a, b) => (a < b ? a : b));
    const candidates = least > 1024 ? fractional : fractional.filter((leaf) => width(leaf) === least);
    return candidates[this.random.below(candidates.length)];
  }

  /** Splits on a sum of integers whose value is fractional, and tries the side toward zero first. */
  private branch(sum: Weighted): void {
    const { core, sums } = this;
    const { value, delta } = evaluate(sum);
    const below = isInteger(value) && sign(delta) < 0 ? sub(value, 1) : floor(value);
    const atom = sums.terms.make(Op.Le, sums.integerTerm(sum), sums.number(below, INT));
    core.split(withSign(core.literal(atom), sign(below) >= 0));
    this.counts.branches++;
  }
}

const isModest = ({ coefficients }: Weighted): boolean =>
  coefficients.every((coefficient) => compare(abs(coefficient), MAX_COEFFICIENT) <= 0);
