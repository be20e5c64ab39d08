import { TrailedStack } from "../backtrack/containers.js";
import type { Trail } from "../backtrack/trail.js";
import type { Proposal } from "./instances.js";

/** The matches of this branch that were too costly to instantiate at once: a queue for each cost. */
export class Backlog {
  private readonly queues: Proposal[][] = [];
  /** How many of each queue have been taken. */
  private readonly taken: number[] = [];
  /** A cost for each proposal that was added, and a complemented cost for each that was taken. */
  private readonly changes: TrailedStack<number>;
  /** No queue before this one has anything left. */
  private lowest = 0;

  constructor(trail: Trail) {
    this.changes = new TrailedStack(trail, (change) => this.undo(change));
  }

  add(proposal: Proposal, cost: number): void {
    while (this.queues.length <= cost) {
      this.queues.push([]);
      this.taken.push(0);
    }
    this.queues[cost].push(proposal);
    this.changes.push(cost);
    this.lowest = Math.min(this.lowest, cost);
  }

  /** The least cost of what is left, or infinity. */
  get leastCost(): number {
    const { queues, taken } = this;
    while (this.lowest < queues.length && taken[this.lowest] === queues[this.lowest].length) this.lowest++;
    return this.lowest < queues.length ? this.lowest : Infinity;
  }

  /** The oldest of the cheapest. There must be one. */
  take(): Proposal {
    const cost = this.leastCost;
    this.changes.push(~cost);
    return this.queues[cost][this.taken[cost]++];
  }

  private undo(change: number): void {
    if (change >= 0) return void this.queues[change].pop();
    this.taken[~change]--;
    this.lowest = Math.min(this.lowest, ~change);
  }
}
