// Bundles the programs into dist/. usage: build.js [TARGET ...]   (default: all of them)
import { build } from "esbuild";
import { existsSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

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

/** Leaves each dynamic import to a bundle of the same name in dist/. */
const lateImports = {
  name: "late-imports",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ kind, path }) =>
      kind === "dynamic-import" ? { path: `./${basename(path)}`, external: true } : undefined,
    ),
};

/** One CommonJS file starts faster than any ES module. */
const plainCheck = {
  ...forNode,
  format: "cjs",
  entryPoints: ["src/cli/check-proof.ts"],
  outfile: "dist/check-proof.cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename);' },
  plugins: [lateImports],
};

const targets = {
  "check-proof": [
    plainCheck,
    modules(
      "src/explain/explain.ts",
      "src/cli/check/check-options.ts",
      "src/cli/check/check-worker.ts",
      "src/input/rule-image.ts",
    ),
  ],
  "find-proof": [modules("src/cli/find-proof.ts")],
  "check-rules": [modules("src/cli/check-rules.ts")],
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);
await Promise.all(
  chosen
    .flatMap((name) => targets[name])
    .filter((target) => existsSync(target.entryPoints[0]))
    .map(build),
);

if (chosen.includes("check-proof")) {
  const { IMAGE_FILE, imageOf } = await import("../dist/rule-image.js");
  writeFileSync(IMAGE_FILE, imageOf("rules/all.rw"));
}
