import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { alternatives } from "../../explain/words.js";
import { FORMAT_FILE } from "../../input/bundle.js";
import { type CommandLine, flagOf, type Key } from "../../input/command/options.js";
import { SELECTIONS } from "../../report/selection.js";

const NOT_FOR_BUNDLES: Key[] = ["batch", "check", "slice", "stats"];
const FOR_BUNDLES: Key[] = ["report", "junit", "show", "filter"];
const NOT_WITH_PLAIN: Key[] = ["batch", "shard", "slice"];

function isSameFile(one: string, other: string): boolean {
  try {
    return realpathSync(one) === realpathSync(other);
  } catch {
    return false;
  }
}

function isPipe(path: string): boolean {
  try {
    const status = path === "-" ? undefined : statSync(path);
    return !status?.isFile() && !status?.isDirectory();
  } catch {
    // The check will tell what is wrong with it.
    return false;
  }
}

/** Where a proof follows, only a bundle's format file tells: a query may have any name. */
const looksLikeBundle = ([path, next]: readonly string[]): boolean =>
  next === undefined || next.endsWith(".rw")
    ? /\.zip$/i.test(path) || existsSync(join(path, sep))
    : existsSync(join(path, FORMAT_FILE));

function misuseOfReports({ files, options }: CommandLine): string | undefined {
  const { bundle, report, junit, show } = options;
  const stray = bundle === undefined && FOR_BUNDLES.find((key) => key in options);
  if (stray) return `${flagOf(stray)} needs --bundle`;
  if (show !== undefined && !SELECTIONS.includes(show)) return `--show takes ${alternatives(SELECTIONS)}`;
  const outputs = [report, junit].filter((path) => path !== undefined);
  if (outputs.some((path) => path === "-" || path === "")) return "a report needs the name of a file";
  if (outputs.length > 1 && resolve(report!) === resolve(junit!))
    return "--report and --junit need different files";
  const taken = outputs.find((path) => [bundle!, ...files].some((input) => isSameFile(input, path)));
  return taken && `the report would overwrite ${taken}`;
}

/** What is wrong with a command line whose options could all be read. */
export function misuseOf({ files, options }: CommandLine): string | undefined {
  const { batch, bundle, jobs, slice, plain } = options;
  if ((batch ?? bundle) === undefined && files.length > 0 && looksLikeBundle(files))
    return `${files[0]} is not a query. To check a bundle, use: check-proof --bundle ${files[0]}`;
  const misuse = misuseOfReports({ files, options });
  if (misuse) return misuse;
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
