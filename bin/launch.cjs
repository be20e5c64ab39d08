// Runs dist/NAME.cjs. Compiling it takes longer than a small job, so the build ends it with a comment that holds V8's
// bytecode for it. V8 takes that only from its own version.
"use strict";
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

module.exports = function launch(name, { fromSource = false } = {}) {
  const filename = join(dirname(__dirname), "dist", `${name}.cjs`);
  const program = readFileSync(filename);
  const lastLine = program.lastIndexOf("\n") + 1;
  const bytecode = fromSource ? "" : program.toString("latin1", lastLine + "//".length);
  const cachedData = bytecode ? Buffer.from(bytecode, "base64") : undefined;
  const script = new Script(program.toString("latin1", 0, lastLine), { filename, cachedData });
  script.runInThisContext()(require, filename);
};
