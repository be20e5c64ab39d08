import { Check, type CheckOptions, scriptOf } from "./check.js";
import { Budget } from "./kernel/budget.js";
import { refuse } from "./kernel/refusal.js";
import type { RuleSet } from "./script/rules.js";
import type { Script } from "./smtlib/script.js";
import type { Source } from "./syntax/lexer.js";

/**
 * A conversation that is read once, with a check at any of its `check-sat`s. No proof sees what another left, and
 * what is popped is freed.
 */
export class Transcript {
  readonly script: Script;
  /** How many `check-sat`s have been read. */
  checks = 0;
  private state: "reading" | "asking" | "failed" = "reading";
  private open?: Check;

  constructor(
    private readonly rules: RuleSet,
    source: Source,
    private readonly options: Omit<CheckOptions, "check"> = {},
  ) {
    this.script = scriptOf(rules, source, new Budget(options.limits));
    this.script.scope.terms.budget.poll = options.poll;
    this.script.freeOnPop();
  }

  /**
   * Runs on to the next `check-sat`. False if the source has none, for now: it may give more whole commands later.
   * Throws a `Refusal` at an ill-formed command, and from then on.
   */
  next(): boolean {
    if (this.state === "failed") refuse("the conversation is ill-formed before this point");
    this.state = "failed";
    this.closeCheck();
    this.state = this.script.advance() ? "asking" : "reading";
    if (this.state === "asking") this.checks++;
    return this.state === "asking";
  }

  /** Starts on a proof for the `check-sat` just read. The check, and the terms in its verdict, last until the next call. */
  check(proof: Source): Check {
    if (this.state !== "asking") refuse("there is no check-sat here");
    this.closeCheck();
    return (this.open = new Check(this.rules, this.script, proof, this.options));
  }

  private closeCheck(): void {
    this.open?.proof?.undo();
    this.open = undefined;
  }
}
