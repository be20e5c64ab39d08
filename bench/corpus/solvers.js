// One run of one solver on one query.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { measure } from "./process.js";

/** Default options, but for these: z3 takes a path with "=" for a setting, and cvc5 refuses `push`. */
const OTHERS = {
  z3: (query, seconds) => ["z3", `-T:${seconds}`, "--", query],
  cvc5: (query, seconds) => {
    const pushes = readFileSync(query, "latin1").includes("(push");
    return ["cvc5", `--tlimit=${1000 * seconds}`, ...(pushes ? ["--incremental"] : []), query];
  },
};

export const SOLVERS = ["find-proof", ...Object.keys(OTHERS)];

/** Under a CPU limit, how much longer than it a run may take by the wall clock. */
const WALL_PER_CPU = 20;
const GRACE_SECONDS = 2;
const CHECK_SECONDS = 300;

const ours = (name) => [process.execPath, fileURLToPath(new URL(`../../bin/${name}`, import.meta.url))];
const firstLines = (text) => text.trim().split("\n").slice(0, 6).join(" | ").slice(0, 400);

async function solve(command, { limit, clock }) {
  const seconds = clock === "cpu" ? WALL_PER_CPU * limit : limit;
  const ran = await measure(command(seconds), {
    wallLimit: seconds + GRACE_SECONDS,
    cpuLimit: clock === "cpu" ? limit : undefined,
  });
  const printed = ran.stdout.match(/^(unsat|sat|unknown)\r?$/m)?.[1];
  const outOfTime = ran.killed || ran.wall >= seconds;
  const decided = printed === "sat" || printed === "unsat";
  const answer = decided ? printed : outOfTime ? "timeout" : (printed ?? "error");
  return { ran, result: { answer, cpu: ran.cpu, wall: ran.wall } };
}

/** The last line of standard error that is a JSON object, which is how `--stats` reports. */
function statisticsIn(stderr) {
  const line = stderr.split("\n").findLast((text) => text.startsWith("{") && text.endsWith("}"));
  return line && JSON.parse(line);
}

async function certify(query, proof, run) {
  const extra = run.args.split(" ").filter(Boolean);
  const { ran, result } = await solve(
    (seconds) => [
      ...ours("find-proof.js"),
      query,
      "--proof",
      proof,
      "--timeout",
      `${seconds}`,
      "--stats",
      ...extra,
    ],
    run,
  );
  result.statistics = statisticsIn(ran.stderr);
  if (ran.status !== 0 && !ran.killed) result.answer = "error";
  if (result.answer !== "unsat")
    return { ...result, message: firstLines(ran.stderr.replace(/^\{.*\}$/m, "")) };
  const checked = await measure([...ours("check-proof.cjs"), query, proof], { wallLimit: CHECK_SECONDS });
  return {
    ...result,
    verdict: checked.stdout.trim() || "no verdict",
    checkCpu: checked.cpu,
    proofBytes: statSync(proof, { throwIfNoEntry: false })?.size ?? 0,
    message: firstLines(checked.stderr),
  };
}

/** Carries out `run`, which is {path, solver, args, limit, clock}, and returns it with its outcome. */
export async function attempt(run, { corpus, keep }) {
  const query = join(corpus, run.path);
  if (run.solver !== "find-proof") {
    return { ...run, ...(await solve((seconds) => OTHERS[run.solver](query, seconds), run)).result };
  }
  if (keep) mkdirSync(keep, { recursive: true });
  const folder = keep ?? mkdtempSync(join(tmpdir(), "corpus-"));
  try {
    const proof = join(folder, run.path.replaceAll("/", "-").replace(/(\.smt2?)?$/, ".pf"));
    return { ...run, ...(await certify(query, proof, run)) };
  } finally {
    if (!keep) rmSync(folder, { recursive: true });
  }
}
