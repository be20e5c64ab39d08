import { spawnSync } from "node:child_process";

/** z3's answers to the `check-sat`s of each script, in its own frame. It gets `milliseconds` for each. */
export function askZ3(scripts, milliseconds = 2000) {
  const framed = scripts.map((script) => `(push 1)\n${script}\n(pop 1)(echo "end")\n`);
  const input = `(set-option :timeout ${milliseconds})\n${framed.join("")}`;
  const { stdout } = spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout: 60_000 });
  const complaint = stdout.match(/^\(error(?!.*canceled).*/m);
  if (complaint) throw new Error(`z3 says: ${complaint[0]}`);
  // z3 now and then ignores its limit. It is then killed, and some answers are missing.
  const replies = stdout.includes("canceled") ? [] : stdout.split(/^end$/m);
  return scripts.map((_, i) => replies[i]?.match(/^(sat|unsat|unknown)$/gm) ?? []);
}
