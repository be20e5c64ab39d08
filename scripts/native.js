// Makes dist/check-micro from dist/micro.wasm, by way of C. CC names the compiler.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";

const wasm2c = createRequire(import.meta.url).resolve("wabt/bin/wasm2c");
const run = (program, ...args) => execFileSync(program, args, { stdio: "inherit" });
const compiler = process.env.CC ?? "cc";
const [output = "dist/check-micro"] = process.argv.slice(2);

try {
  mkdirSync(`${output}-c`, { recursive: true });
  run(
    process.execPath,
    wasm2c,
    "dist/micro.wasm",
    "--module-name",
    "micro",
    "--output",
    `${output}-c/micro.c`,
  );
  const sources = [`${output}-c/micro.c`, "native/check.c", "native/main.c"];
  run(compiler, "-O2", "-Inative", `-I${output}-c`, ...sources, "-o", output);
} catch (error) {
  const cause =
    error.code === "ENOENT"
      ? `there is no C compiler called ${compiler}: install one, or set CC`
      : error.message;
  console.error(`build:native: ${cause}`);
  process.exitCode = 1;
}
