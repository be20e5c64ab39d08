// Bundles the programs into dist/. usage: build.js [TARGET ...]   (default: all of them)
import { build } from "esbuild";
import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildPage, buildProfilePage, buildReportPage } from "./page.js";
import { buildCommand, buildFirstStep, saveBytecode } from "./quick-start.js";

const run = promisify(execFile);

const common = { bundle: true, minifySyntax: true, loader: { ".ohm": "text" }, logLevel: "warning" };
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

async function imageOfRules() {
  const outfile = "dist/rule-image.js";
  await build({ ...forNode, format: "esm", entryPoints: ["src/input/rule-image.ts"], outfile });
  const { imageOf } = await import(`../${outfile}`);
  rmSync(outfile);
  return imageOf("rules/all.rw");
}

let madeImage;
const image = () => (madeImage ??= imageOfRules());

let madeMicro;
/** Its compiler takes a second to load. */
const micro = () => (madeMicro ??= import("./micro.js").then(({ buildMicro }) => buildMicro()));

/** Builds workers, with the shipped rules compiled in. */
const workers =
  (...entryPoints) =>
  async () =>
    build({ ...modules(...entryPoints), define: { RULE_IMAGE: JSON.stringify(await image()) } });

const portable = { ...common, minify: true, target: "es2022" };

const standalone = {
  ...portable,
  format: "esm",
  platform: "neutral",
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
    "results/check",
    "results/bundle",
  ].map((name) => `src/${name}.ts`);
  await run(process.execPath, [tsc, ...flags.split(" "), "--outDir", "dist/types", ...files]);
}

/** Each target is a list of esbuild's options, or of functions that do the job themselves. */
const targets = {
  commands: [
    ...["check-proof", "find-proof", "certified-z3"].map(
      (name) => async () => buildCommand(forNode, name, await image()),
    ),
    () => buildFirstStep(forNode),
    workers("src/cli/check-worker.ts"),
    workers("src/cli/bundle/find-bundle-worker.ts", "src/certify/route/search-worker.ts"),
    () => buildProfilePage(portable),
    () => buildReportPage(portable),
    modules("src/cli/certify-project.ts"),
  ],
  "check-rules": [modules("src/cli/check-rules.ts")],
  library: [modules("src/library/index.ts"), declarations],
  standalone: [standalone],
  micro: [micro],
  page: [() => micro().then(() => buildPage(portable))],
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

if (chosen.includes("commands")) saveBytecode();
