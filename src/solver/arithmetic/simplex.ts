import { heuristics } from "../heuristics.js";
import { clash, type Bound, type Combination } from "./bound.js";
import { isDifference, repairDifference } from "./differences.js";
import { absInteger, add, div, type Integer, mul, ratio, sub, type Rational } from "./rational.js";
import { Row } from "./tableau.js";
import { approximate, comparePoints, evaluate, type Point, type Variable } from "./variable.js";

/** From here on a row's products are no machine numbers, and count as more work. */
const LARGE_SCALE = 2 ** 26;

/** How a variable is chosen to enter the basis. The oldest wins a tie. */
type Pricing = (variable: Variable, coefficient: Integer) => number;

const byAge: Pricing = () => 0;
/** A short column makes a cheap pivot. */
const byColumn: Pricing = ({ rows }) => rows.length;
/** It also has few obstacles, and a steep one needs few steps. */
const bySlope: Pricing = ({ rows }, coefficient) => -Math.abs(Number(coefficient)) / rows.length;

/**
 * The general simplex of Dutertre and de Moura, "A fast linear-arithmetic solver for DPLL(T)". The values always satisfy
 * the rows, and the variables that are not basic are always within their bounds. Backtracking only loosens bounds, so it
 * touches neither.
 */
export class Simplex {
  pivots = 0;
  /** The asserted bounds, oldest first, and the bound that each replaced. */
  readonly trail: Bound[] = [];
  private readonly replaced: (Bound | null)[] = [];
  /** Includes every basic variable that is out of bounds. */
  private readonly suspects: Variable[] = [];
  /** Pivots since the bounds last held or were refuted. */
  private streak = 0;
  private longConflicts = 0;
  /** Since `remember`: the first value of each variable that has moved, and the pivots. */
  private earlier: Map<Variable, Point> | null = null;
  private readonly exchanges: [entered: Variable, left: Variable][] = [];

  constructor(private readonly poll: (work: number) => void) {}

  /** Whether a bound says more than those asserted. */
  tightens(bound: Bound): boolean {
    const old = bound.variable.bound(bound.isUpper);
    return old === null || exceeds(old, bound);
  }

  /** Asserts a bound that `tightens`, unless it contradicts the opposite bound. */
  assert(bound: Bound): Combination | null {
    const { variable, isUpper } = bound;
    const opposite = variable.bound(!isUpper);
    if (opposite !== null && exceeds(opposite, bound)) return clash(opposite, bound);
    if (!variable.inTableau) this.addRow(variable);
    this.trail.push(bound);
    this.replaced.push(variable.bound(isUpper));
    if (isUpper) variable.upper = bound;
    else variable.lower = bound;
    if (variable.row !== null) {
      variable.row.idleUpdates = 0;
      this.suspect(variable);
    } else if (exceeds(variable, bound)) {
      this.shift(variable, sub(bound.value, variable.value), sub(bound.delta, variable.delta));
    }
    return null;
  }

  /** Retracts all but the first `count` bounds. */
  retract(count: number): void {
    while (this.trail.length > count) {
      const { variable, isUpper } = this.trail.pop()!;
      if (isUpper) variable.upper = this.replaced.pop()!;
      else variable.lower = this.replaced.pop()!;
    }
  }

  /**
   * Brings every variable within its bounds, or returns bounds that cannot all hold. It stops after so many `pivots`, and
   * the next call goes on from there.
   */
  check(pivots: number): Combination | null {
    const conflict = this.repairDifferences() ?? this.repairRows(pivots);
    if (conflict !== null || this.isFeasible) this.streak = 0;
    return conflict;
  }

