import { Command, InvalidArgumentError, Option } from "commander";
import { packageVersion } from "../input/files.js";
import { MATCHER_NAMES } from "../solver/matching/matcher.js";
import { type Flags, findProof } from "./find/run.js";

function seconds(text: string): number {
  if (text.trim() === "" || !(Number(text) >= 0)) throw new InvalidArgumentError("Give a number of seconds.");
  // As in z3 and Why3.
  return Number(text) || Infinity;
}

function ordinal(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}

await new Command("find-proof")
  .description("Solves an SMT-LIB query: prints unsat, sat or unknown, and writes a proof of an unsat.")
  .version(packageVersion())
  .argument("<query>", "an SMT-LIB 2.6 file, or - to hold a conversation on standard input")
  .option("--proof <file>", "where to write the proof")
  .option("--proof-dir <folder>", "answer every check-sat, and keep the transcript and each proof there")
  .option("--verify", "check each proof before saying unsat")
  .option("--core", "after unsat, list the assertions and instances used, and test the axioms alone")
  .option("--model", "after sat or unknown, print the model or candidate model, with its labels")
  .option("--timeout <seconds>", "for each check-sat: answer unknown after this long (0: never)", seconds)
  .option("--check <n>", "which check-sat to answer, from 1", ordinal)
  .addOption(
    new Option("--matcher <name>", "the E-matching algorithm").choices(MATCHER_NAMES).default("auto"),
  )
  .option("--profile <file>", "write a page that shows where the search went, and its data as JSON")
  .option("--stats", "print times and counters on standard error, as one JSON object")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(async (path: string, flags: Flags) => void (process.exitCode = await findProof(path, flags)))
  .parseAsync();
