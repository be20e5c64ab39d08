import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { hasQuantifier } from "../batch.js";
import type { Logic } from "../logic.js";
import { preprocess } from "../preprocess/preprocess.js";
import type { Poll } from "../preprocess/simplifier.js";
import { Member, type Task } from "./member.js";
import type { Plan, Progress } from "./turns.js";

export interface GuessPlan extends Pick<Plan, "share" | "lead"> {
  /** Formulas that some model of these is likely to satisfy, and that make it easy to find. */
  guess(formulas: readonly Term[], poll: Poll): Term[];
}

/** The searches that the theories' guesses add to the portfolio, for a check with these heads. */
export const guessPlans = (logic: Logic, task: Task, heads: ReadonlySet<Op>): Plan[] =>
  (hasQuantifier(heads) ? [] : [...logic.inUse])
    .flatMap((theory) => theory.guesses?.(logic.terms, heads) ?? [])
    .map((plan) => ({ ...plan, start: () => new GuessMember(logic, task, plan) }));

function unproved(): never {
  throw new Error("a proof uses a guess");
}

/** Searches for a model in which a guess holds. A refutation only shows that the guess was wrong. */
class GuessMember extends Member {
  override readonly isIncomplete = true;
  private readonly hasGuess: boolean;

  constructor(logic: Logic, task: Task, plan: GuessPlan) {
    super(logic, { ...task, options: {} });
    const { deadline } = task;
    const premises = task.premises();
    const guesses = plan.guess(
      premises.map(({ formula }) => formula),
      (work) => deadline.poll(work),
    );
    this.hasGuess = guesses.length > 0;
    if (!this.hasGuess) return;
    const facts = [...guesses.map((formula) => ({ formula, proof: unproved })), ...premises];
    const simplified = preprocess(logic.query, facts, deadline, logic.simplifiers);
    this.addSimplified(simplified?.isRewritten ? simplified : { facts, definitions: [] });
  }

  override advance(until: number): Progress {
    const progress = this.hasGuess ? super.advance(until) : "failed";
    return this.isRefuted ? "failed" : progress;
  }
}
