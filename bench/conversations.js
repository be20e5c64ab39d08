// Long conversations and bundles, each as a ratio to a baseline in the same run. See --help.
import { Argument, Command } from "commander";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { conversation, failingConversation } from "./conversations/prelude.js";
import { measure } from "./corpus/process.js";
import { table } from "./corpus/summary.js";

const packaged = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [FIND_PROOF, CERTIFIED_Z3, CHECK_PROOF] = ["find-proof.js", "certified-z3.js", "check-proof.cjs"].map(
  (name) => [process.execPath, packaged(`bin/${name}`)],
);
const WALL_LIMIT = 3600;

const folder = mkdtempSync(join(tmpdir(), "conversations-"));
let made = 0;
const fresh = () => join(folder, `${++made}`);
const saved = (text, path = `${fresh()}.smt2`) => (writeFileSync(path, text, "latin1"), path);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const answersIn = (text) => text.match(/^(unsat|sat|unknown)$/gm) ?? [];
const row = (what, ours, baseline) => [
  what,
  ours.toFixed(2),
  baseline.toFixed(2),
  (ours / baseline).toFixed(2),
];

const piped = (command, path) =>
  measure(["sh", "-c", 'exec "$@" <"$0"', path, ...command], { wallLimit: WALL_LIMIT });

/** The CPU time of a command that must print `expected` so many times. */
async function seconds([command, path, expected, count]) {
  const { stdout, stderr, cpu } = await piped(command, path);
  const got = stdout.split("\n").filter((line) => line === expected).length;
  if (got !== count)
    throw new Error(`${command.join(" ")} said ${expected} ${got} times of ${count}. ${stderr}`);
  return cpu;
}

/** The median time of each job. They take turns, so that a change in the machine's load falls on all alike. */
async function compare(jobs, runs = options.runs) {
  const times = jobs.map(() => []);
  for (let run = 0; run < runs; run++)
    for (const [i, job] of jobs.entries()) times[i].push(await seconds(job));
  return times.map(median);
}

const VERIFYING = [...FIND_PROOF, "-", "--verify"];
const recording = (bundle) => ["env", `PROOF_BUNDLE=${bundle}`, ...CERTIFIED_Z3, "-in"];

/** The CPU seconds of solving, of solving with --verify, of checking the bundle, and of z3. */
async function costsOf(axioms, checks, runs) {
  const [path, bundle] = [saved(conversation(axioms, checks)), fresh()];
  const answering = (command) => [command, path, "unsat", checks];
  await seconds(answering(recording(bundle)));
  const [solving, verifying, checking, z3] = await compare(
    [
      answering([...FIND_PROOF, "-"]),
      answering(VERIFYING),
      [[...CHECK_PROOF, "--bundle", bundle], path, "valid", 1],
      answering(["z3", "-in"]),
    ],
    runs,
  );
  return { solving, verifying, checking, z3 };
}

async function long() {
  const { solving, verifying, checking, z3 } = await costsOf(700, 1000);
  return [
    row("1,000 checks with --verify, over z3 (s)", verifying, z3),
    row("Checking their bundle, over solving them (s)", checking, solving),
  ];
}

/** What one more check costs is the difference between a short run and a long one. */
async function prelude() {
  const [few, many] = [1000, 5000];
  const failing = (axioms, checks) =>
    seconds([VERIFYING, saved(failingConversation(axioms, checks)), "unknown", checks]);
  const costs = async (axioms, checks) => ({
    ...(await costsOf(axioms, checks, 1)),
    failing: await failing(axioms, checks),
  });
  const marginal = async (axioms) => {
    const [less, more] = [await costs(axioms, few), await costs(axioms, many)];
    return (kind) => (1000 * (more[kind] - less[kind])) / (many - few);
  };
  const [small, large] = [await marginal(700), await marginal(7000)];
  return ["solving", "verifying", "checking", "failing"].map((kind) =>
    row(`One more check after 7,000 axioms, over 700: ${kind} (ms)`, large(kind), small(kind)),
  );
}

