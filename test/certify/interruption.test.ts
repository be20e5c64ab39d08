import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/command.js";
import { lacks } from "../support/needs.js";
import { CERTIFIED_Z3, crowded, FIND_PROOF } from "./support.js";

const { folder } = scratch();

/** The signal comes a while after the solver has said that it is at the check. */
async function interrupted(program, args, env = {}) {
  const child = spawn(process.execPath, [program, ...args], { env: { ...process.env, ...env } });
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  child.stdin.end(`(declare-const kept Int) (assert (= kept 7)) (push) ${crowded(16)} (echo "") (check-sat)
    (get-info :reason-unknown) (define-const eight Int 8) (pop) (check-sat) (eval kept) (check-sat-assuming (false))`);
  await once(child.stdout, "data");
  setTimeout(() => child.kill("SIGINT"), 700);
  const [status] = await once(child, "close");
  return [...output.split("\n").slice(1, -1), status];
}

const after = (reason) => ["unknown", `(:reason-unknown ${reason})`, "sat", "7", "unsat", 0];

describe
  .skipIf(process.platform === "win32")
  .concurrent("SIGINT ends the check, and the conversation goes on", () => {
    it("in certified-z3", async () =>
      expect(await interrupted(CERTIFIED_Z3, ["-in"])).toEqual(after('"canceled"')));

    it("with several jobs", async () =>
      expect(await interrupted(FIND_PROOF, ["-", "--verify", "--jobs", "2"])).toEqual(after("interrupted")));

    it.skipIf(lacks("z3"))("while z3 searches for a proof", async () =>
      expect((await interrupted(FIND_PROOF, ["-", "--via", "z3"])).slice(0, 2)).toEqual(
        after("interrupted").slice(0, 2),
      ),
    );

    it.skipIf(lacks("z3"))("while z3 answers and is recorded", async () => {
      const env = { PROOF_Z3: "z3", PROOF_BUNDLE: join(folder, "bundle") };
      expect(await interrupted(CERTIFIED_Z3, ["-in"], env)).toEqual(after('"canceled"'));
    });
  });
