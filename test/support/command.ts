import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root } from "./needs.js";

export const checkProof = join(root, "bin/check-proof.cjs");

/** A folder that lasts as long as the test file, with `files` in it. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "check-proof-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name, contents) => (writeFileSync(join(folder, name), contents), join(folder, name));
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  const spawn = (program, args, options) =>
    spawnSync(program, args, { cwd: folder, encoding: "utf8", ...options });
  const PATH = `${join(folder, "bin")}:${process.env.PATH}`;
  return {
    folder,
    write,
    node: (args, options?) => spawn(process.execPath, args, options),
    run: (args, options?) => spawn(process.execPath, [checkProof, ...args], options),
    /** Runs a script in which the package's commands are on the path, as they are once it is installed. */
    shell(script) {
      const links = `mkdir -p bin; ln -sf "$0" bin/check-proof; ln -sf "$1/find-proof.js" bin/find-proof; ln -sf "$1/check-rules.js" bin/check-rules; ln -sf "$1/certified-z3.js" bin/certified-z3; ln -sf "$1/certify-project.js" bin/certify-project`;
      return spawn("sh", ["-ec", `${links}\n${script}`, checkProof, join(root, "bin")], {
        env: { ...process.env, PATH },
      });
    },
  };
}

/** The pairs in test/cases/valid or test/cases/forged. */
export function cases(kind) {
  const folder = join(root, "test/cases", kind);
  const names = readdirSync(folder).flatMap((file) => (file.endsWith(".pf") ? [file.slice(0, -3)] : []));
  return names.map((name) => {
    const [queryPath, proofPath] = [".smt2", ".pf"].map((ending) => join(folder, name + ending));
    return { name, queryPath, proofPath, query: readFileSync(queryPath), proof: readFileSync(proofPath) };
  });
}

export const tour = cases("valid").find(({ name }) => name === "tour");

/** The fenced blocks of one language on a page of the docs. */
export const examplesIn = (page, language) =>
  readFileSync(join(root, "docs", page), "utf8")
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((block) => block.split("```")[0]);
