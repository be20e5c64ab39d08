import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { ENode } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import type { LemmaCache } from "../lemmas.js";
import { addTo } from "../multimap.js";
import { withSign } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { type Combination, literalsOf } from "./bound.js";
import { roundInCube } from "./cube.js";
import { gomoryCut } from "./cuts.js";
import { rowObstacle, type Stride, strides, systemObstacle } from "./diophantine.js";
import { isHarmless, Random, roundingMoves } from "./freedom.js";
import { type LinearProver, rounded } from "./prover.js";
import {
  abs,
  add,
  ceil,
  compare,
  content,
  div,
  floor,
  type Integer,
  isInteger,
  mul,
  ratio,
  type Rational,
  sign,
  sub,
} from "./rational.js";
import type { Simplex } from "./simplex.js";
import { divideSum, SumBuilder, type Sums } from "./sums.js";
import { Trial } from "./trial.js";
import { evaluate, leavesOf, type Variable, type Weighted } from "./variable.js";

/** Drives the solution of the relaxation toward whole numbers, by branch and cut. */
export class IntegerSolver {
  readonly counts = { branches: 0, cuts: 0, divisibilityConflicts: 0, tightenings: 0, cubes: 0 };
  private rounds = 0;
  /** The equations are solved in every round for as long as that pays. */
  private nextSolving = 0;
  private solvingGap = 1;
  private nextCube = 2;
  private cubeGap = heuristics.integers.cutPeriod;
  private readonly poll = (work: number): void => this.core.poll(work);
  private readonly random = new Random();

  constructor(
    private readonly core: Core,
    private readonly sums: Sums,
    private readonly simplex: Simplex,
    private readonly prover: LinearProver,
    private readonly lemmas: LemmaCache,
  ) {}

  /** Returns false if every active integer has a whole value, and otherwise gives the search more to do. */
  check(nodes: readonly ENode[]): boolean {
    const candidates = this.fractionalLeaves(nodes);
    for (const leaf of candidates) this.patch(leaf);
    const fractional = candidates.filter((leaf) => !leaf.hasIntegerValue);
    if (fractional.length === 0) return false;
    if (fractional.some((leaf) => leaf.row !== null && this.refute(rowObstacle(leaf.row)))) return true;

    const { cutPeriod } = heuristics.integers;
    const round = ++this.rounds;
    if (round >= this.nextCube && this.tryCube(fractional)) return false;
    if (round >= this.nextSolving) {
      const isSolved = this.solveEquations(fractional);
      this.solvingGap = isSolved ? 1 : Math.min(this.solvingGap + 1, cutPeriod);
      this.nextSolving = round + this.solvingGap;
      if (isSolved) return true;
    }
    if (round % cutPeriod === 0) {
      if (round % (2 * cutPeriod) === 0 && this.branchAcrossFace(fractional)) return true;
      if (this.cut(fractional)) return true;
    }
    if (round % (2 * cutPeriod) === 6 && this.fixNarrowest(fractional)) return true;
    this.branch({ variables: [this.chooseBranch(fractional)], coefficients: [1] });
    return true;
  }

  private fractionalLeaves(nodes: readonly ENode[]): Variable[] {
    const fractional: Variable[] = [];
    for (const node of nodes) {
      const leaf = this.sums.knownLeaf(this.core.graph.term(node));
      if (leaf?.isInteger && !leaf.hasIntegerValue) fractional.push(leaf);
    }
    return fractional.sort((a, b) => a.id - b.id);
  }

  /** The test is dear and mostly fails, so each failure doubles the wait for the next. */
  private tryCube(fractional: readonly Variable[]): boolean {
    const { sums, simplex } = this;
    const { connected, leaves } = connectedTo(fractional, this.boundedVariables());
    const isFlat = connected.some(isEquation);
    const fits = !isFlat && Trial.run(sums, simplex, (trial) => roundInCube(trial, connected, leaves));
    this.cubeGap = fits ? heuristics.integers.cutPeriod : 2 * this.cubeGap;
    this.nextCube = this.rounds + this.cubeGap;
    if (fits) this.counts.cubes++;
    return fits;
  }