  /**
   * At first each pivot repairs a row, whatever else that breaks, which is quickest on easy problems. On a linear
   * program it wanders. So once it `isCareful`, it keeps to one row, and to the bounds that hold, as the primal
   * simplex does.
   */
  private repairRows(pivots: number): Combination | null {
    const { pivotsBeforeBland } = heuristics.simplex;
    let target: Variable | null = null;
    for (let left = pivots; ; left--, this.streak++) {
      const useBland = this.streak >= pivotsBeforeBland;
      const isCareful = !useBland && this.isCareful;
      if (!isCareful || !target?.row || target.violatedBound === null) target = this.chooseLeaving(useBland);
      if (target === null || left === 0) return null;
      const row = target.row!;
      const violated = target.violatedBound!;
      const index = this.chooseEntering(
        row,
        !violated.isUpper,
        useBland ? byAge : isCareful ? bySlope : byColumn,
      );
      if (index < 0) {
        if (!target.isInteger && row.variables.length > heuristics.simplex.propagatingRow)
          this.longConflicts++;
        return blockingBounds(row, violated);
      }
      const entering = row.variables[index];
      const isUp = row.coefficients[index] > 0 !== violated.isUpper;
      const bound = isCareful ? firstObstacle(entering, isUp, violated) : violated;
      this.moveTo(entering, bound);
      this.poll(2);
      if (bound.variable !== entering) this.exchange(entering, bound.variable.row!);
    }
  }

  /** Moves a variable that is not basic until a bound is met: its own, or that of a row in its column. */
  private moveTo(moving: Variable, bound: Bound): void {
    const { row, value, delta } = bound.variable;
    const rate = row ? ratio(row.coefficients[row.variables.indexOf(moving)], row.scale) : 1;
    this.shift(moving, div(sub(bound.value, value), rate), div(sub(bound.delta, delta), rate));
  }

  private exchange(entering: Variable, row: Row): void {
    const entries = this.pivot(row, row.variables.indexOf(entering));
    this.suspect(entering);
    this.poll(entries >> 6);
  }

  /** Whether it has had so many long conflicts over the reals that it takes the problem for a linear program. */
  get isCareful(): boolean {
    return this.longConflicts >= heuristics.simplex.greedyConflicts;
  }

  get isFeasible(): boolean {
    return this.chooseLeaving(false) === null;
  }

  /** Starts to keep the values that variables have before they move. */
  remember(): void {
    this.earlier = new Map();
  }

  /** The variables that may have moved since. */
  get moved(): Variable[] {
    return [...this.earlier!.keys()];
  }

  /** Stops keeping them. To `restore` them also undoes the pivots, since cuts need the values to be a vertex. */
  forget(restore: boolean): void {
    const earlier = restore ? [...this.earlier!] : [];
    const exchanges = this.exchanges.splice(0).reverse();
    this.earlier = null;
    for (const [entered, left] of restore ? exchanges : []) {
      const index = entered.row?.variables.indexOf(left) ?? -1;
      if (index >= 0) this.poll(this.pivot(entered.row!, index) >> 6);
    }
    for (const [variable, point] of earlier) ({ value: variable.value, delta: variable.delta } = point);
    for (const [slack] of earlier) {
      if (slack.definition !== null)
        ({ value: slack.value, delta: slack.delta } = evaluate(slack.definition));
    }
  }

  /** Adds to the value of a variable that is not basic. */
  shift(variable: Variable, value: Rational, delta: Rational): void {
    if (this.earlier !== null)
      for (const moving of [variable, ...variable.rows.map((row) => row.basic)]) this.keep(moving);
    variable.value = add(variable.value, value);
    variable.delta = add(variable.delta, delta);
    const { rows, slots } = variable;
    for (let i = 0; i < rows.length; i++) {
      const { basic, coefficients, scale } = rows[i];
      const rate = ratio(coefficients[slots[i]], scale);
      basic.value = add(basic.value, mul(rate, value));
      if (delta !== 0) basic.delta = add(basic.delta, mul(rate, delta));
      if (!basic.isFree) this.suspect(basic);
    }
  }

  /** Repairs violated rows for as long as that takes no pivot. */
  private repairDifferences(): Combination | null {
    for (let variable; (variable = this.chooseLeaving(false)) !== null && isDifference(variable.row!);) {
      this.poll(2);
      const outcome = repairDifference(variable.violatedBound!, (moved, value, delta) =>
        this.shift(moved, value, delta),
      );
      if (outcome !== true) return outcome || null;
    }
    return null;
  }

  private keep(variable: Variable): void {
    if (this.earlier?.has(variable) === false)
      this.earlier.set(variable, { value: variable.value, delta: variable.delta });
  }

