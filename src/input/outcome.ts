// How a check ended. Its wording is left to others, who cannot change the verdict.
import type { Check, RuleSet } from "../checker/check.js";
import { Refusal } from "../checker/kernel/refusal.js";
import type { TrustedStep } from "../checker/script/proof.js";
import type { Scope } from "../checker/smtlib/scope.js";
import type { CheckResult, Verdict } from "../results/check.js";
import type { Opinion } from "./micro.js";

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
  /** Or else: the micro checker was chosen, and the full one accepts the proof or could not be given it. */
  readonly refusedByMicro?: { readonly opinion?: Opinion; readonly isAlone?: boolean };
}

/** Checks what is left of the proof. */
export function conclude(check: Check, rules: RuleSet): Outcome {
  const verdict = check.verdict();
  const why = "refusal" in verdict ? { error: verdict.refusal } : { trusted: verdict.trusted };
  return { verdict: verdict.word, kind: check.proof ? "proof" : "query", scope: check.scope, rules, ...why };
}

/** Whether the engine itself ran out of memory or stack. QuickJS and Firefox call that an `InternalError`. */
export const isExhaustion = (error: unknown): boolean =>
  error instanceof Error && (error.name === "RangeError" || error.name === "InternalError");

/** For what was thrown past a check: a refusal, an unreadable file, or an engine that gave up. */
export function interrupted(error: unknown, context: Context = { kind: "query" }): Outcome {
  const isLimit = isExhaustion(error) || (error instanceof Refusal && error.facts.limit);
  return { verdict: isLimit ? "limit" : "error", error, ...context };
}

export const refusedRules = ({ refusal, scope }: { refusal: Refusal; scope?: Scope }): Outcome =>
  interrupted(refusal, { kind: "rules", scope });

export type Explain = (outcome: Outcome) => Promise<Pick<CheckResult, "failure" | "trusted">>;

export async function worded(outcome: Outcome, explain: Explain): Promise<CheckResult> {
  const { verdict } = outcome;
  if (verdict === "valid") return { verdict };
  const { failure, trusted } = await explain(outcome);
  return trusted ? { verdict, trusted } : { verdict, failure };
}
