import type { Deadline } from "../../../deadline.js";
import { heuristics } from "../../../heuristics.js";
import type { Attempt } from "./decider.js";

/** Shares the work of one check between attempts to decide a system and the lemmas that linearize it. */
export class Pacing {
  /** All that the attempts have cost, and the part of it that led to nothing. */
  spent = 0;
  private wasted = 0;
  /** The next attempt waits until the lemmas have had this much. */
  private due = heuristics.systems.lead;
  private allowance = heuristics.systems.firstAttempt;

  constructor(private readonly mostWasted: number) {}

  /** Makes an attempt if it is due, after the `rival` work. With `Infinity`, it goes on for as long as that may help. */
  turn(deadline: Deadline, rival: number, attempt: (work: number) => Attempt): Attempt {
    const { growth, successWeight } = heuristics.systems;
    let result: Attempt = "spent";
    while (result === "spent" && rival >= this.due && this.wasted < this.mostWasted) {
      const before = deadline.work;
      result = attempt(Math.min(this.allowance, this.mostWasted - this.wasted));
      const cost = deadline.work - before;
      this.spent += cost;
      if (result === "progress" || result === "needless") this.due += successWeight * cost;
      else {
        this.wasted += cost;
        this.due = Math.max(this.due + cost, 1.5 * this.due, rival < Infinity ? rival + cost : 0);
      }
      if (result === "spent") this.allowance *= growth;
    }
    return result;
  }
}
