// The checker's speed and memory, each as a ratio to a baseline in the same run. Needs GNU time and gzip.
// usage: checker.js [ladder] [start] [pigeons] [shapes] [pipe]      (default: all)
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SHAPES } from "./shapes.js";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const node = process.execPath;
const checker = inProject("bin/check-proof.cjs");
const folder = mkdtempSync(join(tmpdir(), "check-proof-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

// Node would read these at every start, which pads the baseline.
delete process.env.NODE_EXTRA_CA_CERTS;

function run(command, stdout = "pipe") {
  const start = performance.now();
  const result = spawnSync(command[0], command.slice(1), {
    encoding: "utf8",
    stdio: ["ignore", stdout, "pipe"],
  });
  if (result.status !== 0) throw new Error(`${command.join(" ")} failed: ${result.error ?? result.stderr}`);
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

function usage(command) {
  const last = run(["time", "-f", "%U %S %M", ...command], "ignore")
    .stderr.trim()
    .split("\n")
    .at(-1);
  const [user, system, kilobytes] = last.split(" ").map(Number);
  return { cpu: user + system, megabytes: kilobytes / 1024 };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs the commands in turn, so that a change in the machine's load falls on all alike, and gives medians. */
function compare(rounds, commands, measure = usage) {
  const samples = Array.from({ length: rounds }, () => commands.map(measure));
  return commands.map((_, i) =>
    Object.fromEntries(
      Object.keys(samples[0][i]).map((key) => [key, median(samples.map((round) => round[i][key]))]),
    ),
  );
}

function report(measure, value, target, detail = "") {
  console.log(
    `| ${measure} | ${value.toFixed(2)} | ${target}${value > target ? ", MISSED" : ""} | ${detail} |`,
  );
}

const check = (prefix, ...flags) => [node, checker, ...flags, `${prefix}.smt2`, `${prefix}.pf`];
const idle = [node, "-e", "0"];
const gzip = () => ["gzip", "-6", "-c", `${ladder(50_000)}.pf`];
const megabytes = (path) => `${(statSync(path).size / 1e6).toFixed(1)} MB`;

function ladder(rungs) {
  const prefix = join(folder, `ladder-${rungs}`);
  if (!existsSync(`${prefix}.pf`)) run([node, inProject("bench/ladder.js"), `${rungs}`, prefix]);
  return prefix;
}

const sections = {
  ladder() {
    const [ours, baseline, empty] = compare(5, [check(ladder(50_000)), gzip(), idle]);
    report(
      "Ladder of 50,000: CPU time over `gzip -6`",
      ours.cpu / baseline.cpu,
      2,
      `${ours.cpu.toFixed(2)} s`,
    );
    run(check(ladder(50_000), "--max-memory", "8"));
    report(
      "The same: peak MB above `node -e 0`",
      ours.megabytes - empty.megabytes,
      40,
      "passes with `--max-memory 8`",
    );
    const [small, large] = compare(3, [check(ladder(50_000)), check(ladder(500_000))]);
    report(
      "Ladder of 500,000 over 50,000: CPU time",
      large.cpu / small.cpu,
      11,
      megabytes(`${ladder(500_000)}.pf`),
    );
  },

  start() {
    const wall = (command) => ({ seconds: run(command).seconds });
    const [ours, empty] = compare(61, [check(inProject("test/cases/valid/tour")), idle], wall);
    report(
      "A small proof: wall time over `node -e 0`",
      ours.seconds / empty.seconds,
      1.6,
      `${(1000 * ours.seconds).toFixed(0)} ms`,
    );
  },

  pigeons() {
    const query = inProject("bench/php_8.smt2");
    const proof = join(folder, "pigeons.pf");
    run([node, inProject("bin/find-proof.js"), query, "--proof", proof]);
    const [ours, baseline] = compare(5, [[node, checker, query, proof], gzip()]);
    report(
      "Nine pigeons: CPU time over `gzip -6` on the ladder",
      ours.cpu / baseline.cpu,
      4,
      megabytes(proof),
    );
  },

  shapes() {
    for (const [name, shape] of Object.entries(SHAPES)) {
      const commands = [50_000, 500_000].map((size) => {
        const [prefix, { query, proof }] = [join(folder, `shape-${size}`), shape(size)];
        writeFileSync(`${prefix}.smt2`, query);
        writeFileSync(`${prefix}.pf`, proof);
        return check(prefix);
      });
      const [small, large, empty] = compare(3, [...commands, idle]);
      const memory = (large.megabytes - empty.megabytes) / (small.megabytes - empty.megabytes);
      report(
        `${name}, 500,000 over 50,000: CPU time`,
        large.cpu / small.cpu,
        11,
        `memory ${memory.toFixed(1)} times`,
      );
    }
  },

  pipe() {
    const prefix = ladder(500_000);
    const script = 'cat "$1.pf" | "$2" "$3" --max-memory 64 "$1.smt2" -';
    const [ours, empty] = compare(1, [["sh", "-c", script, "sh", prefix, node, checker], idle]);
    const share = (ours.megabytes - empty.megabytes) / (statSync(`${prefix}.pf`).size / 2 ** 20);
    report("Ladder of 500,000 through a pipe: peak memory over its size", share, 1, "with `--max-memory 64`");
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
if (chosen.some((name) => !Object.hasOwn(sections, name))) {
  console.error(`usage: checker.js [${Object.keys(sections).join("] [")}]`);
  process.exit(2);
}
console.log("| Measure | Ratio | At most | |\n|---|---|---|---|");
for (const name of chosen) sections[name]();
