import { Refusal } from "../../checker/kernel/refusal.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { hasQuantifier } from "../batch.js";
import { heuristics } from "../heuristics.js";
import type { Logic } from "../logic.js";
import { preprocess } from "../preprocess/preprocess.js";
import { type Poll, type SimplifierFactory, TooLarge } from "../preprocess/simplifier.js";
import type { Fact } from "../proof/node.js";
import { Member, type Task } from "./member.js";
import { STRATEGIES } from "./strategies.js";
import type { Plan, Progress } from "./turns.js";

/** Another way for a theory to take part in a search. Its `solver` finds this in the setting. */
export interface Variant {
  /** Whether it is worth a search, now that it sees more than the heads. */
  suits(formulas: readonly Term[]): boolean;
  /** The simplifier to use in place of a theory's own. */
  simplifierFor(usual: SimplifierFactory): SimplifierFactory;
  /** Sees all facts before the search does, and returns more that follow. It throws `Stop` to give up. */
  prepare(facts: readonly Fact[]): Fact[];
}

export interface VariantPlan extends Pick<Plan, "share" | "lead" | "firstTurn"> {
  start(poll: Poll): Variant;
}

/** The searches that the theories' variants add to the portfolio, for a check with these heads. */
export const variantPlans = (logic: Logic, task: Task, heads: ReadonlySet<Op>): Plan[] =>
  [...logic.inUse].flatMap((theory) =>
    (theory.variants?.(logic.terms, heads) ?? []).map((plan) => ({
      ...plan,
      start() {
        const variant = plan.start((work) => task.deadline.poll(work));
        return new VariantMember(logic, task, variant, hasQuantifier(heads));
      },
    })),
  );

export class VariantMember extends Member {
  override readonly isIncomplete = true;
  private isPrepared = false;

  constructor(
    logic: Logic,
    task: Task,
    private readonly variant: Variant,
    isQuantified: boolean,
  ) {
    super(logic, task, { variant, strategy: isQuantified ? STRATEGIES[0] : undefined });
  }

  override advance(until: number): Progress {
    if (!this.isPrepared && !this.variant.suits(this.task.premises().map(({ formula }) => formula)))
      return "failed";
    try {
      if (!this.isPrepared) this.prepare();
      return this.advanceDearly(until);
    } catch (error) {
      // The other members do not have the numbers that this one has made.
      throw error instanceof Refusal && error.facts.limit === "digits" ? new TooLarge(error.message) : error;
    }
  }

  /** A variant is for small queries. Its steps grow slow in a large search, so there its work counts several times. */
  private advanceDearly(until: number): Progress {
    const { deadline } = this.task;
    const { variantSlice, variantVariables } = heuristics.portfolio;
    for (;;) {
      const begun = deadline.work;
      const progress = super.advance(Math.min(until, begun + variantSlice));
      if (progress !== "paused") return progress;
      deadline.poll(Math.floor(((deadline.work - begun) * this.search.variables) / variantVariables));
      if (deadline.work >= until) return progress;
    }
  }

  private prepare(): void {
    const { variant, task } = this;
    const { query, simplifiers } = this.search.logic;
    this.isPrepared = true;
    const premises = task.premises();
    const own = simplifiers.map((factory) => variant.simplifierFor(factory));
    const simplified = this.strategy ? undefined : preprocess(query, premises, task.deadline, own);
    const facts = simplified?.isRewritten ? simplified.facts : [...premises, ...(simplified?.facts ?? [])];
    this.addSimplified({
      facts: [...facts, ...variant.prepare(facts)],
      definitions: simplified?.definitions ?? [],
    });
  }
}
