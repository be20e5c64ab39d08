// Takes the place of matching/create.ts in a build of find-proof, which then writes a trace as it exits.
import { writeFileSync } from "node:fs";
import { serialize } from "node:v8";
import { createMatcher as createPlainMatcher } from "../../src/solver/matching/create.ts";
import { Recorder } from "./trace.js";

const recorders = [];

/** The limit is on CPU time, so that a busy machine records as much as an idle one. */
function stopAtLimit() {
  const { user, system } = process.cpuUsage();
  if (user + system < 1e6 * Number(process.env.TRACE_SECONDS)) return;
  console.log("cut off");
  process.exit();
}

class LimitedRecorder extends Recorder {
  match(listener) {
    stopAtLimit();
    super.match(listener);
  }
}

export function createMatcher(name, graph, trail, poll) {
  recorders.push(new LimitedRecorder(graph, trail, createPlainMatcher(name, graph, trail, poll)));
  return recorders.at(-1);
}

process.on("exit", () => {
  writeFileSync(process.env.TRACE_FILE, serialize(recorders.map((recorder) => recorder.trace())));
});
