// Each test plays a solver's side that is at fault.
import { openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { newRecording } from "../../src/certify/bundle/new-recording.js";
import { Ledger } from "../../src/input/ledger.js";
import { shippedRules, source } from "../support/checking.js";
import { scratch } from "../support/command.js";

const { folder } = scratch();
const PROOF = ["(initial id query) (final initial)"];
const ledgerOn = (text, options?) =>
  new Ledger(source("<stdin>", text), { rules: shippedRules(), ...options });

function reachCheck(ledger) {
  while (ledger.next(true).name !== "check-sat");
  ledger.accept();
}

it("says unsat only with a proof of that very check", () => {
  const ledger = ledgerOn("(push) (assert false) (check-sat) (pop) (check-sat)");
  reachCheck(ledger);
  expect(ledger.verdictOn(PROOF).word).toBe("valid");
  ledger.answer("unsat");
  reachCheck(ledger);
  expect(() => ledger.say("unsat")).toThrow("no check");
  expect(ledger.verdictOn(PROOF).word).toBe("invalid");
  expect(() => ledger.answer("unsat")).toThrow("no proof");
});

it("takes a proof with a trust step only if the user has allowed that", () => {
  const [strict, lenient] = [false, true].map((allowHoles) => ledgerOn("(check-sat)", { allowHoles }));
  for (const ledger of [strict, lenient]) {
    reachCheck(ledger);
    expect(ledger.verdictOn(["(initial id query) (trust t false) (final t)"]).word).toBe("incomplete");
  }
  expect(() => strict.answer("unsat")).toThrow("no proof");
  expect(() => lenient.answer("unsat")).not.toThrow();
});

it("ends input that has no check in one, even after a comment", () => {
  const ledger = ledgerOn("(assert false) ; done");
  reachCheck(ledger);
  expect(ledger.verdictOn(PROOF).word).toBe("valid");
});

it("gives no answer that the client would take for another check's", () => {
  const ledger = ledgerOn("(check-sat) (assert false) (check-sat)");
  reachCheck(ledger);
  reachCheck(ledger);
  expect(() => ledger.answer("unknown")).toThrow("out of turn");
});

it("takes nothing from past an exit, and lets no command be changed", () => {
  const ledger = ledgerOn("(assert true) (exit) (assert false) (check-sat)");
  expect(() => (ledger.next().text = "(assert false)")).toThrow(TypeError);
  reachCheck(ledger);
  expect(ledger.verdictOn(PROOF).word).toBe("invalid");
});

it("leaves a command out of the transcript only if it asks, or if the client has been told", () => {
  const recording = newRecording(join(folder, "bundle"));
  const output = openSync(join(folder, "replies"), "w");
  const script = "(push)(assert y)(get-model)(pop)(check-sat)";
  const ledger = ledgerOn(script, { recording, output: () => output, parameters: ["a=1"] });
  for (const reply of [undefined, "success", '(error "y")', "()"])
    if (ledger.next() && reply) ledger.say(reply);
  reachCheck(ledger);
  ledger.answer("timeout");
  const read = (file) => readFileSync(join(recording.folder, file), "utf8");
  expect(read("transcript.smt2")).toBe("(set-option :a 1)(push)(pop)(check-sat)");
  expect(JSON.parse(read("checks.jsonl"))).toEqual({ check: 1, answer: "unknown" });
  expect(readFileSync(join(folder, "replies"), "utf8")).toBe('success\n(error "y")\n()\ntimeout\n');
});
