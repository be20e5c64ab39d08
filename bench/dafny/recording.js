// Runs Dafny on programs, and keeps what it says to the solver.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { folder, inProject } from "../timing.js";

export const PROGRAMS = readdirSync(inProject("bench/dafny"))
  .filter((file) => file.endsWith(".dfy"))
  .map((file) => inProject(`bench/dafny/${file}`));

export const read = (path) => ({ name: basename(path, ".dfy"), text: readFileSync(path, "utf8") });

/** Each line that has a comment `// bug: WRONG` becomes WRONG. */
export const withBugs = (text) => text.replace(/^.*\/\/ bug: (.*)$/gm, "$1");

let runs = 0;

/** Verifies a program in a new folder, which it returns, with the shell command `solver` in z3's place. */
export function verify(text, solver) {
  const place = join(folder, `run-${++runs}`);
  mkdirSync(place);
  writeFileSync(join(place, "Program.dfy"), text);
  writeFileSync(join(place, "solver"), `#!/bin/sh\n${solver}\n`, { mode: 0o755 });
  const args = ["/compile:0", "/timeLimit:20", `/z3exe:${join(place, "solver")}`, "Program.dfy"];
  const { stdout, error } = spawnSync("dafny", args, { cwd: place, encoding: "utf8" });
  if (!/verifier finished/.test(stdout)) throw new Error(`dafny failed: ${error ?? stdout}`);
  return place;
}

/** The path of a file with all the commands that z3 got. Later versions of z3 reject `model_compress`. */
export const conversationOf = (text) =>
  join(verify(text, 'grep --line-buffered -v model_compress | tee -a sent.smt2 | z3 "$@"'), "sent.smt2");

/** The path of a bundle with z3's answers, and no proofs. */
export function bundleOf(text) {
  const standIn = `"${process.execPath}" "${inProject("bin/certified-z3.js")}"`;
  return join(verify(text, `PROOF_Z3=z3 PROOF_BUNDLE="$PWD/bundle" exec ${standIn} "$@"`), "bundle");
}
