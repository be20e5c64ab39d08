// check-proof --slice.
import type { Limits, RuleSet } from "../../checker/check.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { slice } from "../../export/slice/slice.js";
import { derivePair } from "./derived-pair.js";
import { tell } from "../../input/descriptors.js";
import type { Paths } from "../../input/command/job.js";

export interface SliceFlags {
  readonly slice?: string;
  readonly sliceLine?: number;
  readonly sliceTo: string;
}

/** Leaves a fault in either file to the check that follows. Throws if the step cannot be cut out or saved. */
export function writeSlice(rules: RuleSet, pair: Paths, flags: SliceFlags, limits: Limits): void {
  const name = Buffer.from(flags.slice!).toString("latin1");
  const clash = "the slice would overwrite this file: give --slice-to another name";
  try {
    derivePair(pair, flags.sliceTo, clash, (query, proof) => {
      const texts = slice(rules, query, proof, { name, line: flags.sliceLine, check: pair.check, limits });
      if (!texts) tell("no slice is written, since the check fails before that step\n");
      return texts && { query: [texts.query], proof: [texts.proof] };
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}
