// Builds a command as one function, which bin/launch.cjs compiles and calls, and appends its bytecode.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { licenseOf } from "./licenses.js";

/** The launcher has given what the modules would, and Node's `performance` takes as long to load as a small search. */
const HEADER = `(function (require, filename, RULE_IMAGE) {
"use strict";
const load = require;
const performance = { now: () => 1000 * process.uptime() };`;

const SHIMS = {
  "node:module": "export const createRequire = () => load;",
  "node:url": "export const fileURLToPath = (path) => path;",
  // commander wants it only for subcommands that are programs.
  "commander's node:child_process": "",
};

/** Finding and compiling commander would take a fifth of a small run, so it goes into the file. */
const standIns = {
  name: "stand-ins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^commander$/ }, () => ({
      path: createRequire(import.meta.url).resolve("commander"),
    }));
    onResolve({ filter: /^node:/ }, ({ path, importer }) => {
      const key = /[\\/]commander[\\/]lib[\\/]/.test(importer) ? `commander's ${path}` : path;
      return key in SHIMS ? { path: key, namespace: "shim" } : undefined;
    });
    onLoad({ filter: /^/, namespace: "shim" }, ({ path }) => ({ contents: SHIMS[path] }));
  },
};

export async function buildCommand(options, name, image) {
  const { outputFiles, metafile } = await build({
    ...options,
    format: "cjs",
    minifyWhitespace: true,
    minifyIdentifiers: true,
    entryPoints: [`src/cli/${name}.ts`],
    define: { ...options.define, "import.meta.url": "filename" },
    plugins: [standIns],
    metafile: true,
    write: false,
  });
  const body = outputFiles[0].text;
  const hasCommander = Object.keys(metafile.inputs).some((path) => path.includes("/commander/"));
  const notice = hasCommander ? `/*\n${licenseOf("commander")}*/\n` : "";
  mkdirSync("dist", { recursive: true });
  const source = `${HEADER}\n${body}})\n${notice}`;
  if (source.includes("\0")) throw new Error(`the source of ${name} holds a zero byte`);
  // V8 copies bytecode that does not start at a multiple of 8.
  const padding = " ".repeat(8 - (Buffer.byteLength(`${source}\0${image}\0`) % 8));
  writeFileSync(`dist/${name}.bin`, `${source}${padding}\0${image}\0`);
}

/** What check-proof runs first, as ordinary modules. */
export const buildFirstStep = (options) =>
  build({
    ...options,
    format: "cjs",
    minify: true,
    entryPoints: ["src/cli/check-plain.ts", "src/cli/check-options.ts"],
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    banner: { js: '"use strict";const load = require;' },
    define: { "import.meta.url": "__filename" },
    plugins: [standIns],
  });

/** Call it once all three commands and the micro checker are built. */
export const saveBytecode = () =>
  execFileSync(process.execPath, ["bin/warm-up.cjs", "append"], { stdio: "pipe" });
