// Bundles the programs into dist/. usage: build.js [TARGET ...]   (default: all of them)
import { build } from "esbuild";
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { privateMembers } from "./members.js";
import { buildPage, buildProfilePage } from "./page.js";
import { buildCommand, lateImports, saveBytecode } from "./quick-start.js";

const run = promisify(execFile);

/** What the image of the rules depends on. */
const checkerSha256 = ["src/checker", "src/input"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".ts"))
  .sort()
  .reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256"))
  .digest("hex");

const define = { CHECKER_SHA256: JSON.stringify(checkerSha256) };
const common = { bundle: true, minifySyntax: true, define, loader: { ".ohm": "text" }, logLevel: "warning" };
const forNode = { ...common, platform: "node", target: "node20", packages: "external" };

/** Splitting keeps what is imported dynamically, and the packages that it needs, out of the start-up. */
const modules = (...entryPoints) => ({
  ...forNode,
  format: "esm",
  splitting: true,
  entryNames: "[name]",
  entryPoints,
  outdir: "dist",
});

const portable = { ...common, minify: true, target: "es2022" };

const standalone = {
  ...portable,
  format: "esm",
  platform: "neutral",
  mangleProps: privateMembers(),
  mangleQuoted: true,
  entryPoints: ["src/library/standalone.ts"],
  outfile: "dist/check-proof.min.js",
};

/** Only these files' types are public, so their imports are not followed. */
async function declarations() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --module nodenext";
  const files = [
    "library/index",
    "library/standalone",
    "library/types",
    "explain/results",
    "explain/bundle-results",
  ].map((name) => `src/${name}.ts`);
  await run(process.execPath, [tsc, ...flags.split(" "), "--outDir", "dist/types", ...files]);
}

/** Each target is a list of esbuild's options, or of functions that do the job themselves. */
const targets = {
  commands: [
    () => buildCommand(forNode, "check-proof", [lateImports]),
    // The same program with all that it would load late, for a bundle, which needs most of that.
    () => buildCommand(forNode, "check-bundle", [], "check-proof"),
    modules(
      "src/explain/explain.ts",
      "src/cli/check/check-options.ts",
      "src/cli/check/check-worker.ts",
      "src/cli/bundle/check-bundle-worker.ts",
      "src/cli/check/save-image.ts",
    ),
    () => buildCommand(forNode, "find-proof"),
    () => buildCommand(forNode, "certified-z3"),
    modules("src/cli/bundle/find-bundle-worker.ts", "src/certify/route/search-worker.ts"),
    () => buildProfilePage(portable),
  ],
  "check-rules": [modules("src/cli/check-rules.ts")],
  library: [modules("src/library/index.ts"), declarations],
  standalone: [standalone],
  page: [() => buildPage(portable)],
};

const named = process.argv.slice(2);
const chosen = named.length > 0 ? named : Object.keys(targets);
const unknown = chosen.find((name) => !Object.hasOwn(targets, name));
if (unknown) throw new Error(`there is no target ${unknown}, only ${Object.keys(targets).join(", ")}`);

// Chunks are named by their contents, so old ones would pile up, and be packed.
if (named.length === 0) rmSync("dist", { recursive: true, force: true });
await Promise.all(
  chosen.flatMap((name) => targets[name]).map((job) => (typeof job === "function" ? job() : build(job))),
);

if (chosen.includes("commands")) {
  const { IMAGE_FILE, imageOf } = await import("../dist/save-image.js");
  writeFileSync(IMAGE_FILE, imageOf("rules/all.rw", checkerSha256));
  saveBytecode();
}
