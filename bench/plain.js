// Makes proofs and bundles plain, checks the results, and measures them against the originals. See --help.
import { Command } from "commander";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { draw, readManifest } from "./corpus/files.js";
import { measure } from "./corpus/process.js";

const CHECK_PROOF = fileURLToPath(new URL("../bin/check-proof.cjs", import.meta.url));
const LIMIT = { wallLimit: 600 };
const checkProof = (args, program = CHECK_PROOF) => measure([process.execPath, program, ...args], LIMIT);

const SOLVERS = {
  z3: (query, milliseconds) => ["z3", `-t:${milliseconds}`, "--", query],
  cvc5: (query, milliseconds) => ["cvc5", `--tlimit-per=${milliseconds}`, "--incremental", query],
};

function fail(name, what) {
  console.log(`FAULT  ${name}: ${what.trim().split("\n")[0]}`);
  process.exitCode = 1;
}

async function inFolder(keep, use) {
  if (keep) mkdirSync(keep, { recursive: true });
  const folder = keep ?? mkdtempSync(join(tmpdir(), "plain-"));
  try {
    await use(folder);
  } finally {
    if (!keep) rmSync(folder, { recursive: true });
  }
}

/** "refused", "sat", "unsat" or "undecided". A solver that is stopped at its limit has not refused what it read. */
async function ask(solver, query, milliseconds) {
  const cpuLimit = Math.ceil(milliseconds / 1000) + 2;
  // Now and then z3 waits for ever for its own timer.
  const { stdout } = await measure(SOLVERS[solver](query, milliseconds), {
    cpuLimit,
    wallLimit: 5 * cpuLimit,
  });
  return /^\(error "(line(?!.*canceled)|Parse Error)/m.test(stdout)
    ? "refused"
    : (/^(sat|unsat)$/m.exec(stdout)?.[1] ?? "undecided");
}

async function pairs(corpus, proofs, { sample, keep, limit }) {
  const stemOf = ({ path }) => path.replaceAll("/", "-").replace(/\.smt2?$/, "");
  const proved = readManifest(corpus).filter((file) => existsSync(join(proofs, `${stemOf(file)}.pf`)));
  const counts = {};
  const count = (what, amount = 1) => (counts[what] = (counts[what] ?? 0) + amount);
  await inFolder(keep, async (folder) => {
    for (const file of sample ? draw(proved, sample, 1) : proved) {
      const original = [join(corpus, file.path), join(proofs, `${stemOf(file)}.pf`)];
      const stem = join(folder, stemOf(file));
      const plain = [`${stem}.smt2`, `${stem}.pf`];
      count("proofs");
      const made = await checkProof([...original, "--plain", stem]);
      const checked = made.status === 0 ? await checkProof([...plain, "--checker", "both"]) : made;
      if (checked.status !== 0) {
        fail(file.path, checked.stderr);
        continue;
      }
      count("made plain, and valid in both checkers");
      count("bytes before", statSync(original[0]).size + statSync(original[1]).size);
      count("bytes after", statSync(plain[0]).size + statSync(plain[1]).size);

      // The micro checker calls a query that is not plain an error.
      const asItIs = await checkProof([...original, "--checker", "micro"]);
      if (asItIs.status === 0) count("plain as they were");
      else if (asItIs.status !== 2) fail(file.path, "the query is plain, but its proof is not");

      for (const solver of Object.keys(SOLVERS)) {
        let answer = await ask(solver, plain[0], limit);
        if (answer === "refused" && isBeyond(solver, plain[0])) answer = "outside its theories";
        if (answer === "refused" || answer === "sat") fail(file.path, `${solver}: ${answer}`);
        count(`${solver}: ${answer}`);
      }
    }
  });
  for (const [what, amount] of Object.entries(counts).sort()) console.log(`${amount}`.padStart(10), what);
}

/** What z3 4.8.12 and cvc5 1.0.3 have no spelling for. */
function isBeyond(solver, query) {
  const lacking = {
    z3: /\((declare-codatatypes|bvnego|bv[us](add|sub|mul|div)o|sbv_to_int) /,
    cvc5: /\((lambda|_ [a-z-]+-order|bvnego|sbv_to_int) /,
  };
  return lacking[solver].test(readFileSync(query, "latin1"));
}

const bytesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((path) => statSync(join(folder, path)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);

async function bundles(folders, { keep, runs, baseline }) {
  const sums = [0, 0, 0, 0];
  const show = (name, [bytes, plainBytes, cpu, plainCpu]) =>
    console.log(
      `| ${name} | ${bytes} | ${plainBytes} | ${(plainBytes / bytes).toFixed(2)} | ` +
        `${cpu.toFixed(2)} | ${plainCpu.toFixed(2)} | ${(plainCpu / cpu).toFixed(2)} |`,
    );
  console.log(`| Bundle | Bytes | Plain | Ratio | CPU seconds | Plain | Ratio |\n${"|---".repeat(7)}|`);
  await inFolder(keep, async (folder) => {
    for (const original of folders) {
      const plain = join(folder, basename(original));
      const made = await checkProof(["--bundle", original, "--claimed", "--plain", plain]);
      if (made.status !== 0) return fail(original, made.stderr);
      const least = [Infinity, Infinity];
      for (let run = 0; run < runs; run++) {
        for (const [i, bundle] of [original, plain].entries()) {
          const { status, stderr, cpu } = await checkProof(
            ["--bundle", bundle, "--claimed"],
            i === 0 ? baseline : undefined,
          );
          if (status !== 0) return fail(bundle, stderr);
          least[i] = Math.min(least[i], cpu);
        }
      }
      const row = [bytesIn(original), bytesIn(plain), ...least];
      row.forEach((figure, i) => (sums[i] += figure));
      show(basename(original), row);
    }
    show("All", sums);
  });
}

const program = new Command("plain.js");
program
  .command("pairs <corpus> <proofs>")
  .description("the proofs that corpus.js --keep has left: both checkers, z3 and cvc5 on each plain pair")
  .option("--sample <n>", "only so many, drawn at random", Number)
  .option("--limit <milliseconds>", "for z3 and cvc5", Number, 500)
  .option("--keep <folder>", "keep the plain pairs there")
  .action(pairs);
program
  .command("bundles <folders...>")
  .description("bytes as they are stored, and CPU time of check-proof --bundle --claimed")
  .option("--runs <n>", "the least time of so many counts", Number, 3)
  .option("--baseline <file>", "another check-proof, for the originals")
  .option("--keep <folder>", "keep the plain bundles there")
  .action(bundles);
await program.parseAsync();
