import { build } from "esbuild";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Compiles a module of test/, with the source that it uses, and imports it. */
export async function importFromTests(path) {
  // The tests find the project from two folders down.
  const folder = new URL(`../dist/tests-${process.pid}/`, import.meta.url);
  const bundle = new URL("bundle.js", folder);
  await build({
    entryPoints: [fileURLToPath(new URL(`../test/${path}`, import.meta.url))],
    outfile: fileURLToPath(bundle),
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    loader: { ".ohm": "text" },
  });
  return import(bundle).finally(() => rmSync(folder, { recursive: true }));
}
