import { heuristics } from "../../../heuristics.js";
import type { Deadline } from "../../../deadline.js";
import type { Attempt } from "./decider.js";

/** Shares the work of one check between attempts to decide a system and the lemmas that linearize it. */
export class Pacing {
  private readonly firstWork: number;
  /** All that the attempts have cost, and the part of it that led to nothing. */
  private spent = 0;
  private wasted = 0;
  /** The next attempt waits until the lemmas have had this much. */
  private due = heuristics.systems.lead;
  private allowance: number;

  constructor(
    private readonly deadline: Deadline,
    private readonly mostWasted: number,
    /** Of attempts that lead to nothing, against a share of 1 for the lemmas. */
    private readonly share: number,
  ) {
    this.firstWork = deadline.work;
    this.allowance = Math.ceil((share / heuristics.systems.share) * heuristics.systems.firstAttempt);
  }

  /** All work since this was made, but for the attempts. */
  get otherWork(): number {
    return this.deadline.work - this.firstWork - this.spent;
  }

  /** Makes an attempt if one is due after the `rival` work. With `Infinity`, it goes on for as long as that may help. */
  turn(rival: number, attempt: (work: number) => Attempt): Attempt | undefined {
    const { deadline } = this;
    const { growth, successWeight } = heuristics.systems;
    let result: Attempt | undefined;
    while ((result ?? "spent") === "spent" && rival >= this.due && this.wasted < this.mostWasted) {
      const before = deadline.work;
      result = attempt(Math.min(this.allowance, Math.ceil((this.mostWasted - this.wasted) / 2)));
      const cost = deadline.work - before;
      this.spent += cost;
      if (result === "progress" || result === "needless") this.due += successWeight * cost;
      else {
        this.wasted += cost;
        this.due = Math.max(
          (result === "hopeless" ? growth : 1.5) * this.due,
          Math.min(rival, this.due + cost) + cost / this.share,
        );
      }
      if (result === "spent") this.allowance *= growth;
    }
    return result;
  }
}
