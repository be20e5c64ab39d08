// Runs the commands on their usual work, and saves the bytecode of the functions that ran. Loading that of all the
// others would take longer than a small job. The build appends it to each program. An installed program that meets
// another version of Node has it put into Node's compile cache.
// usage: warm-up.cjs append | warm-up.cjs NAME MARKER
"use strict";
const { once } = require("node:events");
const fs = require("node:fs");
const { enableCompileCache, flushCompileCache } = require("node:module");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");
const { gzipSync } = require("node:zlib");
const { compileAsModule } = require("./compile-cache.cjs");
const { programOf } = require("./launch.cjs");

const [wanted, marker] = process.argv.slice(2);
const SAMPLE = join(__dirname, "warm-up.smt2");
const example = (name) => join(__dirname, "../proofs", name);
const folder = fs.mkdtempSync(join(tmpdir(), "warm-up-"));
const scratch = (name) => join(folder, name);
process.on("exit", () => fs.rmSync(folder, { recursive: true }));

/** check-proof reads what the others leave. */
const USUAL_WORK = {
  "find-proof": [
    [SAMPLE, "--proof", scratch("sample.pf"), "--timeout", "600"],
    [example("utvpi-cycle.smt2")],
    ["-", "--verify"],
  ],
  "certified-z3": [[SAMPLE]],
  "check-proof": [
    ["--checker=full", SAMPLE, scratch("sample.pf")],
    ["--checker=both", example("absolute.smt2"), scratch("absolute.pf.gz")],
    ["--bundle", scratch("bundle")],
  ],
};

function prepare() {
  fs.writeFileSync(scratch("absolute.pf.gz"), gzipSync(fs.readFileSync(example("absolute.pf"))));
  const conversation = `${fs.readFileSync(SAMPLE)}(push) (assert (< (size null) 0)) (check-sat) (pop)`;
  fs.writeFileSync(scratch("input"), conversation);
  // The lowest free descriptor is given out, so the file becomes standard input.
  fs.closeSync(0);
  fs.openSync(scratch("input"));
  // V8 takes bytecode only under the flags that it was saved with.
  require("node:v8").setFlagsFromString = () => {};
  delete process.binding;
  process.exit = (code = process.exitCode) => void (process.exitCode = code);
}

async function exercise(name, program, { filename, image }) {
  for (const args of USUAL_WORK[name]) {
    process.argv.splice(1, Infinity, filename, ...args);
    const PROOF_BUNDLE = name === "certified-z3" ? scratch("bundle") : "";
    Object.assign(process.env, { PROOF_BUNDLE, PROOF_Z3: "" });
    program(require, filename, image);
    // The event comes only after a turn of the loop.
    setImmediate(() => {});
    await once(process, "beforeExit");
    if (process.exitCode) throw new Error(`${name} ${args.join(" ")} ended with status ${process.exitCode}`);
  }
}

async function append() {
  for (const name of Object.keys(USUAL_WORK)) {
    const parts = programOf(name);
    const script = new Script(parts.source, { filename: parts.filename });
    await exercise(name, script.runInThisContext(), parts);
    fs.appendFileSync(parts.filename, script.createCachedData());
  }
}

/** Node saves a module as soon as it is compiled. The second time, V8 gives it the first one, with all that has run. */
async function fillCache() {
  let parts;
  for (const name of wanted === "check-proof" ? Object.keys(USUAL_WORK) : [wanted]) {
    parts = programOf(name);
    await exercise(name, compileAsModule(parts), parts);
  }
  enableCompileCache(dirname(dirname(marker)));
  compileAsModule(parts);
  flushCompileCache?.();
  fs.writeFileSync(marker, "ready\n");
}

prepare();
void (marker ? fillCache() : append());
