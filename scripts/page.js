// Builds the page as one file, with its script, its worker, the rules and an example inside.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const read = (path) => readFileSync(path, "utf8");

/** The packages whose code is in the page, and whose notices must go with it. */
const BUNDLED = ["fastest-levenshtein", "ohm-js", "pako"];

function licenseOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[sc]e/i.test(each));
  return `This page includes ${name}.\n\n${read(`node_modules/${name}/${file}`)}`;
}

function replaceOnce(text, part, replacement) {
  if (text.split(part).length !== 2) throw new Error(`expected ${part} once`);
  return text.replace(part, () => replacement);
}

export async function buildPage(options) {
  const bundle = async (entry, constants) => {
    const define = Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    );
    const { outputFiles } = await build({
      ...options,
      entryPoints: [entry],
      format: "iife",
      define,
      write: false,
    });
    return outputFiles[0].text;
  };
  const ruleNames = readdirSync("rules", { recursive: true }).filter((name) => name.endsWith(".rw"));
  const RULE_FILES = Object.fromEntries(
    ruleNames.map((name) => [name.replaceAll("\\", "/"), read(`rules/${name}`)]),
  );
  const proof = read("proofs/utvpi-cycle.pf");
  const mistake = replaceOnce(proof, "(utvpi_trans bc ab)", "(utvpi_trans bc ca)");
  const script = await bundle("src/page/main.ts", {
    WORKER_SOURCE: await bundle("src/page/worker.ts", { RULE_FILES }),
    EXAMPLE: { query: read("proofs/utvpi-cycle.smt2"), proof, mistake },
  });

  let page = read("src/page/index.html");
  page = replaceOnce(page, "SCRIPT_DIGEST", `sha256-${createHash("sha256").update(script).digest("base64")}`);
  page = replaceOnce(
    page,
    '<link rel="stylesheet" href="style.css" />',
    `<style>${read("src/page/style.css")}</style>`,
  );
  page = replaceOnce(page, '<script src="main.js"></script>', `<script>${script}</script>`);
  page += `<!--\n${BUNDLED.map(licenseOf).join("\n")}-->\n`;
  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/check-proof.html", page);
}
