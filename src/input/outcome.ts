// How a check ended. Its wording is left to others, who cannot change the verdict.
import type { Check, RuleSet } from "../checker/check.js";
import type { Refusal } from "../checker/kernel/refusal.js";
import type { TrustedStep } from "../checker/script/proof.js";
import type { Scope } from "../checker/smtlib/scope.js";
import type { CheckResult, Verdict } from "../results/check.js";

export type FileKind = "query" | "proof" | "rules";

export interface Context {
  /** What the refused file was read as. */
  readonly kind: FileKind;
  /** What the handles in a refusal refer to. */
  readonly scope?: Scope;
  readonly rules?: RuleSet;
}

export interface Outcome extends Context {
  readonly verdict: Verdict;
  /** Why the verdict is `invalid`, `error` or `limit`. */
  readonly error?: unknown;
  readonly trusted?: readonly TrustedStep[];
}

/** Checks what is left of the proof. */
export function conclude(check: Check, rules: RuleSet): Outcome {
  const verdict = check.verdict();
  const context: Context = { kind: check.proof ? "proof" : "query", scope: check.scope, rules };
  return "refusal" in verdict
    ? { ...context, verdict: verdict.word, error: verdict.refusal }
    : { ...context, verdict: verdict.word, trusted: verdict.trusted };
}

export function refusedRules({ refusal, scope }: { refusal: Refusal; scope?: Scope }): Outcome {
  return { verdict: refusal.facts.limit ? "limit" : "error", error: refusal, kind: "rules", scope };
}

/** Whether the engine itself ran out of memory or stack. QuickJS and Firefox call that an `InternalError`. */
export const isExhaustion = (error: unknown): boolean =>
  error instanceof Error && (error.name === "RangeError" || error.name === "InternalError");

/** For what was thrown past the checker: an unreadable file, or an engine that gave up. */
export const interrupted = (error: unknown): Outcome => ({
  verdict: isExhaustion(error) ? "limit" : "error",
  error,
  kind: "query",
});

export type Explain = (outcome: Outcome) => Promise<Pick<CheckResult, "failure" | "trusted">>;

export async function worded(outcome: Outcome, explain: Explain): Promise<CheckResult> {
  const { verdict } = outcome;
  if (verdict === "valid") return { verdict };
  const { failure, trusted } = await explain(outcome);
  return trusted ? { verdict, trusted } : { verdict, failure };
}
