// What the solver costs once V8 has compiled it: all the queries in one process, each in turn with z3.
// usage: warm.js CORPUS RESULTS      RESULTS is from corpus.js, and tells which queries both solvers prove.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve } from "../dist/index.js";
import { readResults } from "./corpus/files.js";
import { attempt } from "./corpus/solvers.js";

const [corpus, resultsFile] = process.argv.slice(2);
if (resultsFile === undefined) {
  console.error("usage: warm.js CORPUS RESULTS");
  process.exit(2);
}

const SECONDS = 30;
const proved = readResults(resultsFile).filter(({ answer }) => answer === "unsat");
const provedBy = (name) => new Set(proved.filter(({ solver }) => solver === name).map(({ path }) => path));
const byZ3 = provedBy("z3");
const paths = [...provedBy("find-proof")].filter((path) => byZ3.has(path));

let [ours, theirs] = [0, 0];
for (const path of paths) {
  const before = process.cpuUsage();
  const { proof } = await solve(readFileSync(join(corpus, path)), { timeout: SECONDS });
  const { user, system } = process.cpuUsage(before);
  if (!proof) throw new Error(`${path} was not proved`);
  ours += (user + system) / 1e6;
  theirs += (await attempt({ path, solver: "z3", limit: SECONDS, clock: "wall" }, { corpus })).cpu;
}
const times = `${ours.toFixed(1)} s over z3's ${theirs.toFixed(1)} s`;
console.log(`${paths.length} queries in one process: ${times}, ${(ours / theirs).toFixed(2)}`);
