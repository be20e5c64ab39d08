import { FALSE } from "../../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { Attempt, type Task } from "./member.js";
import type { Progress } from "./turns.js";
import { conjunction } from "../premises.js";
import type { SearchStyle } from "../search.js";
import { Eager } from "../bitvectors/eager.js";
import { TooLarge } from "../preprocess/simplifier.js";

/** For one check that `isAboutWords`: it goes to `Eager` first, and to the search only if that cannot settle it. */
export class EagerAttempt extends Attempt {
  private eager: Eager | undefined;
  private isOver = false;

  constructor(
    private readonly script: AnnotatedQuery,
    private readonly check: Task,
    style: SearchStyle,
  ) {
    super(script, check, style);
    this.search.moreStatistics = () => this.eager?.statistics();
  }

  override advance(until: number): Progress {
    try {
      while (!this.isOver) {
        if (this.check.deadline.work >= until) return "paused";
        this.step();
      }
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.isOver = true;
    }
    return this.modelCheck?.model ? "decided" : super.advance(until);
  }

  private step(): void {
    const { terms } = this.script;
    const { options, deadline, premises } = this.check;
    this.eager ??= new Eager(terms, premises(), options.proof ?? false, (work) => deadline.poll(work));
    const status = this.eager.step();
    this.isOver = status !== "unknown";
    if (status === "unsat") {
      this.withdraw();
      this.add([{ formula: FALSE, proof: this.eager.refutation }]);
    } else if (status === "sat") {
      const written = premises().map((premise) => premise.written);
      const model = this.eager.model(conjunction(terms, written));
      if (model) this.modelCheck = { model };
    }
  }
}
