// Runs dist/NAME.bin. That holds a program's source, the image of the shipped rules, and V8's bytecode for the source,
// with a zero byte after each of the first two. V8 takes bytecode only from its own version.
"use strict";
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

function programOf(name) {
  const filename = join(dirname(__dirname), "dist", `${name}.bin`);
  const program = readFileSync(filename);
  const sourceEnd = program.indexOf(0);
  const imageEnd = program.indexOf(0, sourceEnd + 1);
  const [image, cachedData] = [program.subarray(sourceEnd + 1, imageEnd), program.subarray(imageEnd + 1)];
  return { filename, source: program.toString("latin1", 0, sourceEnd), image, cachedData };
}

/** Bytecode starts with a hash of V8's version. A wrong guess here only costs time. */
const isForeign = (bytecode) =>
  !new Script("").createCachedData().subarray(0, 8).equals(bytecode.subarray(0, 8));

function launch(name, { fromSource = false } = {}) {
  const { filename, source, image, cachedData } = programOf(name);
  if (fromSource) return new Script(source, { filename }).runInThisContext()(require, filename);
  const cached =
    isForeign(cachedData) && require("./compile-cache.cjs").fromCache(name, { filename, source });
  (cached || new Script(source, { filename, cachedData }).runInThisContext())(require, filename, image);
}

module.exports = { launch, programOf };
