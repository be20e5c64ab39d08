import { statSync } from "node:fs";
import { type CommandLine, flagOf, type Key } from "../../input/command/options.js";

const NOT_FOR_BUNDLES: Key[] = ["batch", "check", "slice", "stats"];
const NOT_WITH_PLAIN: Key[] = ["batch", "shard", "slice"];

function isPipe(path: string): boolean {
  try {
    const status = path === "-" ? undefined : statSync(path);
    return !status?.isFile() && !status?.isDirectory();
  } catch {
    // The check will tell what is wrong with it.
    return false;
  }
}

/** What is wrong with a command line whose options could all be read. */
export function misuseOf({ files, options }: CommandLine): string | undefined {
  const { batch, bundle, jobs, slice, plain } = options;
  if (bundle === undefined && (options.claimed || options.shard))
    return "--claimed and --shard need --bundle";
  const stray = bundle !== undefined && NOT_FOR_BUNDLES.find((key) => key in options);
  if (stray) return `${flagOf(stray)} cannot go with --bundle`;
  if (options.stats && options.checker === "micro")
    return "--stats is about the full checker, and cannot go with --checker micro";
  if (slice !== undefined && (batch !== undefined || files.includes("-")))
    return "--slice needs one query and one proof, both in files";
  if (plain !== undefined) {
    const rival = NOT_WITH_PLAIN.find((key) => key in options);
    if (rival) return `${flagOf(rival)} cannot go with --plain`;
    if (files.some(isPipe)) return "--plain reads its files twice, so none can be a pipe or standard input";
  }
  if (batch !== undefined || bundle !== undefined) {
    const mode = flagOf(batch === undefined ? "bundle" : "batch");
    if (files.length > 1) return `with ${mode}, the only other file is RULES`;
    return files[0] === "-" ? `with ${mode}, RULES cannot come from standard input` : undefined;
  }
  if (jobs !== undefined) return "--jobs needs --batch or --bundle";
  if (files.length < 2) return files.length === 0 ? "QUERY and PROOF are missing" : "PROOF is missing";
  if (files.length > 3) return "too many files: for more than one pair, use --batch";
  if (files.filter((file) => file === "-").length > 1) return "only one file can come from standard input";
  return undefined;
}
