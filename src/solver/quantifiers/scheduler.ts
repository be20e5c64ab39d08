import { Backlog } from "./backlog.js";
import type { Evaluator } from "./evaluator.js";
import { Flood, type Instances, type Proposal } from "./instances.js";
import type { Strategy } from "../portfolio/strategies.js";
import type { Trigger } from "./triggers.js";
import { heuristics } from "../heuristics.js";

/** Decides when each match becomes an instance: at once if it is cheap or has helped before, and otherwise in order of cost. */
export class Scheduler {
  matches = 0;
  private readonly backlog = new Backlog();
  /** The quantifier of each match on this branch, and how many each quantifier has. */
  private readonly trail: number[] = [];
  private readonly usage: number[] = [];
  private readonly frames: number[] = [];

  constructor(
    private readonly strategy: Strategy,
    private readonly instances: Instances,
    private readonly evaluator: Evaluator,
    private readonly poll: () => void,
  ) {}

  /** Of the matches that wait, or infinity. */
  get leastCost(): number {
    return this.backlog.leastCost;
  }

  propose(proposal: Proposal, { origin }: Trigger): void {
    const { strategy, usage } = this;
    const { id } = proposal.quantifier;
    while (usage.length <= id) usage.push(0);
    const doublings = 32 - Math.clz32(usage[id]++ / strategy.allowance);
    const cost = proposal.depth + strategy.surcharges[origin] + doublings;
    this.matches++;
    if (this.trail.push(id) > heuristics.instances.matches)
      throw new Flood(`${heuristics.instances.matches} matches on one branch`);
    if (cost <= strategy.eagerCost || this.instances.hasHelped(proposal)) this.instantiate(proposal);
    else this.backlog.add(proposal, cost);
  }

  /** Instantiates a batch of the cheapest waiting matches that are any use. Returns whether there were any. */
  release(): boolean {
    const { backlog, strategy } = this;
    let added = 0;
    while (added === 0 && backlog.leastCost < Infinity) {
      const cost = backlog.leastCost;
      while (added < strategy.batch && backlog.leastCost === cost)
        if (this.instantiate(backlog.take())) added++;
    }
    return added > 0;
  }

  push(): void {
    this.frames.push(this.trail.length);
    this.backlog.push();
  }

  backtrack(level: number): void {
    const { trail, frames } = this;
    while (trail.length > frames[level]) this.usage[trail.pop()!]--;
    frames.length = level;
    this.backlog.backtrack(level);
  }

  private instantiate(proposal: Proposal): boolean {
    const { instances } = this;
    this.poll();
    const { quantifier, values } = proposal;
    if (instances.has(quantifier, values) || this.evaluator.evaluate(quantifier, values) > 0) return false;
    instances.add(proposal);
    return true;
  }
}