const CHECK = /\(\s*check-sat(-assuming)?/g;
const ASIDE = /\((get-(info|model|unsat-core)\b[^()]*|labels|set-option :(timeout|rlimit) \d+)\)/gi;

/** The conversation without the checks that a solver does not prove. Dropping one can change how the next goes. */
async function provedPart(text, command) {
  const answers = answersIn((await piped(command, saved(text))).stdout);
  let check = 0;
  const kept = text.replace(CHECK, (written, assuming) =>
    answers[check++] === "unsat" ? written : `(set-info :notes${assuming ? "" : " none"}`,
  );
  return kept === text ? text : provedPart(kept, command);
}

/** On the checks that both solvers prove, with none of the questions or limits. */
async function logs() {
  const rows = [];
  const totals = [0, 0];
  const commands = [
    [...VERIFYING, "--timeout", `${options.limit}`],
    ["z3", "-in", `-t:${1000 * options.limit}`],
  ];
  const checksIn = (text) => text.match(CHECK)?.length ?? 0;
  for (const logFolder of options.logs) {
    for (const name of readdirSync(logFolder)) {
      const log = readFileSync(join(logFolder, name), "latin1").replace(/^\s*;.*/gm, "");
      const byZ3 = await provedPart(log.replace(ASIDE, ""), commands[1]);
      const byBoth = await provedPart(byZ3, commands[0]);
      const path = saved(byBoth);
      const times = await compare(commands.map((command) => [command, path, "unsat", checksIn(byBoth)]));
      rows.push(row(`${name}, ${checksIn(byBoth)} of z3's ${checksIn(byZ3)} (s)`, ...times));
      times.forEach((time, i) => (totals[i] += time));
    }
  }
  return [...rows, row("All logs with --verify, over z3 (s)", ...totals)];
}

/** As a verifier does, it waits for each answer before it asks again. The two solvers take turns. */
async function relay() {
  const lines = conversation(700, 1000).trimEnd().split("\n");
  const env = { ...process.env, PROOF_Z3: "z3", PROOF_BUNDLE: fresh() };
  const solvers = [
    [...CERTIFIED_Z3, "-in"],
    ["z3", "-in"],
  ].map(([program, ...args]) => {
    const child = spawn(program, args, { env, stdio: ["pipe", "pipe", "inherit"] });
    return { child, replies: createInterface(child.stdout)[Symbol.asyncIterator](), times: [] };
  });
  for (const line of lines) {
    for (const { child, replies, times } of solvers) {
      const start = performance.now();
      child.stdin.write(`${line}\n`);
      if (!line.includes("check-sat")) continue;
      if ((await replies.next()).value !== "unsat") throw new Error("an answer was not unsat");
      times.push(performance.now() - start);
    }
  }
  await Promise.all(solvers.map(({ child }) => (child.stdin.end(), once(child, "close"))));
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  return Object.entries({ median, mean }).map(([name, average]) =>
    row(
      `A check through PROOF_Z3, over z3: ${name} wait (ms)`,
      ...solvers.map(({ times }) => average(times)),
    ),
  );
}

async function memory() {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const megabytes = async ([node, ...command], path) =>
    Number((await piped([node, "--import", report, ...command], path)).stderr.trim().split("\n").at(-1)) /
    1024;
  const [few, many] = [
    saved(conversation(700, options.checks / 5)),
    saved(conversation(700, options.checks)),
  ];
  const what = `Peak memory over ${options.checks} checks with --verify, over a fifth of them (MB)`;
  return [row(what, await megabytes(VERIFYING, many), await megabytes(VERIFYING, few))];
}

const CASES = { long, prelude, logs, relay, memory };
const program = new Command("conversations.js")
  .description("Measures find-proof, certified-z3 and check-proof --bundle on conversations. It needs z3.")
  .addArgument(new Argument("[cases...]", "by default, all").choices(Object.keys(CASES)))
  .option("--logs <folder...>", "folders of verifiers' logs, for the case logs", [])
  .option("--limit <seconds>", "for each check of a log, when finding those that both prove", Number, 5)
  .option("--runs <n>", "each time is the median of so many", Number, 5)
  .option("--checks <n>", "for the case memory", Number, 100_000)
  .parse();
const options = program.opts();

try {
  const chosen = program.args.length > 0 ? program.args : Object.keys(CASES);
  const rows = [];
  for (const name of chosen)
    if (name !== "logs" || options.logs.length > 0) rows.push(...(await CASES[name]()));
  console.log(table(["Work", "Ours", "Baseline", "Ratio"], rows));
} finally {
  rmSync(folder, { recursive: true });
}
