// Runs dist/NAME.bin on a few command lines, and appends the bytecode of the functions that ran, for bin/launch.cjs.
// Loading the bytecode of all the others would take longer than a small job. usage: warm-up.js NAME JSON
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Script } from "node:vm";

const [name, commandLines] = process.argv.slice(2);
const filename = resolve(`dist/${name}.bin`);
const require = createRequire(filename);
const [source, image] = readFileSync(filename, "utf8").split("\0");
const script = new Script(Buffer.from(source).toString("latin1"), { filename });

// V8 takes bytecode only under the flags that it was saved with.
require("node:v8").setFlagsFromString = () => {};
process.exit = (code = process.exitCode) => void (process.exitCode = code);

for (const args of JSON.parse(commandLines)) {
  process.argv.splice(1, Infinity, filename, ...args);
  script.runInThisContext()(require, filename, Buffer.from(image));
  // The event comes only after a turn of the loop.
  setImmediate(() => {});
  await once(process, "beforeExit");
  if (process.exitCode) throw new Error(`${name} ${args.join(" ")} ended with status ${process.exitCode}`);
}
appendFileSync(filename, script.createCachedData());
