// What the checkers' benchmarks share. Some of it needs GNU time.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const checker = inProject("bin/check-proof.cjs");
export const folder = mkdtempSync(join(tmpdir(), "check-proof-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

// Node would read these at every start, which pads the baseline.
delete process.env.NODE_EXTRA_CA_CERTS;

export function run(command, stdout = "pipe") {
  const start = performance.now();
  const result = spawnSync(command[0], command.slice(1), {
    encoding: "utf8",
    stdio: ["ignore", stdout, "pipe"],
  });
  if (result.status !== 0) throw new Error(`${command.join(" ")} failed: ${result.error ?? result.stderr}`);
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

export function usage(command) {
  const last = run(["time", "-f", "%U %S %M", ...command], "ignore")
    .stderr.trim()
    .split("\n")
    .at(-1);
  const [user, system, kilobytes] = last.split(" ").map(Number);
  return { cpu: user + system, megabytes: kilobytes / 1024 };
}

/** GNU time counts in hundredths of a second, and bash in thousandths. */
export function preciseUsage(command) {
  const { stderr } = run(["bash", "-c", 'TIMEFORMAT="%3U %3S"; time "$@"', "bash", ...command], "ignore");
  const [user, system] = stderr.trim().split(" ").map(Number);
  return { cpu: user + system };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs the commands in turn, so that a change in the machine's load falls on all alike, and gives medians. */
export function compare(rounds, commands, measure = usage) {
  const samples = Array.from({ length: rounds }, () => commands.map(measure));
  return commands.map((_, i) =>
    Object.fromEntries(
      Object.keys(samples[0][i]).map((key) => [key, median(samples.map((round) => round[i][key]))]),
    ),
  );
}

export function report(measure, value, target, detail = "") {
  console.log(
    `| ${measure} | ${value.toFixed(2)} | ${target}${value > target ? ", MISSED" : ""} | ${detail} |`,
  );
}

/** Writes a ladder, and gives the prefix of its two files. */
export function ladder(rungs) {
  const prefix = join(folder, `ladder-${rungs}`);
  if (!existsSync(`${prefix}.pf`)) run([process.execPath, inProject("bench/ladder.js"), `${rungs}`, prefix]);
  return prefix;
}
