// A check with everything that `--json` tells of it.
import type { Limits } from "../../checker/check.js";
import type { PinnedRules } from "../../explain/pinned-rules.js";
import type { CheckResult } from "../../explain/results.js";
import { worded } from "../../explain/worded.js";
import { newSha256 } from "../../input/digest.js";
import type { HeldOptimizer } from "./optimizer.js";
import { checkPair, type Pair } from "./pair.js";
import type { Progress } from "./progress.js";
import { Meter, type Stats } from "./stats.js";

export interface Report extends CheckResult {
  query?: string;
  proof?: string;
  stats?: Stats;
}

export interface Settings {
  readonly rules?: string;
  readonly rulesSha256?: string;
  readonly limits: Limits;
  readonly stats?: boolean;
  /** The query's digest is not wanted. */
  readonly skipsDigest?: boolean;
  readonly optimizer?: HeldOptimizer;
}

export async function reportOn(
  pinned: PinnedRules,
  pair: Pair,
  settings: Settings,
  progress?: Progress,
): Promise<Report> {
  const hash = settings.skipsDigest ? undefined : newSha256();
  let querySha256: string | undefined;
  const meter = settings.stats ? new Meter() : undefined;
  const outcome =
    "failed" in pinned
      ? pinned.failed
      : checkPair(pinned.rules, pair, {
          limits: settings.limits,
          progress,
          poll: settings.optimizer?.poll,
          onQuery:
            hash && ((chunk) => (chunk.length > 0 ? hash.update(chunk) : (querySha256 = hash.digest("hex")))),
          onStart: (check) => meter?.watch(check),
        });
  settings.optimizer?.release();
  const stats = meter?.stats();
  const { verdict, ...why } = await worded(outcome);
  return {
    verdict,
    query: pair.query,
    proof: pair.proof,
    querySha256,
    rulesSha256: pinned.sha256,
    ...why,
    stats,
  };
}
