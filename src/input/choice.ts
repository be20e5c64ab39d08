// Which checker's `valid` counts. The micro checker is tried first, and the full one words every failure.
import { DEFAULT_LIMITS, type Limits } from "../checker/kernel/budget.js";
import type { Checker } from "../results/check.js";
import type { MicroSetup, Opinion } from "./micro.js";
import type { Outcome } from "./outcome.js";

export interface Micro extends MicroSetup {
  /** Without a choice, either checker's `valid` counts. */
  readonly checker?: Checker;
  readonly rules: MicroSetup["rules"] & { sha256(): string | undefined };
}

export const CHECKERS: Checker[] = ["micro", "full", "both"];
const COUNTED: (keyof Limits)[] = ["steps", "nesting", "digits", "size"];

/** Nothing if the micro checker has no part. It counts in its own way, so by default a lowered limit is the full one's. */
export function asked(micro: Micro | undefined, limits: Limits): Micro | undefined {
  const isLowered = COUNTED.some((name) => limits[name] < DEFAULT_LIMITS[name]);
  return micro?.checker === "full" || (!micro?.checker && isLowered) ? undefined : micro;
}

export const suffices = ({ checker }: Micro, { word }: Opinion): boolean =>
  word === "valid" && checker !== "both";

/** The full checker's outcome, unless it accepts what a micro checker that was chosen has not. */
export function overruled(outcome: Outcome, micro?: Micro, opinion?: Opinion): Outcome {
  const accepts = outcome.verdict === "valid" || outcome.verdict === "incomplete";
  if (!micro?.checker || !accepts || opinion?.word === outcome.verdict) return outcome;
  const isLimit =
    opinion && ("error" in opinion ? opinion.error instanceof RangeError : opinion.word === "limit");
  return { verdict: isLimit ? "limit" : "error", kind: "query", refusedByMicro: { opinion } };
}
