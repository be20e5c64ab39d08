// The whole command line of check-proof: help, mistakes, and all that is more than one pair.
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { DEFAULT_LIMITS } from "../../checker/check.js";
import { formatResult, printable } from "../../explain/format.js";
import { interrupted } from "../../explain/outcome.js";
import { worded } from "../../explain/worded.js";
import { writeAll } from "../../input/descriptors.js";
import { packageVersion } from "../../input/files.js";
import { limitsForRules } from "../../input/limits.js";
import { openPinnedRules } from "../../explain/pinned-rules.js";
import type { BundleFlags } from "../bundle/check-bundle.js";
import { bundleMisuse, shard } from "../bundle/options.js";
import { holdOptimizer } from "./optimizer.js";
import { DIGEST, limitsOf, type PairFlags, POSITIVE } from "./options.js";
import { deliver, deliverError, tell, toJson } from "./output.js";
import type { Settings } from "./report.js";
import { checkSingle } from "./single.js";
import type { SliceFlags } from "./slice.js";

type Options = PairFlags &
  SliceFlags &
  BundleFlags & {
    batch?: string;
    jobs?: number;
  };

const VERDICTS = `
One word goes to standard output, and all else to standard error. "-" is standard input.
  valid       0  the proof derives false from the query, and assumes nothing else
  invalid     1  the proof is wrong, malformed, or ends without final
  error       2  wrong usage, an unreadable file, or an ill-formed query or rule file
  incomplete  3  it would be valid but for its trust steps, which are listed
  limit       4  one of the limits was reached`;

function positive(text: string): number {
  if (!POSITIVE.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function digest(text: string): string {
  if (!DIGEST.test(text)) throw new InvalidArgumentError("It must be 64 hexadecimal digits.");
  return text;
}

function program(): Command {
  const { steps, memory, nesting, digits, size } = DEFAULT_LIMITS;
  return new Command("check-proof")
    .description("Checks a proof that an SMT-LIB query is unsatisfiable.")
    .usage(
      "[options] QUERY PROOF [RULES]\n       check-proof [options] --batch LIST [RULES]\n       check-proof [options] --bundle FOLDER [RULES]",
    )
    .argument("[files...]")
    .option("--check <N>", "which check-sat of the query the proof is for, from 1", positive)
    .option("--json", "print one JSON object instead of the word")
    .option("--stats", "report steps, nodes, memory and the time of each rule")
    .option("--rules-sha256 <HEX>", "refuse rules with any other digest", digest)
    .option(
      "--batch <LIST>",
      "check the QUERY PROOF pair on each line of LIST, and print a JSON line for each",
    )
    .option("--bundle <FOLDER>", "give one verdict on every check of a bundle")
    .option("--claimed", "with --bundle: ask only for the checks that were answered unsat")
    .option("--shard <K/N>", "with --bundle: check only the Kth of N parts", shard)
    .option("--jobs <N>", "threads for --batch and --bundle (default: one for each core)", positive)
    .option("--slice <NAME>", "also write a small query and proof for the step (let NAME ...)")
    .option("--slice-line <N>", "take the first such step from this line on", positive)
    .option("--slice-to <STEM>", "write the slice to STEM.smt2 and STEM.pf", "slice")
    .option("--max-steps <N>", "rewrite steps in the query, or in one proof command", positive, steps)
    .option("--max-memory <MB>", "memory in the checker's tables and buffers", positive, memory)
    .option("--max-nesting <N>", "open parentheses, and unfinished rule calls", positive, nesting)
    .option("--max-digits <N>", "decimal digits in a numeral", positive, digits)
    .option("--max-size <N>", "symbols in a sort, or in one side of a rule", positive, size)
    .version(packageVersion())
    .addHelpText("after", VERDICTS)
    .configureOutput({ writeOut: (text) => writeAll(1, text), writeErr: tell, outputError: () => {} })
    .exitOverride();
}

/** What is wrong with a command line that commander cannot see. */
function misuse(files: string[], options: Options): string | undefined {
  const { batch, jobs, slice, bundle } = options;
  if (bundle !== undefined || options.claimed || options.shard) return bundleMisuse(files, options);
  if (slice !== undefined && (batch !== undefined || files.includes("-")))
    return "--slice needs one query and one proof, both in files";
  if (batch === undefined) {
    if (jobs !== undefined) return "--jobs needs --batch or --bundle";
    if (files.length < 2) return files.length === 0 ? "QUERY and PROOF are missing" : "PROOF is missing";
    if (files.length > 3) return "too many files: for more than one pair, use --batch";
    if (files.filter((file) => file === "-").length > 1) return "only one file can come from standard input";
  } else if (files.length > 1) return "with --batch, the only other file is RULES";
  else if (files[0] === "-") return "with --batch, RULES cannot come from standard input";
  return undefined;
}

export async function main(args: string[]): Promise<void> {
  const command = program();
  try {
    command.parse(args, { from: "user" });
    const problem = misuse(command.args, command.opts());
    if (problem) command.error(problem);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) process.exitCode = 0;
    else refuseUsage(error.message.replace(/^error: /, "").replace("\n(Did", " (did"));
    return;
  }

  const options = command.opts<Options>();
  const { batch, check, stats, rulesSha256 } = options;
  const [query, proof, rules] = command.args;
  const settings: Settings = {
    rules: (batch ?? options.bundle) === undefined ? rules : command.args[0],
    rulesSha256,
    limits: limitsOf(options),
    stats,
  };
  const pinned = openPinnedRules(settings.rules, limitsForRules(settings.limits), rulesSha256);
  if (options.bundle !== undefined)
    return (await import("../bundle/check-bundle.js")).checkBundle(options.bundle, pinned, settings, options);
  if (batch !== undefined) {
    const { checkBatch } = await import("./batch.js");
    return checkBatch(batch, pinned, settings, options);
  }
  if (options.slice !== undefined && "rules" in pinned) {
    try {
      (await import("./slice.js")).writeSlice(
        pinned.rules,
        { query, proof, check },
        options,
        settings.limits,
      );
    } catch (error) {
      const result = await worded(interrupted(error));
      if (!options.json) tell(formatResult(result));
      return deliver(result.verdict, options.json ? toJson(result) : undefined);
    }
  }
  return checkSingle(pinned, command.args, options, holdOptimizer(command.args, options.json));
}

function refuseUsage(message: string): void {
  tell(
    `check-proof: ${printable(message)}\nusage: check-proof [options] QUERY PROOF [RULES]   (--help lists the options)\n`,
  );
  deliverError(message);
}
