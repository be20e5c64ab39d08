import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { checkText } from "../support/checking.js";
import { lacks, root, shared } from "../support/needs.js";
import { FIND_PROOF, findProof } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "back-end-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe("--proof-dir", () => {
  it("keeps a proof of each unsat, and a transcript without the errors", () => {
    const proofs = join(folder, "proofs");
    mkdirSync(proofs);
    saved("proofs/2.pf", "from an earlier run");
    const script = `(declare-const |é| Int) (push) (assert (< |é| |é|)) (check-sat) (pop) (assert y)
      (check-sat-assuming (y)) (check-sat) (echo "é") (check-sat-assuming (false))`;
    const { stdout, status } = findProof(["-", "--proof-dir", proofs, "--verify"], script);
    expect(stdout.replace(/^\(error.*/gm, "error")).toBe('unsat\nerror\nerror\nsat\n"é"\nunsat\n');
    expect(status).toBe(0);
    expect(readdirSync(proofs).sort()).toEqual(["1.pf", "3.pf", "earlier-1", "transcript.smt2"]);
    const read = (name) => readFileSync(join(proofs, name));
    for (const check of [1, 3])
      expect(checkText(read("transcript.smt2"), read(`${check}.pf`), { check }).word).toBe("valid");
  });

  it("does not overwrite its input", () => {
    const transcript = saved("transcript.smt2", "(check-sat)");
    expect(findProof([transcript, "--proof-dir", folder])).toMatchObject({ status: 2, stdout: "" });
    expect(readFileSync(transcript, "utf8")).toBe("(check-sat)");
  });

  it("answers over an open pipe, and can still be stopped", async () => {
    const child = spawn(process.execPath, [FIND_PROOF, "-", "--proof-dir", join(folder, "live")]);
    child.stdin.write("(assert false)(check-sat)");
    expect(`${await once(child.stdout, "data")}`).toBe("unsat\n");
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
  });
});

describe("--core", () => {
  const axioms = `(declare-fun f (Int) Int) (declare-const k Int)
(assert (forall ((n Int)) (! (> (f n) 0) :qid positive :pattern ((f n)))))
(assert (! (> k 5) :named large))
`;

  it("lists the assertions and instances", () => {
    const { stdout, stderr } = findProof([saved("core.smt2", `${axioms}(assert (< (f k) 0))`), "--core"]);
    expect(stdout.split("\n")).toEqual([
      "unsat",
      "assertions used: 2 of 3",
      "  line 2: (forall ((?0 Int)) (> (f ?0) 0))",
      "  line 4: (< (f k) 0)",
      "quantifier instances used: 1",
      "  line 2 positive: 1",
      "    n = k",
      "",
    ]);
    expect(stderr).toBe("");
  });

  it.each([
    ["does without the goal", "(> k 9)"],
    ["uses the goal", "false"],
  ])("warns of contradictory axioms when the proof %s", (_, goal) => {
    const { stdout, stderr } = findProof(
      ["-", "--core"],
      `${axioms}(assert (= (f 1) 0))\n(assert ${goal})(check-sat)`,
    );
    expect(stdout).toBe("unsat\n");
    expect(stderr).toContain(
      "warning: the axioms contradict each other without the goal (line 5): see lines 2, 4\n",
    );
  });
});

it("--model prints a model and its labels", () => {
  const query = saved("model.smt2", "(declare-const x Int) (assert (! (< 1 x 3) :lblpos here))");
  expect(findProof([query, "--model"]).stdout).toBe("sat\n(\n  (define-fun x () Int 2)\n)\n(labels here)\n");
});

describe.skipIf(lacks("shared") || lacks("z3"))("Boogie's own conversations", () => {
  it.each(["boogie-test2-Arrays", "boogie-textbook-Find"])("%s gets z3's answers", (name) => {
    // Its time limits would make the answers depend on the machine.
    const log = readFileSync(join(shared, "corpus", "raw-logs", `${name}.smt2`), "utf8").replace(
      /.*:TIMEOUT.*/g,
      "",
    );
    const refuted = ({ stdout }) =>
      stdout.match(/^(unsat|sat|unknown)$/gm).map((answer) => answer === "unsat");
    const ours = findProof(["-", "--verify"], log);
    expect(ours.stdout).not.toContain("(error");
    expect(refuted(ours)).toEqual(refuted(spawnSync("z3", ["-in"], { input: log, encoding: "utf8" })));
  });
});

it.skipIf(lacks("why3"))("Why3 proves a true goal through the prover entry, and not a false one", () => {
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin", "find-proof"), `#!/bin/sh\nexec "$NODE" "$FIND_PROOF" "$@"\n`, {
    mode: 0o755,
  });
  const theory = saved(
    "t.mlw",
    "use int.Int goal right: forall x. x < x + 1 goal wrong: forall x. x < 2 * x",
  );
  const PATH = join(folder, "bin") + delimiter + process.env.PATH;
  const entry = ["--extra-config", join(root, "why3", "find-proof.conf"), "-P", "find-proof"];
  const env = { ...process.env, PATH, NODE: process.execPath, FIND_PROOF };
  const result = (goal, seconds) =>
    spawnSync("why3", ["prove", ...entry, "-t", seconds, theory, "-T", "Top", "-G", goal], {
      encoding: "utf8",
      env,
    }).stdout;
  expect(result("right", "60")).toContain("result is: Valid");
  expect(result("wrong", "1")).toMatch(/result is: (Unknown|Timeout)/);
});

describe("--set", () => {
  const query =
    "(declare-fun f (Int) Int) (assert (forall ((i Int)) (> (f i) (f (+ i 1)) 0))) (assert (= (f 0) 40))";
  const answer = (...flags) => findProof([saved("descent.smt2", query), ...flags]);

  it("overrides a heuristic that --list-heuristics names", () => {
    expect(findProof(["--list-heuristics"]).stdout).toMatch(/^instances\.most=\d+ \(1 to /m);
    expect([answer().stdout, answer("--set", "instances.most=1").stdout]).toEqual(["unsat\n", "unknown\n"]);
  });

  it.each(["no.such=1", "instances.most=0", "instances.most"])("refuses %s", (setting) => {
    expect(answer("--set", setting)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--list-heuristics"),
    });
  });
});
