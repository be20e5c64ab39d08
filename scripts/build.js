// Bundles the programs into dist/. usage: build.js [TARGET ...]   (default: all of them)
import { build } from "esbuild";
import { existsSync } from "node:fs";

const forNode = {
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  minifySyntax: true,
};
const program = (name) => ({
  ...forNode,
  format: "esm",
  entryPoints: [`src/cli/${name}.ts`],
  outfile: `dist/${name}.js`,
});

const targets = {
  "find-proof": program("find-proof"),
  "check-rules": program("check-rules"),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);
await Promise.all(
  chosen
    .map((name) => targets[name])
    .filter((target) => existsSync(target.entryPoints[0]))
    .map(build),
);
