import { readFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { sourceOf } from "../checker/syntax/lexer.js";
import { Deadline, Timeout } from "../solver/deadline.js";
import { MATCHER_NAMES, type MatcherName } from "../solver/matching/matcher.js";
import { type Solution, solveSource } from "../solver/solve.js";
import { writeWhole } from "./atomic-file.js";

interface Flags {
  proof?: string;
  timeout?: number;
  check?: number;
  matcher: MatcherName;
  stats?: boolean;
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Give a number above 0.");
  return Number(text);
}

function findProof(path: string, flags: Flags): void {
  // The clock starts with the process.
  const deadline = new Deadline(1000 * (flags.timeout ?? Infinity));
  const source = sourceOf(path, readFileSync(path === "-" ? 0 : path));
  const start = performance.now();
  let solution: Solution = solveSource(source, {
    proof: flags.proof !== undefined,
    deadline,
    check: flags.check,
    matcher: flags.matcher,
  });
  const solved = performance.now();
  let proofBytes = 0;
  try {
    const { writeProof } = solution;
    if (writeProof) proofBytes = writeWhole(flags.proof!, writeProof);
  } catch (error) {
    if (!(error instanceof Timeout)) throw error;
    solution = { ...solution, answer: "unknown", reason: "timeout, while writing the proof" };
  }
  console.log(solution.answer);
  if (solution.reason) console.error(`reason: ${solution.reason}`);
  if (!flags.stats) return;
  const seconds = (from: number, to: number): number => Math.round(to - from) / 1000;
  const times = { searchSeconds: seconds(start, solved), proofSeconds: seconds(solved, performance.now()) };
  console.error(JSON.stringify({ ...times, proofBytes, ...solution.search?.statistics() }));
}

new Command("find-proof")
  .description("Solves an SMT-LIB query: prints unsat, sat or unknown, and writes a proof of an unsat.")
  .argument("<query>", "an SMT-LIB 2.6 file, or - for standard input")
  .option("--proof <file>", "where to write the proof")
  .option("--timeout <seconds>", "answer unknown after this long", positiveNumber)
  .option("--check <n>", "which check-sat to answer, from 1", positiveNumber)
  .addOption(
    new Option("--matcher <name>", "the E-matching algorithm").choices(MATCHER_NAMES).default("auto"),
  )
  .option("--stats", "print times and counters on standard error, as one JSON object")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(findProof)
  .parse();
