import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { workplace } from "../certify/bundle/support.js";
import { CERTIFIED_Z3 } from "../certify/support.js";
import { lacks } from "../support/needs.js";

const { folder, write, shell, program, report, conversations } = workplace({
  "included.smt2": "(check-sat)\n",
  "by-zero.smt2": "(declare-const x (_ BitVec 8)) (assert (not (= (bvudiv x #x00) #xff))) (check-sat)",
});
const read = (bundle, file) => readFileSync(join(conversations(bundle)[0], file), "utf8");
const answersIn = (bundle) =>
  read(bundle, "checks.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).answer);
const REFUTED = "(push)(assert false)(check-sat)(pop)\n";
let bundles = 0;

describe.skipIf(lacks("z3"))("z3's replies pass unchanged, and each answer goes to its check", () => {
  it.each([
    ["an echo looks like one", '(echo "unsat ")(echo "(check-sat)\nunsat")(check-sat)', ["unsat", "sat"]],
    [
      "a reply looks like one",
      "(declare-const sat Bool)(simplify sat)(assert false)(check-sat)",
      ["unsat", "unsat"],
    ],
    ["an error looks like one", "(get-value (|a\nunsat\n|))(check-sat)", ["unsat", "sat"]],
    [
      "a refused check shares its line",
      "(push) (check-sat-using no) (assert y)\n(check-sat)",
      ["unsat", "error", "sat"],
    ],
    [
      "a tactic prints one",
      '(check-sat-using (then (echo "unsat") smt))(check-sat)',
      ["unsat", "unsat", "sat"],
    ],
    [
      "a model prints one",
      "(set-option :dump_models true)(declare-const |\nunknown\n| Int)(assert (= |\nunknown\n| 1))(check-sat)",
      ["unsat", "sat"],
    ],
    ["echo is quoted", "(set-option :smtlib2_compliant true)(check-sat)", ["unsat", "sat"]],
    ["an exit is refused", "(exit 0)(check-sat)(exit)(check-sat)", ["unsat", "sat"]],
    ["the input is cut off", "(check-sat)(check-sat", ["unsat", "sat"]],
    ["a carriage return ends no comment", "; a\r(check-sat)\n(assert false)(check-sat)", ["unsat", "unsat"]],
  ])("when %s", (_, script, answers) => void expectRecord(script, answers));

  it.each([
    ["has a quoted name", "(|check-sat|)"],
    ["is in another file", '(include "included.smt2")'],
    ["follows z3's own kind of comment", '#| " |# (check-sat)'],
    ["follows such a comment that starts with #", "(assert true #|# ) |#)\n(check-sat)"],
    ["follows such a comment and a quoted symbol", "(declare-const a Bool)(assert #|c|#|a|)(check-sat)"],
    ["hides its name in a comment", "(;c\recho\n check-sat)"],
    ["follows an escaped bar", "(declare-const |a\\|| Int)(check-sat)"],
    ["is inside a command that z3 gave up on", "(echo (a) { (check-sat))"],
  ])("when a check %s, and then the bundle is in error", (_, script) => {
    expect(report(expectRecord(script, ["unsat", "sat"]), "--claimed").verdict).toBe("error");
  });

  function expectRecord(script, answers) {
    const bundle = `bundle-${++bundles}`;
    write("script.smt2", REFUTED + script);
    const { status, stdout } = shell("z3 -in <script.smt2");
    expect(shell(`PROOF_BUNDLE=${bundle} PROOF_Z3=z3 certified-z3 -in <script.smt2`)).toMatchObject({
      status,
      stdout,
    });
    expect(answersIn(bundle)).toEqual(answers);
    expect((REFUTED + script).startsWith(read(bundle, "transcript.smt2"))).toBe(true);
    return bundle;
  }
});

it("a program that ignores echo gets no answer through", () => {
  const deaf = program("deaf", "cat >/dev/null; echo unsat");
  expect(shell(`PROOF_BUNDLE=deaf-bundle PROOF_Z3=${deaf} certified-z3 by-zero.smt2`)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("without obeying echo"),
  });
});

describe("an option on the command line", () => {
  it.each(["rewriter.hi_div0=false", ":REWRITER.HI-DIV0=false", "timeout=soon"])(
    "%s is refused",
    (option) => {
      const refusal = { status: 2, stdout: "", stderr: expect.stringContaining(`${option}: `) };
      expect(shell(`certified-z3 ${option} by-zero.smt2`)).toMatchObject(refusal);
    },
  );

  it("is obeyed and recorded", () => {
    const script = "(get-option :smt.mbqi) (reset) (get-option :timeout) (check-sat)";
    const { stdout } = shell(`echo '${script}' | PROOF_BUNDLE=own certified-z3 smt.mbqi=false -t:9000 -in`);
    expect(stdout).toBe("false\n9000\nsat\n");
    expect(read("own", "transcript.smt2")).toMatch(
      /^\(set-option :smt.mbqi false\)\(set-option :timeout 9000\)/,
    );
  });

  it.skipIf(lacks("z3"))("reaches z3, and the checker's guard", () => {
    const { stdout } = shell(
      "PROOF_BUNDLE=zero PROOF_Z3=z3 certified-z3 rewriter.hi_div0=false by-zero.smt2",
    );
    expect([stdout, report("zero").verdict]).toEqual(["sat\n", "error"]);
  });
});

describe("a PROOF_Z3 that leads back to certified-z3", () => {
  for (const name of ["link", "wrapper", "setter", "cleaner", "real"]) mkdirSync(join(folder, name));
  const us = `"${process.execPath}" "${CERTIFIED_Z3}" "$@"`;
  symlinkSync(CERTIFIED_Z3, join(folder, "link/z3"));
  program("wrapper/z3", `exec ${us}`);
  program("setter/z3", `PROOF_Z3=z3 PROOF_BUNDLE=twice ${us}`);
  program("cleaner/z3", `exec env -i ${us}`);
  program("real/z3", `grep -o 'echo "[^"]*' | sed 's/^echo "//'; echo the real one`);
  const ask = (z3, path) =>
    shell(`PATH=${path}:$PATH PROOF_BUNDLE=bundle-${++bundles} PROOF_Z3=${z3} certified-z3 by-zero.smt2`);

  it.each(["link", "wrapper", "setter:link:wrapper"])("finds the real z3 behind %s", (path) => {
    expect(ask("z3", `${path}:real`)).toMatchObject({ status: 0, stdout: "the real one\n" });
    expect(conversations(`bundle-${bundles}`)).toHaveLength(1);
  });

  it.each(["certified-z3", "link/z3", "wrapper/z3", "cleaner/z3"])("%s is an error", (z3) => {
    expect(ask(z3, "real")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("leads back"),
    });
  });
});
