import type { Op } from "../checker/kernel/symbols.js";
import type { Term } from "../checker/kernel/terms.js";
import { Batch, hasQuantifier, type Traits } from "./batch.js";
import type { Deadline } from "./deadline.js";
import { heuristics } from "./heuristics.js";
import type { Logic } from "./logic.js";
import { Member, type MemberOptions } from "./portfolio/member.js";
import type { Strategy } from "./portfolio/strategies.js";
import type { Premise } from "./premises.js";

/** A run of assertions that no `push` parts. */
interface Layer {
  /** How many assertions there are up to its end. */
  readonly to: number;
  readonly batch: Batch;
  /** The scope of the search that holds it. */
  readonly scope: number;
  /** Whether it has a symbol that `Theory.isScoped`. */
  readonly hasScoped: boolean;
  /** The heads that no earlier layer has. */
  readonly newHeads: readonly Op[];
  /** Of it and all earlier layers. */
  readonly hasTriggers: boolean;
  readonly size: number;
}

/**
 * The search that lives from check to check, with a scope for each `push`. What it has encoded, compiled, matched
 * and learned below a `pop` stays. What lay above is dead weight, so now and then it starts again.
 */
export class IncrementalSearch {
  private readonly layers: Layer[] = [];
  private readonly heads = new Set<Op>();
  private member?: Member;
  /** How many theories were in use when the member was made. */
  private theories = 0;
  /** How many layers have been given to the member, and not been popped since. */
  private given = 0;
  private mostVariables = Infinity;
  /** Whether anything has been retracted since the member last searched. Only then does it pay to start again. */
  private hasRetracted = false;
  /** How many assertions came again after the last `reset`, if there has been one. */
  private repeated?: number;

  constructor(private readonly logic: Logic) {}

  get traits(): Traits {
    return { heads: this.heads, hasTriggers: this.layers.at(-1)?.hasTriggers ?? false };
  }

  /** About how many subterms the premises of the last check have. */
  get size(): number {
    return this.layers.at(-1)?.size ?? 0;
  }

  /** Only the first `count` assertions are left, or with `isReset` have come again. */
  retract(count: number, isReset = false): void {
    const { layers } = this;
    if (isReset && count > 0) this.repeated = count;
    this.given -= this.member?.withdraw() ?? 0;
    while (layers.length > 0 && layers.at(-1)!.to > count) {
      const { scope, newHeads, hasScoped } = layers.pop()!;
      this.hasRetracted = true;
      for (const op of newHeads) this.heads.delete(op);
      // Old lemmas stay in the search.
      if (scope === 0 || hasScoped) this.discard();
      // A scope is closed as a whole, so its other layers must be given again.
      this.given = Math.min(this.given, layers.length);
      while (this.given > 0 && layers[this.given - 1].scope === scope) this.given--;
    }
  }

  /** The search cannot go on, or should not. */
  discard(): void {
    this.member = undefined;
    this.mostVariables = Infinity;
    this.given = 0;
  }

  /** All the premises of the last check. */
  premises(): Premise[] {
    return this.layers.flatMap(({ batch }) => batch.premises);
  }

  /** Catches up with the check that the script has come to. A scope begins at each of the `marks`. */
  update(marks: readonly number[], deadline: Deadline, expectsReset = false): void {
    const { layers, repeated } = this;
    if (layers.length === 0 && (expectsReset || repeated !== undefined)) {
      // A verifier ends its prelude with a few facts about the goal's own symbols. They get a scope of their own.
      const end = (repeated ?? marks.find((mark) => mark > 0) ?? 0) - heuristics.incremental.ownFacts;
      if (end > 0) marks = [...new Set([...marks, end])].sort((a, b) => a - b);
    }
    this.addLayers(marks, deadline);
  }

  /** The search, ready for that check. */
  start(options: MemberOptions, deadline: Deadline, strategy: Strategy): Member {
    const { layers, logic } = this;
    const chosen = hasQuantifier(this.heads) ? strategy : undefined;
    if (this.member && (this.isSpent(this.member) || (chosen && chosen !== this.member.strategy)))
      this.discard();

    const task = {
      options,
      deadline,
      premises: () => this.premises(),
      pausesAtSaturation: options.patience !== undefined,
    };
    const member = (this.member ??= new Member(logic, task, { strategy: chosen }));
    this.theories = logic.inUse.size;
    this.hasRetracted = false;
    member.reassign(task);
    const kept = member.search.closeScopes(layers[this.given - 1]?.scope ?? 0);
    while (this.given > 0 && layers[this.given - 1].scope > kept) this.given--;
    for (; this.given < layers.length; this.given++) {
      const { batch, scope } = layers[this.given];
      member.add(batch.premises, scope > (layers[this.given - 1]?.scope ?? 0));
    }
    return member;
  }

  private isSpent({ search, failure }: Member): boolean {
    if (this.mostVariables === Infinity)
      this.mostVariables = 2 * search.variables + heuristics.incremental.spareVariables;
    const isBloated = this.hasRetracted && search.variables > this.mostVariables;
    return failure !== undefined || this.logic.inUse.size > this.theories || isBloated;
  }

  private addLayers(marks: readonly number[], deadline: Deadline): void {
    const { assertions, assumptions } = this.logic.query.script;
    let from = this.layers.at(-1)?.to ?? 0;
    let next = marks.length;
    while (next > 0 && marks[next - 1] >= from) next--;
    while (from < assertions.length) {
      const isMarked = marks[next] === from;
      if (isMarked) next++;
      const opensScope = isMarked || (this.repeated !== undefined && this.layers.length === 1);
      const to = marks[next] ?? assertions.length;
      this.addLayer(assertions.slice(from, to), from, to, opensScope && from > 0, deadline);
      from = to;
    }
    // They end past any assertion, so that the next check retracts them.
    if (assumptions.length > 0) this.addLayer(assumptions, from, Infinity, true, deadline);
  }

  private addLayer(
    formulas: Term[],
    from: number,
    to: number,
    opensScope: boolean,
    deadline: Deadline,
  ): void {
    const below = this.layers.at(-1);
    const indices = formulas.map((_, i) => from + i);
    const { logic, heads } = this;
    const batch = new Batch(logic, formulas, indices, deadline);
    const newHeads = [...batch.heads].filter((op) => !heads.has(op));
    for (const op of newHeads) heads.add(op);
    const hasScoped = logic.theories.some(
      ({ isScoped }) => isScoped && [...batch.heads].some((op) => isScoped(logic.terms, op)),
    );
    const hasTriggers = batch.hasTriggers || (below?.hasTriggers ?? false);
    const scope = (below?.scope ?? 0) + (opensScope ? 1 : 0);
    this.layers.push({ to, batch, scope, newHeads, hasScoped, hasTriggers, size: this.size + batch.size });
  }
}
