// Checks one pair, and prints the result.
import { formatResult } from "../../explain/format.js";
import type { PinnedRules } from "../../explain/pinned-rules.js";
import type { HeldOptimizer } from "./optimizer.js";
import { limitsOf, type PairFlags } from "./options.js";
import { deliver, tell, toJson } from "./output.js";
import { Progress } from "./progress.js";
import { reportOn } from "./report.js";
import { formatStats } from "./stats.js";

export async function checkSingle(
  pinned: PinnedRules,
  [query, proof]: string[],
  flags: PairFlags,
  optimizer?: HeldOptimizer,
): Promise<void> {
  const { check, stats, json } = flags;
  const settings = { limits: limitsOf(flags), stats, skipsDigest: !json, optimizer };
  const report = await reportOn(pinned, { query, proof, check }, settings, new Progress());
  if (json) return deliver(report.verdict, toJson(report));
  if (report.verdict !== "valid" || report.stats)
    tell(formatResult(report) + (report.stats ? formatStats(report.stats) : ""));
  deliver(report.verdict);
}
