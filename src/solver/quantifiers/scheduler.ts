import { TrailedStack } from "../backtrack/containers.js";
import { heuristics } from "../heuristics.js";
import type { Strategy } from "../portfolio/strategies.js";
import type { Core } from "../theory.js";
import { Backlog } from "./backlog.js";
import type { InstanceEvaluator } from "./evaluator.js";
import { instanceLimit, type Instances, type Proposal } from "./instances.js";
import type { Quantifier } from "./quantifier.js";
import { breedsSums, type Trigger } from "./triggers.js";

/** Decides when each match becomes an instance: at once if it is cheap or has helped before, and otherwise in order of cost. */
export class Scheduler {
  matches = 0;
  private readonly backlog: Backlog;
  /** The quantifier of each match on this branch, and how many each quantifier has. */
  private readonly onBranch: TrailedStack<number>;
  private readonly usage: number[] = [];
  private readonly breeding = new Map<Trigger, boolean>();

  constructor(
    private readonly core: Core,
    private readonly strategy: Strategy,
    private readonly instances: Instances,
    private readonly evaluator: InstanceEvaluator,
  ) {
    this.backlog = new Backlog(core.trail);
    this.onBranch = new TrailedStack(core.trail, (id) => this.usage[id]--);
  }

  /** Of the matches that wait, or infinity. */
  get leastCost(): number {
    return this.backlog.leastCost;
  }

  propose(proposal: Proposal, trigger: Trigger): void {
    const { origin } = trigger;
    const { usage } = this;
    const tuning = heuristics[this.strategy.name];
    const { id } = proposal.quantifier;
    while (usage.length <= id) usage.push(0);
    const doublings = 32 - Math.clz32(usage[id] / this.allowance(proposal.quantifier, trigger, usage[id]++));
    const surcharge = origin === "written" ? 0 : tuning.inferred + Number(origin === "reserve");
    const cost = proposal.generation + surcharge + doublings;
    this.matches++;
    if (this.onBranch.push(id) > heuristics.instances.matches)
      throw instanceLimit(`${heuristics.instances.matches} matches on one branch`);
    if (cost <= tuning.cost || this.instances.hasHelped(proposal)) this.instantiate(proposal);
    else this.backlog.add(proposal, cost);
  }

  /** Instantiates a batch of the cheapest waiting matches that are any use, and cost less than `horizon`. Returns whether there were any. */
  release(horizon: number): boolean {
    const { backlog } = this;
    const { batch } = heuristics[this.strategy.name];
    let added = 0;
    while (added === 0 && backlog.leastCost < horizon) {
      const cost = backlog.leastCost;
      while (added < batch && backlog.leastCost === cost) if (this.instantiate(backlog.take())) added++;
    }
    return added > 0;
  }

  /** How many matches a quantifier has on a branch before they grow dearer. It has had `used`. */
  private allowance({ body }: Quantifier, trigger: Trigger, used: number): number {
    const { allowance } = heuristics[this.strategy.name];
    const least = Math.min(allowance, heuristics.instances.breedingAllowance);
    if (used < least) return allowance;
    if (!this.breeding.has(trigger)) this.breeding.set(trigger, breedsSums(this.core.terms, body, trigger));
    return this.breeding.get(trigger) ? least : allowance;
  }

  private instantiate(proposal: Proposal): boolean {
    const { instances } = this;
    this.core.poll();
    const { quantifier, values } = proposal;
    if (instances.has(quantifier, values) || this.evaluator.evaluate(quantifier, values) > 0) return false;
    instances.add(proposal);
    return true;
  }
}
