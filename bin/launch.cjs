// Runs dist/NAME.bin. That holds a program's source, the image of the shipped rules, and V8's bytecode for the source,
// with a zero byte after each of the first two. V8 takes bytecode only from its own version.
"use strict";
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

module.exports = function launch(name, { fromSource = false } = {}) {
  const filename = join(dirname(__dirname), "dist", `${name}.bin`);
  const program = readFileSync(filename);
  const sourceEnd = program.indexOf(0);
  const imageEnd = program.indexOf(0, sourceEnd + 1);
  const ahead = fromSource ? [] : [program.subarray(sourceEnd + 1, imageEnd), program.subarray(imageEnd + 1)];
  const [image, cachedData] = ahead;
  const script = new Script(program.toString("latin1", 0, sourceEnd), { filename, cachedData });
  script.runInThisContext()(require, filename, image);
};
