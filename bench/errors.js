// How soon certified-z3 tells a verifier that a program is wrong, beside z3. It needs z3, and Dafny for programs.
import { Command } from "commander";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { table } from "./corpus/summary.js";
import { conversationOf, PROGRAMS, read, withBugs } from "./dafny/recording.js";
import { compare, folder, inProject, run } from "./timing.js";

const TARGET = 3;

const program = new Command("errors.js")
  .description("Replays conversations to z3 and to certified-z3, and compares their CPU times and answers.")
  .argument(
    "[files...]",
    "Dafny programs, whose `// bug:` comments are planted, or recorded conversations",
    PROGRAMS,
  )
  .option("--rounds <n>", "runs of each, of which the median counts", Number, 5)
  .parse();

function conversationIn(path) {
  if (path.endsWith(".dfy")) return conversationOf(withBugs(read(path).text));
  if (!path.endsWith(".gz")) return path;
  const plain = join(folder, basename(path, ".gz"));
  writeFileSync(plain, gunzipSync(readFileSync(path)));
  return plain;
}

/** z3 ends with status 1 if it rejects an option. */
function replay([conversation, ...solver]) {
  const script = 'TIMEFORMAT="%3U %3S"; time "${@:2}" -in < "$1" 2>&1; true';
  const { stdout, stderr } = run(["bash", "-c", script, "bash", conversation, ...solver]);
  const [user, system] = stderr.trim().split(" ").map(Number);
  const count = (pattern) => stdout.match(pattern)?.length ?? 0;
  return { cpu: user + system, checks: count(/^(unsat|sat|unknown)$/gm), proved: count(/^unsat$/gm) };
}

const rows = program.processedArgs[0].map((path) => {
  const conversation = conversationIn(path);
  const solvers = [["z3"], [process.execPath, inProject("bin/certified-z3.js")]];
  const commands = solvers.map((solver) => [conversation, ...solver]);
  const [z3, ours] = compare(program.opts().rounds, commands, replay);
  const ratio = ours.cpu / z3.cpu;
  const verdict = `${ratio.toFixed(1)}${ratio > TARGET ? ", MISSED" : ""}`;
  return [basename(path), z3.checks, z3.proved, ours.proved, z3.cpu.toFixed(2), ours.cpu.toFixed(2), verdict];
});
console.log(
  table(["File", "Checks", "z3's unsat", "Ours", "z3, s", "Ours, s", `Ratio, at most ${TARGET}`], rows),
);
