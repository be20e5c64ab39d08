// Takes the place of matching/create.ts in a build of find-proof, which then writes a trace as it exits.
import { writeFileSync } from "node:fs";
import { serialize } from "node:v8";
import { createMatcher as createPlainMatcher } from "../../src/solver/matching/create.ts";
import { Recorder } from "./trace.js";

const recorders = [];

export function createMatcher(name, graph, poll) {
  recorders.push(new Recorder(graph, createPlainMatcher(name, graph, poll)));
  return recorders.at(-1);
}

process.on("exit", () => {
  writeFileSync(process.env.TRACE_FILE, serialize(recorders.map((recorder) => recorder.trace())));
});
