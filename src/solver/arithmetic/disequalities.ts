import { Op } from "../../checker/kernel/symbols.js";
import { TrailedStack } from "../backtrack/containers.js";
import { LemmaCache } from "../lemmas.js";
import { type Literal, negate } from "../sat/literal.js";
import type { Core } from "../theory.js";

/**
 * The equalities between numbers that are false. Most hold by luck, so `a < b or a > b` is added only for
 * those that were once found violated. From then on it is in force whenever the equality is false.
 */
export class Disequalities {
  private readonly lemmas: LemmaCache;
  private readonly asserted: TrailedStack<Literal>;
  /** The indices of splits that were made later than their assertion, and so may be undone before it. */
  private readonly lateSplits: TrailedStack<number>;
  private readonly lapsed: number[] = [];

  constructor(private readonly core: Core) {
    this.lemmas = new LemmaCache(core);
    this.asserted = new TrailedStack(core.trail);
    this.lateSplits = new TrailedStack(core.trail, (index) => this.lapsed.push(index));
  }

  /** The positive literals of those asserted. */
  get all(): readonly Literal[] {
    return this.asserted.items;
  }

  assert(equality: Literal): void {
    this.asserted.push(equality);
    if (this.lemmas.get(equality)) this.enforce(equality);
  }

  isEnforced(equality: Literal): boolean {
    const lemma = this.lemmas.get(equality)?.[0];
    return lemma !== undefined && this.core.isActive(lemma);
  }

  /** Splits the asserted disequality at `index`. */
  split(index: number): void {
    if (this.core.relevancyFiltering) this.lateSplits.push(index);
    this.enforce(this.all[index]);
  }

  /** Puts in force that the sides are equal, or one is less. */
  enforce(equality: Literal): void {
    const { core } = this;
    const { terms } = core;
    this.lemmas.once(equality, () => {
      const [a, b] = terms.args(core.atom(equality));
      const cases = terms.make(Op.Or, terms.make(Op.Lt, a, b), terms.make(Op.Gt, a, b));
      const premise = negate(equality);
      const options = { scoped: core.relevancyFiltering };
      return [core.lemma([premise], cases, (p) => p.rule("lin_split", p.premise(premise)), options)];
    });
  }

  /** Restores the splits that backtracking undid. */
  revive(): void {
    while (this.lapsed.length > 0) {
      const index = this.lapsed.pop()!;
      if (index < this.asserted.length && this.lemmas.get(this.all[index])) this.split(index);
    }
  }
}
