// Builds each page as one file.
import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { licenseOf } from "./licenses.js";

const REPORT_STYLE = "src/report/report.css";

const read = (path) => readFileSync(path, "utf8");

function replaceOnce(text, part, replacement) {
  if (text.split(part).length !== 2) throw new Error(`expected ${part} once`);
  return text.replace(part, () => replacement);
}

async function bundle(options, entry, constants = {}) {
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
}

/** `packages` are those whose code is in the script, and whose notices must go with it. */
function assemble(folder, { script, styles, packages }, output) {
  let page = read(`${folder}/index.html`);
  page = replaceOnce(page, "SCRIPT_DIGEST", `sha256-${createHash("sha256").update(script).digest("base64")}`);
  page = replaceOnce(
    page,
    '<link rel="stylesheet" href="style.css" />',
    `<style>${styles.map(read).join("")}</style>`,
  );
  page = replaceOnce(page, '<script src="main.js"></script>', `<script>${script}</script>`);
  if (packages.length > 0) page += `<!--\n${packages.map(licenseOf).join("\n")}-->\n`;
  mkdirSync("dist", { recursive: true });
  writeFileSync(output, page);
}

/** The checker, with its worker, the rules and an example inside. */
export async function buildPage(options) {
  const ruleNames = readdirSync("rules", { recursive: true }).filter((name) => name.endsWith(".rw"));
  const RULE_FILES = Object.fromEntries(
    ruleNames.map((name) => [name.replaceAll("\\", "/"), read(`rules/${name}`)]),
  );
  const MICRO_MODULE = readFileSync("dist/micro.wasm", "base64");
  const proof = read("proofs/utvpi-cycle.pf");
  const mistake = replaceOnce(proof, "(utvpi_trans bc ab)", "(utvpi_trans bc ca)");
  const script = await bundle(options, "src/page/main.ts", {
    WORKER_SOURCE: await bundle(options, "src/page/worker.ts", { RULE_FILES, MICRO_MODULE }),
    EXAMPLE: { query: read("proofs/utvpi-cycle.smt2"), proof, mistake },
  });

  const styles = [REPORT_STYLE, "src/page/style.css"];
  const packages = ["@zip.js/zip.js", "fastest-levenshtein", "ohm-js", "pako"];
  assemble("src/page", { script, styles, packages }, "dist/check-proof.html");
}

/** The profile's page, which find-proof fills with data. */
export async function buildProfilePage(options) {
  const script = await bundle(options, "src/profile/page/main.ts");
  const [styles, packages] = [["src/profile/page/style.css"], ["@dagrejs/dagre", "@dagrejs/graphlib"]];
  assemble("src/profile/page", { script, styles, packages }, "dist/profile.html");
}

/** The page that check-proof --report fills. */
export async function buildReportPage(options) {
  const script = await bundle(options, "src/report/file/main.ts");
  assemble("src/report/file", { script, styles: [REPORT_STYLE], packages: [] }, "dist/report.html");
}
