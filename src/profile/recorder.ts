import type { Term, Terms } from "../checker/kernel/terms.js";
import type { Instance, Proposal } from "../solver/quantifiers/instances.js";
import type { Quantifier } from "../solver/quantifiers/quantifier.js";
import type { Trigger } from "../solver/quantifiers/triggers.js";
import type { Witness } from "../solver/quantifiers/witnesses.js";
import type { Literal } from "../solver/sat/literal.js";
import type { Search, SearchObserver } from "../solver/search.js";
import { ConflictTree } from "./conflict-tree.js";
import { Timing } from "./timing.js";

/** Notes what one search does, and leaves all the thinking for afterwards. */
export class Recorder implements SearchObserver {
  search?: Search;
  readonly triggers = new Map<Quantifier, readonly Trigger[]>();
  readonly instances: { instance: Instance; proposal: Proposal }[] = [];
  /** Each with the number of instances that came before it. */
  readonly witnesses: { witness: Witness; after: number }[] = [];
  readonly tree = new ConflictTree();
  readonly timing = new Timing();

  /** The terms below `firstNew` are the query's own. */
  constructor(
    readonly terms: Terms,
    readonly firstNew: Term,
    readonly strategy: string,
  ) {}

  started(search: Search): void {
    this.search = search;
    this.timing.watch(search);
  }

  quantifier(quantifier: Quantifier, triggers: readonly Trigger[]): void {
    this.triggers.set(quantifier, triggers);
  }

  instance(instance: Instance, proposal: Proposal): void {
    this.instances.push({ instance, proposal });
    this.tree.instance();
  }

  witness(witness: Witness): void {
    this.witnesses.push({ witness, after: this.instances.length });
  }

  decision(literal: Literal, level: number): void {
    this.tree.decision(literal, level);
  }

  conflict(_level: number, backjump: number, learned: readonly Literal[]): void {
    this.tree.conflict(backjump, learned);
  }

  restart(): void {
    this.tree.backtrack(0);
  }
}
