// Solves mutants of a corpus's queries, and checks every proof. Exits with 1 after a fault, whose mutant it prints.
import { Command } from "commander";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { count } from "./corpus/arguments.js";
import { readManifest } from "./corpus/files.js";
import { importFromTests } from "./from-tests.js";

const program = new Command("mutants.js")
  .argument("<folder...>", "corpora, each with its manifest.tsv")
  .option("--seconds <n>", "how long to go on", count, 60)
  .option("--first <n>", "the number of the first mutant, which is its seed", count, 1)
  .option("--work <n>", "counted work for each mutant", count, 30_000)
  .option("--bytes <n>", "the largest file to take", count, 20_000)
  .option("--filter <regex>", "only files whose path matches", (text) => new RegExp(text), /./)
  .parse();
const { seconds, first, work, bytes, filter } = program.opts();

process.env.FIND_PROOF_DEBUG ??= "invariants";
const { mutantOf, outcomeOf, shrunk } = await importFromTests("fuzz/solver.ts");

const files = program.args
  .flatMap((folder) => readManifest(folder).map(({ path }) => join(folder, path)))
  .filter((path) => filter.test(path))
  .map((path) => ({ path, text: readFileSync(path, "latin1") }))
  .filter(({ text }) => text.length <= bytes);
if (files.length === 0) program.error("no file is left to mutate");

const outcomes = {};
let seed = first;
for (const end = performance.now() + 1000 * seconds; performance.now() < end; seed++) {
  const { path, text } = files[seed % files.length];
  const mutant = mutantOf(text, seed, work);
  const { outcome, detail } = outcomeOf(mutant);
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  if (detail === undefined || outcomes[outcome] > 1) continue;
  const { query, ...settings } = shrunk(mutant, outcome);
  console.log(`mutant ${seed}, of ${path}: ${outcome}\n${detail}\n${JSON.stringify(settings)}\n${query}\n`);
  process.exitCode = 1;
}
console.log(JSON.stringify({ files: files.length, first, mutants: seed - first, outcomes }));
