import { chmodSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { scratch } from "../../support/command.js";
import { root } from "../../support/needs.js";

const PROGRAMS = {
  "check-proof": "check-proof.cjs",
  "find-proof": "find-proof.js",
  "certified-z3": "certified-z3.js",
  "certify-project": "certify-project.js",
};

/** A scratch folder in whose shell the package's commands are installed. */
export function workplace(files = {}) {
  const { folder, write, shell } = scratch(files);
  const bin = join(folder, "bin");
  mkdirSync(bin);
  for (const [name, file] of Object.entries(PROGRAMS)) symlinkSync(join(root, "bin", file), join(bin, name));
  return {
    folder,
    write,
    shell,
    PATH: bin + delimiter + process.env.PATH,
    /** A shell script, by its path. */
    program(name, script) {
      chmodSync(write(name, `#!/bin/sh\n${script}\n`), 0o755);
      return join(folder, name);
    },
    report: (bundle, flags = "") =>
      JSON.parse(shell(`check-proof --bundle ${bundle} --json ${flags}`).stdout),
    /** The folder of each of a bundle's conversations, oldest first. */
    conversations: (bundle) =>
      readdirSync(join(folder, bundle, "conversations"))
        .sort()
        .map((name) => join(folder, bundle, "conversations", name)),
  };
}

/** A check for each goal, named by a comment, over an integer `x` that is positive. */
export const checksOf = (goals) =>
  `(declare-const x Int) (assert (> x 0))\n${Object.entries(goals)
    .map(([name, goal]) => `; ${name}\n(push) (assert (not ${goal})) (check-sat) (pop)\n`)
    .join("")}`;

/** A z3 that says unsat to everything, as soon as it is asked. */
export const YES_MAN = `grep --line-buffered -oE 'check-sat|echo "[^"]*' | sed -u 's/^check-sat/unsat/; s/^echo "//'`;
