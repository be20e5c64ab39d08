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

/** The options that look into our own search. */
const OWN_SEARCH = ["proofDir", "core", "model", "profile"];

function refuseStrayOptions(command: Command): void {
  const { from, via, solverPath, solverTimeout, allowHoles } = command.opts<Flags>();
  if (via === undefined && (solverPath ?? solverTimeout) !== undefined)
    command.error("error: --solver-path and --solver-timeout need --via");
  if (allowHoles && (from ?? via) === undefined) command.error("error: --allow-holes needs --from or --via");
  if (from === "-" && command.args[0] === "-")
    command.error("error: only one of the query and the proof can be standard input");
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
  .option("--no-instantiation", "make no quantifier instances but those that a foreign proof calls for")
  .addOption(
    new Option("--from <file>", "convert this z3, Alethe or cvc5 proof of the query").conflicts([
      ...OWN_SEARCH,
      "via",
    ]),
  )
  .addOption(
    new Option("--via <solver>", "run this solver, and convert its proof")
      .choices(["z3", "cvc5"])
      .conflicts(OWN_SEARCH),
  )
  .option("--solver-path <program>", "with --via: the solver's executable, if it is not on the PATH")
  .option("--solver-timeout <seconds>", "with --via: the solver's share of --timeout", seconds)
  .option("--allow-holes", "with --from or --via: write a trust for each step that cannot be proved")
  .option("--stats", "print times and counters on standard error, as one JSON object")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .hook("preAction", refuseStrayOptions)
  .action(async (path: string, flags: Flags) => void (process.exitCode = await findProof(path, flags)))
  .parseAsync();