  private boundedVariables(): Variable[] {
    return [...new Set(this.simplex.trail.map((bound) => bound.variable))];
  }

  /** Refutes the equations around the fractional leaves, or else rounds the bounds that they leave no solution on. */
  private solveEquations(fractional: readonly Variable[]): boolean {
    const bounded = this.boundedVariables();
    const { connected: fixed, leaves } = connectedTo(
      fractional,
      bounded.filter((variable) => variable.isFixed),
    );
    if (fixed.length === 0) return false;
    const others = bounded.filter(
      (variable) =>
        variable.isInteger &&
        !variable.isFixed &&
        leavesOf(variable).variables.some((leaf) => leaves.has(leaf)),
    );
    const solution = strides(fixed, others, this.poll);
    if (this.refute(solution.obstacle)) return true;
    const tightened = solution.strides.flatMap((stride) =>
      [true, false].filter((isUpper) => this.tighten(stride, isUpper)),
    );
    this.counts.tightenings += tightened.length;
    return tightened.length > 0;
  }

  /** Moves a bound inward, to the nearest value that the stride allows. Returns whether it had to move. */
  private tighten({ variable, modulus, rest }: Stride, isUpper: boolean): boolean {
    const { sums } = this;
    const bound = variable.bound(isUpper);
    if (bound === null) return false;
    const offset = evaluate(rest).value;
    const steps = div(sub(bound.value, offset), modulus);
    const exact = add(mul(isUpper ? floor(steps) : ceil(steps), modulus), offset);
    const limit = isUpper ? floor(exact) : ceil(exact);
    if (limit === bound.value) return false;
    const [same, opposite] = [pinned(rest, isUpper), pinned(rest, !isUpper)];
    const multiple = { bounds: [bound, ...opposite.bounds], weights: [1, ...opposite.weights] };
    const conclusion = sums.terms.make(
      isUpper ? Op.Le : Op.Ge,
      sums.integerTerm(leavesOf(variable)),
      sums.number(limit, INT),
    );
    const premises = [...new Set(literalsOf([...multiple.bounds, ...same.bounds]))];
    return this.lemmas.require(conclusion, this.prover.tightening(conclusion, multiple, same), premises);
  }

  /** Makes `leaf` whole by a move of one variable of its row, if that spoils nothing. */
  private patch(leaf: Variable): void {
    if (leaf.row === null || leaf.delta !== 0 || leaf.hasIntegerValue) return;
    const { variables, coefficients, scale } = leaf.row;
    // With such denominators, a move that makes one value whole is too long to spare the others.
    if (typeof scale === "bigint" && variables.length > heuristics.integers.shortRow) return;
    this.core.poll(variables.length);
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
    const [below, above] = [pinned(obstacle, true), pinned(obstacle, false)];
    this.counts.divisibilityConflicts++;
    this.core.conflict(
      literalsOf([...below.bounds, ...above.bounds]),
      this.prover.divisibility(below, above),
    );
    return true;
  }

  /** If the tight bounds meet in no integer point, a branch on their obstacle leaves that whole face behind. */
  private branchAcrossFace(fractional: readonly Variable[]): boolean {
    const tight = this.simplex.trail
      .filter((bound) => bound === bound.variable.tightBound)
      .map((bound) => bound.variable);
    const obstacle = systemObstacle(connectedTo(fractional, tight).connected, this.poll);
    if (obstacle === null) return false;
    const sum = new SumBuilder().addWeighted(obstacle, 1).build();
    const primitive = divideSum(sum, content(sum.coefficients));
    if (!isModest(primitive) && !this.isLikeGiven(primitive)) return false;
    this.branch(primitive);
    return true;
  }

