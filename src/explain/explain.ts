// Words what the checker refused. Nothing here can change a verdict.
import type { Refusal } from "../checker/kernel/refusal.js";
import type { TrustedStep } from "../checker/script/proof.js";
import type { RuleSet } from "../checker/script/rules.js";
import type { Scope } from "../checker/smtlib/scope.js";
import type { InputError } from "../input/error.js";
import { fromBytes } from "../input/text.js";
import { Printer } from "../smtlib/printer.js";
import type { Failure, Trusted } from "./failure.js";
import { formatFailure } from "./format.js";
import { positionOf, sourceAt } from "./place.js";

export interface Context {
  /** What the refused file was read as. */
  readonly kind: "query" | "proof" | "rules";
  /** What the handles in the refusal refer to. */
  readonly scope?: Scope;
  readonly rules?: RuleSet;
}

/** Takes whatever reading or checking threw: a `Refusal`, an `InputError`, or an error of the engine. */
export function explain(error: unknown, context: Context): Failure {
  if (!(error instanceof Error)) return { message: `internal error: ${String(error)}` };
  if ("facts" in error) return explainRefusal(error as Refusal, context);
  if (error.name === "InputError") return { message: error.message, file: (error as InputError).file };
  if (error instanceof RangeError) return { message: `out of memory: ${error.message}`, limit: "memory" };
  return { message: `internal error: ${error.message}` };
}

/** The same as lines for standard error. */
export const describeError = (error: unknown, context: Context): string =>
  formatFailure(explain(error, context));

export function listTrusted(steps: readonly TrustedStep[], scope: Scope): Trusted[] {
  const printer = new Printer(scope);
  return steps.map(({ name, formula, place }) => ({
    name: fromBytes(name),
    formula: fromBytes(printer.term(formula, { limit: 200 })),
    ...positionOf(place),
  }));
}

function explainRefusal({ message, facts }: Refusal, { scope }: Context): Failure {
  const show = (value: number): string => fromBytes(new Printer(scope!).term(value, { limit: 300 }));
  const { place, stuck, expected, got, limit } = facts;
  return {
    message: fromBytes(message),
    ...(place && { ...positionOf(place), source: sourceAt(place) }),
    expected: expected ? [show(expected)] : undefined,
    got: stuck?.args.map(show) ?? (got ? [show(got)] : undefined),
    limit,
  };
}
