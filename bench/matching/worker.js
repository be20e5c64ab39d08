// Times one matcher in a process of its own, so that the JIT sees only that matcher, as in the solver.
// usage: worker MATCHER replay PASSES TRACE...   or   worker MATCHER growth FAMILY
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { createMatcher } from "../../src/solver/matching/create.ts";
import { FAMILIES } from "./families.js";
import { REFERENCES } from "./references.js";
import { replay } from "./trace.js";

/** A family stops growing for a matcher once one run takes this long. */
const PATIENCE_MS = 1500;

const [name, task, parameter, ...files] = process.argv.slice(2);
const prepare = (trace) => ({
  trace,
  create: REFERENCES[name]?.(trace) ?? ((graph, trail) => createMatcher(name, graph, trail, () => {})),
});

/** CPU time per replay, repeating short ones until they can be measured. */
function time(traces) {
  const start = process.cpuUsage();
  for (let runs = 1; ; runs++) {
    const matches = traces.reduce((sum, { trace, create }) => sum + replay(trace, create), 0);
    const { user, system } = process.cpuUsage(start);
    if (user + system >= 5000) return { matches, ms: (user + system) / 1000 / runs };
  }
}

const faster = (a, b) => (a && a.ms < b.ms ? a : b);

const results = [];
if (task === "replay") {
  const queries = files.map((file) => deserialize(readFileSync(file)).map(prepare));
  for (let pass = 0; pass < Number(parameter); pass++) {
    queries.forEach((traces, i) => (results[i] = faster(results[i], time(traces))));
  }
} else {
  const { sizes, build } = FAMILIES[parameter];
  for (let i = 0; i < 20; i++) time([prepare(build(sizes[1]))]);
  for (const size of sizes) {
    const traces = [prepare(build(size))];
    let best = time(traces);
    for (let pass = 0; pass < 6 && best.ms < PATIENCE_MS / 5; pass++) best = faster(best, time(traces));
    results.push({ size, ...best });
    if (best.ms > PATIENCE_MS) break;
  }
}
console.log(JSON.stringify(results));
