import { REAL } from "../../../../checker/kernel/sorts.js";
import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import type { Core, Setting } from "../../../theory.js";
import { isRational } from "../../algebraic/field.js";
import { isInteger } from "../../rational.js";
import type { Simplex } from "../../simplex.js";
import { Trial } from "../../trial.js";
import { type Attempt, Decider, type Surroundings } from "./decider.js";
import { Pacing } from "./pacing.js";

/** About what the lemmas spend on multiplying out one product, which they do for all at once. */
const EXPANSION_WORK = 50;

/** What the turns need of the rest of arithmetic. */
export interface Linearization extends Omit<Surroundings, "isModel"> {
  readonly simplex: Simplex;
  /** The products whose values are not those of their factors. */
  wrongAmong(products: readonly Term[]): Term[];
}

/** When a search attempts its system of comparisons, and what it does with a solution that is no model. */
export class SystemTurns {
  readonly decider: Decider;
  attempts = 0;
  /** The comparisons of this final check have a solution, so that only an instance of a quantifier can refute them. */
  awaitsInstances = false;
  private readonly isGround: boolean;
  private pacing?: Pacing;

  /** A search without a `setting` serves another, and has no models of its own. */
  constructor(
    private readonly core: Core,
    private readonly linear: Linearization,
    private readonly setting?: Setting,
  ) {
    this.isGround = setting !== undefined && !setting.strategy;
    const isModel = (): boolean =>
      (this.isGround ? setting?.isModel?.(Infinity) : setting?.isEarlyModel?.()) ?? false;
    this.decider = new Decider(core, { ...linear, isModel });
  }

  /** Turns to another check. */
  begin(): void {
    this.pacing = undefined;
    this.decider.begin();
  }

  /** Makes an attempt if one is due after so much work on lemmas. Returns whether the search has more to do. */
  take(products: readonly Term[], lemmaWork: number): boolean {
    const { core, decider } = this;
    const isReal = products.some((product) => core.terms.sort(product) === REAL);
    const pacing = (this.pacing ??= this.firstTurn(isReal));
    const attempt = (allowance: number): Attempt => {
      const wrong = this.linear.wrongAmong(products);
      if (wrong.length === 0) return "needless";
      this.attempts++;
      const result = decider.attempt(wrong, allowance);
      this.awaitsInstances =
        result === "solved" && isReal && !!this.setting?.strategy && decider.isSelfContained;
      return this.awaitsInstances ? "needless" : result;
    };
    this.awaitsInstances = false;
    // Verifiers multiply integers, and most of the work on their queries has nothing to do with that.
    const rival = isReal
      ? Math.max(lemmaWork, pacing.otherWork, EXPANSION_WORK * products.length)
      : lemmaWork;
    return pacing.turn(rival, attempt) === "progress";
  }

  /** Moves the simplex to the last solution, if that is rational and the bounds allow it. */
  adoptSolution(products: readonly Term[]): boolean {
    const { core, decider, linear } = this;
    const solution = decider.latest;
    if (!solution) return false;
    const parts = products.flatMap((product) => [product, ...core.terms.args(product)]);
    const leaves = [...new Set(parts.flatMap((part) => linear.sums.of(part).variables))];
    const values = leaves.map((leaf) => solution(leaf.term));
    core.poll(10 * leaves.length);
    const pin = (trial: Trial): boolean =>
      values.every(isRational) &&
      leaves.every((leaf, i) => !leaf.isInteger || isInteger(values[i])) &&
      trial.suppose(leaves.flatMap((leaf, i) => trial.equation(leaf, values[i]))) &&
      trial.makeWhole() &&
      linear.wrongAmong(products).length === 0;
    if (Trial.run(linear.sums, linear.simplex, pin)) return true;
    decider.latest = undefined;
    return false;
  }

  private firstTurn(isReal: boolean): Pacing {
    const { work, integerWork, briefWork, share, integerShare } = heuristics.systems;
    const { setting, isGround } = this;
    if (isGround) this.decider.markQuery();
    const isBrief = !setting || setting.isHurried?.() || !(isReal || isGround);
    const mostWasted = isBrief ? briefWork : isReal ? work : integerWork;
    return new Pacing(this.core.deadline, mostWasted, isReal ? share : integerShare);
  }
}
