// How many of the files that z3 and cvc5 prove are certified through them. See --help.
import { Command } from "commander";
import { appendFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { GROUPS, readManifest, readResults, select } from "./corpus/files.js";
import { attempt } from "./corpus/solvers.js";
import { describeResult, faultOf, table } from "./corpus/summary.js";

const program = new Command("other-solvers.js")
  .description("Runs find-proof --via z3 and --via cvc5 on the files that each solver proves.")
  .argument("[earlier...]", "results files of corpus.js, for what find-proof certifies alone")
  .option(
    "--corpus <folder>",
    "holds manifest.tsv",
    fileURLToPath(new URL("../../shared/corpus", import.meta.url)),
  )
  .option("--sample <n>", "only so many files for each solver, drawn at random", Number)
  .option("--seed <n>", "for --sample", Number, 1)
  .option("--limit <seconds>", "for the solver, and as much CPU time for the conversion", Number, 10)
  .option("--results <file>", "append a JSON line for each run, and skip the runs it already holds")
  .option("--skip-alone", "do not run find-proof alone where no result for it is given")
  .parse();
const options = program.opts();

const key = ({ path, solver, args, limit }) => JSON.stringify([path, solver, args, limit]);
const stored = [...program.args, options.results ?? []]
  .flat()
  .flatMap((path) => readResults(path, { mayBeAbsent: true }));
const results = new Map(stored.map((result) => [key(result), result]));

/** The result of find-proof with these arguments. Undefined if it is not stored and may not be run. */
async function outcome({ path, expected }, args, mayRun = true) {
  const run = { path, solver: "find-proof", args, limit: options.limit, clock: "cpu" };
  if (!results.has(key(run))) {
    if (!mayRun) return undefined;
    // z3 may be started several times, so a limit on each process would not hold it.
    const limited = args && `${args} --solver-timeout ${options.limit}`;
    const result = { ...(await attempt({ ...run, args: limited }, options)), args };
    // Status 1 is a step that could not be proved.
    if (result.answer === "error" && result.message.startsWith("reason:")) result.answer = "unknown";
    results.set(key(run), result);
    if (options.results) appendFileSync(options.results, `${JSON.stringify(result)}\n`);
    if (result.verdict !== "valid") console.error(args, describeResult(result, expected));
  }
  if (faultOf(results.get(key(run)), expected)) process.exitCode = 1;
  return results.get(key(run));
}

const rows = [];
for (const solver of ["z3", "cvc5"]) {
  const proved = readManifest(options.corpus).filter((file) => file[solver] === "unsat");
  const files = select(proved, { ...options, groups: GROUPS });
  const counts = { without: 0, with: 0, gained: 0, unknown: 0 };
  for (const file of files) {
    const byHints = await outcome(file, `--via ${solver} --no-instantiation`);
    // Our own instantiation is tried only on a step that has failed, so it changes no other run.
    const isStuck = byHints.message.includes("could not be proved");
    if ((isStuck ? await outcome(file, `--via ${solver}`) : byHints).verdict !== "valid") continue;
    const alone = await outcome(file, "", !options.skipAlone);
    counts.with++;
    if (!isStuck) counts.without++;
    if (alone?.verdict !== "valid") counts[alone ? "gained" : "unknown"]++;
  }
  const share = (count) => `${count} (${((100 * count) / files.length).toFixed(1)}%)`;
  const gained = counts.unknown > 0 ? `${counts.gained}, and ${counts.unknown} not tried` : counts.gained;
  rows.push([solver, files.length, share(counts.with), share(counts.without), gained]);
}
console.log(
  table(["Via", "Proves", "Certified", "With --no-instantiation", "Not by find-proof alone"], rows),
);