  private cut(fractional: readonly Variable[]): boolean {
    const { core, sums } = this;
    const start = this.random.below(fractional.length);
    for (let i = 0; i < Math.min(fractional.length, 8); i++) {
      const { row } = fractional[(start + i) % fractional.length];
      const cut = row && gomoryCut(row);
      if (cut === null) continue;
      const sum = rounded(cut.sum);
      if (!isModest(sum) && !this.isLikeGiven(sum)) continue;
      const conclusion = sums.terms.make(Op.Le, sums.integerTerm(sum, sum.constant), sums.number(0, INT));
      const premises = literalsOf([...cut.near.bounds, ...cut.far.bounds]);
      core.lemma(premises, conclusion, this.prover.cut(cut), { scoped: true });
      this.counts.cuts++;
      return true;
    }
    return false;
  }

  /** With a large modulus, the sums that help have large coefficients too. Short ones are let through. */
  private isLikeGiven(sum: Weighted): boolean {
    const size = largest(sum);
    return (
      sum.variables.length <= heuristics.integers.shortSum &&
      this.simplex.trail.some(
        ({ variable }) => variable.isFixed && compare(size, mul(largest(leavesOf(variable)), 256)) <= 0,
      )
    );
  }

  /** Halves the shortest range around the fractional leaves. What ends up fixed gives the equations more to go on. */
  private fixNarrowest(fractional: readonly Variable[]): boolean {
    const { core, sums } = this;
    const { connected } = connectedTo(fractional, this.boundedVariables());
    const narrow = connected.filter(
      (variable) =>
        variable.isInteger && !variable.isFixed && widthOf(variable) <= heuristics.integers.narrowRange,
    );
    if (narrow.length === 0 || !connected.some(isEquation)) return false;
    const variable = narrow.reduce((a, b) => (widthOf(b) < widthOf(a) ? b : a));
    const middle = floor(div(add(variable.lower!.value, variable.upper!.value), 2));
    const atom = sums.terms.make(Op.Le, sums.integerTerm(leavesOf(variable)), sums.number(middle, INT));
    core.split(withSign(core.literal(atom), compare(variable.value, middle) <= 0));
    this.counts.branches++;
    return true;
  }

  /** Prefers the narrowest range, since branches on it soon run out. */
  private chooseBranch(fractional: readonly Variable[]): Variable {
    const least = fractional.map(widthOf).reduce((a, b) => (a < b ? a : b));
    const candidates =
      least > heuristics.integers.narrowRange
        ? fractional
        : fractional.filter((leaf) => widthOf(leaf) === least);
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

/** The bounds that put a sum of fixed variables at most (or at least) at its value. */
const pinned = ({ variables, coefficients }: Weighted, isUpper: boolean): Combination => ({
  bounds: variables.map((variable, i) => variable.bound(sign(coefficients[i]) > 0 === isUpper)!),
  weights: coefficients.map(abs),
});

/** Those of the `variables` that share leaves, step by step, with the `seeds`, in their order; and all their leaves. */
function connectedTo(
  seeds: readonly Variable[],
  variables: readonly Variable[],
): { connected: Variable[]; leaves: Set<Variable> } {
  const users = new Map<Variable, Variable[]>();
  for (const variable of variables) {
    for (const leaf of leavesOf(variable).variables) addTo(users, leaf, variable);
  }
  const leaves = new Set(seeds);
  const connected = new Set<Variable>();
  for (const leaf of leaves) {
    for (const user of users.get(leaf) ?? []) {
      if (!connected.has(user)) for (const other of leavesOf(user).variables) leaves.add(other);
      connected.add(user);
    }
  }
  return { connected: variables.filter((variable) => connected.has(variable)), leaves };
}

const isEquation = (variable: Variable): boolean => variable.isFixed && variable.definition !== null;

const widthOf = ({ lower, upper }: Variable): Integer =>
  lower === null || upper === null ? Infinity : (sub(upper.value, lower.value) as Integer);

const largest = ({ coefficients }: Weighted): Rational =>
  coefficients.map(abs).reduce((a, b) => (compare(a, b) < 0 ? b : a), 0);

const isModest = (sum: Weighted): boolean => compare(largest(sum), heuristics.integers.coefficient) <= 0;
