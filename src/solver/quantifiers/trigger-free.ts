import type { Binders } from "../../checker/kernel/binders.js";
import type { Term } from "../../checker/kernel/terms.js";
import { NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import type { Core } from "../theory.js";
import { ConflictBasedInstantiation } from "./conflict-based.js";
import { Domains } from "./domains.js";
import { EnumerativeInstantiation } from "./enumerative.js";
import type { InstanceEvaluator } from "./evaluator.js";
import type { Instances } from "./instances.js";
import type { Quantifier } from "./quantifier.js";

/** Finds instances without triggers, once every relevant atom has a value. */
export class TriggerFreeInstantiation {
  readonly counts = { rounds: 0, falsified: 0, enumerated: 0 };
  private readonly conflictBased: ConflictBasedInstantiation;
  private readonly enumerative: EnumerativeInstantiation;
  private cachedDomains?: Domains;

  constructor(
    private readonly core: Core,
    binders: Binders,
    private readonly evaluator: InstanceEvaluator,
    private readonly instances: Instances,
    private readonly universals: readonly Quantifier[],
  ) {
    this.conflictBased = new ConflictBasedInstantiation(core);
    this.enumerative = new EnumerativeInstantiation(core, binders, evaluator);
  }

  /** The E-graph has changed since the last call of the other methods. */
  beginRound(): void {
    this.counts.rounds++;
    this.cachedDomains = undefined;
  }

  /** Adds instances that are false but for so many guesses. Returns whether there were any. */
  falsify(guesses: number): boolean {
    const { counts, evaluator } = this;
    const { conflicts, conflictSteps } = heuristics.instances;
    const before = counts.falsified;
    for (const quantifier of this.universals) {
      const enough = counts.falsified + conflicts;
      this.core.poll();
      this.conflictBased.search(quantifier, this.domains, guesses, conflictSteps, (values) => {
        if (this.instances.has(quantifier, values)) return false;
        if (evaluator.evaluate(quantifier, values) > (guesses === 0 ? -1 : 0)) return false;
        this.add(quantifier, values, "falsified");
        return counts.falsified === enough;
      });
    }
    return counts.falsified > before;
  }

  /** Adds each quantifier's first instance that is new and not satisfied. Returns whether there was any. */
  enumerate(): boolean {
    const { counts } = this;
    const before = counts.enumerated;
    const { enumerationSteps: first, enumerationRound } = heuristics.instances;
    let unfinished = this.universals;
    for (let steps = first; unfinished.length > 0 && counts.enumerated === before; steps *= 4) {
      if (steps > first && steps * unfinished.length > enumerationRound) break;
      unfinished = unfinished.filter(
        (quantifier) =>
          !this.enumerative.search(quantifier, this.domains, steps, (values) => {
            if (this.instances.has(quantifier, values)) return false;
            this.add(quantifier, values, "enumerated");
            return true;
          }),
      );
    }
    return counts.enumerated > before;
  }

  private get domains(): Domains {
    return (this.cachedDomains ??= new Domains(this.core));
  }

  private add(quantifier: Quantifier, values: Term[], reason: "falsified" | "enumerated"): void {
    const { graph } = this.core;
    let { generation } = quantifier;
    for (const value of values) {
      const node = graph.find(value);
      if (node !== NO_NODE) generation = Math.max(generation, graph.generation(node));
    }
    this.counts[reason]++;
    this.instances.add({ quantifier, values, generation: generation + quantifier.weight, reason });
  }
}
