// The whole trusted interface: `loadRules`, then a `Check` for each query and proof, or a `Transcript`.
import { Budget, type Limits } from "./kernel/budget.js";
import { Refusal } from "./kernel/refusal.js";
import type { Op } from "./kernel/symbols.js";
import { Terms, type Value } from "./kernel/terms.js";
import { Proof, type TrustedStep } from "./script/proof.js";
import type { RuleSet } from "./script/rules.js";
import { Scope } from "./smtlib/scope.js";
import { readQuery, Script } from "./smtlib/script.js";
import type { Source } from "./syntax/lexer.js";

export { DEFAULT_LIMITS, type Limits } from "./kernel/budget.js";
export { type Include, loadRules, type RuleSet } from "./script/rules.js";
export { type Source, sourceOf } from "./syntax/lexer.js";

export interface CheckOptions {
  /** Which `check-sat` of the query, from 1. */
  readonly check?: number;
  readonly limits?: Limits;
  /** Given the value of each `print`. */
  readonly print?: (value: Value, scope: Scope) => void;
  /** Called now and then. It can end the check by throwing, say when the host's heap is nearly full. */
  readonly poll?: () => void;
  /** Told of each rule that is called. */
  readonly observer?: (op: Op) => void;
}

export type Verdict =
  | { readonly word: "valid" | "incomplete"; readonly trusted: readonly TrustedStep[] }
  | { readonly word: "invalid" | "error" | "limit"; readonly refusal: Refusal };

export const scriptOf = (rules: RuleSet, query: Source, budget: Budget): Script =>
  new Script(new Scope(new Terms(budget, rules.terms)), query);

/** One check. It shares nothing that it changes with any other. */
export class Check {
  readonly budget: Budget;
  /** What the handles in a verdict refer to. */
  scope?: Scope;
  proof?: Proof;
  private failure?: Verdict;

  /** Reads the query, unless a `Transcript` has. */
  constructor(rules: RuleSet, query: Source | Script, proof: Source, options: CheckOptions = {}) {
    this.budget = query instanceof Script ? query.scope.terms.budget : new Budget(options.limits);
    this.budget.poll = options.poll;
    this.attempt("error", () => {
      const script = query instanceof Script ? query : scriptOf(rules, query, this.budget);
      const scope = (this.scope = script.scope);
      if (script !== query) readQuery(script, options.check);
      this.proof = new Proof(script, proof, rules, (value) => options.print?.(value, scope));
      this.proof.machine.observer = options.observer;
    });
  }

  /**
   * For a proof that arrives in pieces: checks what its source can give for now, which must be whole commands.
   * False once the check has failed.
   */
  advance(): boolean {
    this.attempt("invalid", () => this.proof!.run());
    return this.failure === undefined;
  }

  /** Checks the rest of the proof. */
  verdict(): Verdict {
    this.advance();
    this.attempt("invalid", () => this.proof!.end());
    if (this.failure) return this.failure;
    const { trusted } = this.proof!;
    return { word: trusted.length === 0 ? "valid" : "incomplete", trusted };
  }

  private attempt(word: "invalid" | "error", action: () => void): void {
    if (this.failure) return;
    try {
      action();
    } catch (error) {
      // Whatever went wrong, the check is over: a caller who catches the error cannot go on to `valid`.
      const refusal = error instanceof Refusal ? error : new Refusal(String(error), {});
      this.failure = { word: refusal.facts.limit ? "limit" : refusal === error ? word : "error", refusal };
      if (refusal !== error) throw error;
    }
  }
}