  private suspect(variable: Variable): void {
    if (variable.suspect) return;
    variable.suspect = true;
    this.suspects.push(variable);
  }

  private addRow(slack: Variable): void {
    const { variables, coefficients } = slack.definition!;
    ({ value: slack.value, delta: slack.delta } = evaluate(slack.definition!));
    this.keep(slack);
    const row = new Row(slack);
    for (let i = 0; i < variables.length; i++) row.append(variables[i], coefficients[i]);
    for (const leaf of variables) if (leaf.row !== null) row.substitute(leaf.slots[0], leaf.row);
  }

  private chooseLeaving(useBland: boolean): Variable | null {
    const { suspects } = this;
    let best: Variable | null = null;
    for (
      let i = suspects.length - 1, seen = 0;
      i >= 0 && (useBland || seen < heuristics.simplex.rowsCompared);
      i--
    ) {
      const variable = suspects[i];
      if (variable.row === null || variable.violatedBound === null) {
        variable.suspect = false;
        suspects[i] = suspects[suspects.length - 1];
        suspects.pop();
        continue;
      }
      seen++;
      const longer =
        best === null || useBland ? 0 : variable.row.variables.length - best.row!.variables.length;
      if (best === null || (longer || variable.id - best.id) < 0) best = variable;
    }
    return best;
  }

  /** The index of the cheapest variable with room to move the basic one, or -1. */
  private chooseEntering({ variables, coefficients }: Row, increase: boolean, costOf: Pricing): number {
    let best = -1;
    let bestCost = Infinity;
    for (let i = 0; i < variables.length; i++) {
      const variable = variables[i];
      const limit = variable.bound(coefficients[i] > 0 === increase);
      if (limit !== null && comparePoints(variable, limit) === 0) continue;
      const cost = costOf(variable, coefficients[i]);
      if (cost < bestCost || (cost === bestCost && variable.id < variables[best].id)) {
        best = i;
        bestCost = cost;
      }
    }
    return best;
  }

  /** Returns how many entries it touched. */
  private pivot(source: Row, index: number): number {
    let entries = 0;
    this.pivots++;
    const { rows, slots } = source.variables[index];
    if (this.earlier !== null) this.exchanges.push([source.variables[index], source.basic]);
    source.solveFor(index);
    source.idleUpdates = 0;
    while (rows.length > 0) {
      const row = rows[rows.length - 1];
      const isIdle = row.basic.definition !== null && row.basic.isFree;
      if (isIdle && ++row.idleUpdates > heuristics.simplex.idleUpdates) row.dissolve();
      else row.substitute(slots[slots.length - 1], source);
      entries += (row.variables.length + source.variables.length) * (row.scale < LARGE_SCALE ? 1 : 32);
    }
    return entries;
  }
}

/** Whether `point` lies on the wrong side of `bound`. */
export const exceeds = (point: Point, bound: Bound): boolean =>
  comparePoints(point, bound) === (bound.isUpper ? 1 : -1);

/** The ratio test: of the bounds that hold, and the `goal`, the first that is met as a variable moves. */
function firstObstacle(moving: Variable, isUp: boolean, goal: Bound): Bound {
  const { rows, slots } = moving;
  const own = moving.bound(isUp);
  let first = own ?? goal;
  let least = own ? Math.abs(approximate(own) - approximate(moving)) : Infinity;
  for (let i = 0; i < rows.length; i++) {
    const { basic, coefficients, scale } = rows[i];
    const coefficient = coefficients[slots[i]];
    const bound = basic === goal.variable ? goal : basic.bound(coefficient > 0 === isUp);
    if (bound === null || (bound !== goal && exceeds(basic, bound))) continue;
    const step = Math.abs(((approximate(bound) - approximate(basic)) * Number(scale)) / Number(coefficient));
    if (step < least || (step === least && bound === goal)) [first, least] = [bound, step];
  }
  return first;
}

function blockingBounds({ variables, coefficients, scale }: Row, violated: Bound): Combination {
  const bounds = variables.map((variable, i) => variable.bound(coefficients[i] > 0 !== violated.isUpper)!);
  const weights = coefficients.map(absInteger);
  bounds.push(violated);
  weights.push(scale);
  return { bounds, weights };
}
