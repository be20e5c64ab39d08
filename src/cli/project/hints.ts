// What to try when a command has asked the stand-in nothing.
import { basename } from "node:path";
import { PLACEHOLDER } from "../../certify/project/stand-ins.js";

const BY_PROGRAM: readonly [RegExp, string][] = [
  [/^dafny/i, "Give Dafny 4 --solver-path {z3}, and Dafny 2 /z3exe:{z3}"],
  [/^boogie/i, "Give Boogie 3 /proverOpt:PROVER_PATH={z3}, and Boogie 2.4 /z3exe:{z3}"],
  [/^fstar/, "Give F* --smt {z3}"],
  [/^why3/, "Run why3 config detect once, and give Why3 -P z3"],
  [/^frama-c/, "Run why3 config detect once, and give Frama-C -wp-prover z3"],
  [/^yosys-smtbmc/, "Give yosys-smtbmc -s z3"],
];

export function hintFor(command: readonly string[]): string {
  if (command.some((word) => word.includes(PLACEHOLDER)))
    return "The verifier may have had nothing to ask, or have taken its results from a cache";
  const [, hint] = BY_PROGRAM.find(([program]) => program.test(basename(command[0]))) ?? [];
  return hint ?? "If the verifier has a z3 of its own, give it {z3} as the path of the solver";
}
