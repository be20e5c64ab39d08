// The checker as one small file, for any JavaScript engine. It leaves out decoding, digests and explanations.
import { Check, loadRules, type Source, sourceOf } from "../checker/check.js";
import { Refusal } from "../checker/kernel/refusal.js";
import { positionOf } from "../explain/place.js";
import { fromBytes } from "../input/text.js";
import { completeLimits, limitsForRules } from "../input/limits.js";
import { conclude, interrupted, type Outcome, refusedRules } from "../input/outcome.js";
import { ruleFiles } from "../input/rule-files.js";
import type { CheckOptions, Failure, Position, Verdict } from "./types.js";

/** All of a file, or a function that fills the start of a buffer and returns how many bytes it wrote: 0 at the end. */
export type Bytes = Uint8Array | ((buffer: Uint8Array) => number);

export interface Result {
  verdict: Verdict;
  failure?: Pick<Failure, "message" | "file" | "line" | "column" | "limit">;
  trusted?: (Position & { name: string })[];
}

/** `rules` holds `all.rw` and the files that it includes, each under its path. */
export function check(
  query: Bytes,
  proof: Bytes,
  rules: Readonly<Record<string, Uint8Array>>,
  options: Pick<CheckOptions, "check" | "limits"> = {},
): Result {
  const limits = completeLimits(options.limits);
  const sources = [open("query", query), open("proof", proof)] as const;
  try {
    const files = ruleFiles(rules);
    const loaded = loadRules(files.first(), files.include, limitsForRules(limits));
    if ("refusal" in loaded) return resultOf(refusedRules(loaded));
    return resultOf(conclude(new Check(loaded, ...sources, { check: options.check, limits }), loaded));
  } catch (error) {
    // With no memory left even for an error, QuickJS throws null.
    return resultOf(interrupted(error ?? new RangeError("out of memory")));
  }
}

function open(name: string, bytes: Bytes): Source {
  if (typeof bytes === "function") return { name, read: bytes };
  if (bytes?.BYTES_PER_ELEMENT !== 1) throw new TypeError(`the ${name} must be a Uint8Array or a function`);
  return sourceOf(name, bytes);
}

function resultOf({ verdict, error, trusted }: Outcome): Result {
  if (verdict === "valid") return { verdict };
  if (trusted)
    return {
      verdict,
      trusted: trusted.map(({ name, place }) => ({ name: fromBytes(name), ...positionOf(place) })),
    };
  const { place, limit } = error instanceof Refusal ? error.facts : {};
  const message = error instanceof Error ? fromBytes(error.message) : String(error);
  const reached = verdict === "limit" && { limit: limit ?? "memory" };
  return { verdict, failure: { message, ...(place && positionOf(place)), ...reached } };
}
