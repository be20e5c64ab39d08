import { describe, expect, test } from "vitest";
import { Transcript } from "../../src/checker/transcript.js";
import { checkText, shippedRules, source } from "../support/checking.js";

const CLASH = "(initial id query) (final (contra (elim_and1 initial) (elim_and2 initial)))";

describe("premises", () => {
  const query = "(declare-const p Bool) (assert true) (assert p) (check-sat-assuming ((not p)))";
  test.each([
    [`(premises 2 3) ${CLASH}`, "valid"],
    [`(premises 1 3) ${CLASH}`, "invalid"],
    [`(premises 0 3) ${CLASH}`, "invalid"],
    [`(premises 2 4) ${CLASH}`, "invalid"],
    [`(premises 2 3) (premises 2 3) ${CLASH}`, "invalid"],
    [`(let a true) (premises 2 3) ${CLASH}`, "invalid"],
    [CLASH, "invalid"],
  ])("%s is %s", (proof, word) => expect(checkText(query, proof).word).toBe(word));
});

describe("a transcript", () => {
  const open = (text) => new Transcript(shippedRules(), source("transcript", text));
  const verdict = (transcript, proof) => transcript.check(source("proof", proof)).verdict().word;
  const prelude = "(declare-const p Bool) (assert p)";

  test("checks each proof against the assertions that are live", () => {
    const transcript = open(`${prelude} (push) (assert (not p)) (check-sat) (pop) (assert p) (check-sat)`);
    const words = [];
    while (transcript.next()) words.push(verdict(transcript, CLASH));
    expect(words).toEqual(["valid", "invalid"]);
    expect(transcript.checks).toBe(2);
  });

  test.each(["h", "old"])("keeps no theorem named %s for the next proof", (name) => {
    const transcript = open(`(push) (declare-const old Bool) (pop) ${prelude} (check-sat)`);
    transcript.next();
    expect(verdict(transcript, `(trust ${name} false) (final ${name})`)).toBe("incomplete");
    expect(verdict(transcript, `(final ${name})`)).toBe("invalid");
    expect(verdict(transcript, "(final initial)")).toBe("invalid");
  });

  test("lets no check go on once the conversation has", () => {
    const transcript = open(`${prelude} (check-sat) (assert (not p)) (check-sat)`);
    transcript.next();
    const stale = transcript.check(source("proof", CLASH));
    transcript.next();
    expect(stale.verdict().word).toBe("invalid");
  });

  test("stays refused after an ill-formed command", () => {
    const transcript = open(`${prelude} (pop) (assert (not p)) (check-sat)`);
    expect(() => transcript.next()).toThrow("pops more");
    expect(() => transcript.next()).toThrow("ill-formed");
  });

  test.each([
    ["pop", "(push)", "(pop)"],
    ["pop of part of a push", "", "(pop)"],
    ["reset", "", "(reset)"],
  ])("frees terms, symbols, sorts and names at %s", (kind, before, after) => {
    const round = (
      n,
    ) => `${before} (declare-datatype D${n} ((c${n} (f${n} (_ BitVec ${n + 1}))))) (declare-const d D${n})
      (assert (= (bvnot (f${n} d)) (_ bv0 ${n + 1}))) (assert (= "${n}" "")) (assert false) (check-sat) ${after}`;
    const rounds = Array.from({ length: 300 }, (_, i) => round(100 + i));
    const transcript = open(`${kind.includes("part") ? "(push 300)" : ""} ${rounds.join("")}`);
    const { terms, names } = transcript.script.scope;
    const sizes = [];
    while (transcript.next()) {
      const proof = `(premises 3) (declare-skolem k ((Seq Int)) Int) (initial id query) (final initial)`;
      expect(verdict(transcript, proof)).toBe("valid");
      sizes.push([terms.size, terms.symbols.length, terms.sorts.size, names.size, terms.budget.bytes]);
    }
    expect(sizes.at(-1)).toEqual(sizes[9]);
  });

  test("does not take a new constant array for one that a popped assertion had", () => {
    const holding = (sort) => `(= ((as const (Array ${sort} Int)) 0) ((as const (Array ${sort} Int)) 0))`;
    const asked = (sort) =>
      `(eval (array.tabulates ((as const (Array ${sort} Int)) 0) (lambda ((i ${sort})) 0)))`;
    const transcript = open(
      `(push) (assert ${holding("Int")}) (check-sat) (pop) (push) (assert (= 0 0)) (check-sat)`,
    );
    const messages = ["Int", "Bool"].map(
      (sort) =>
        transcript.next() &&
        transcript.check(source("proof", `(let a ${asked(sort)})`)).verdict().refusal.message,
    );
    expect(messages).toEqual([expect.stringContaining("without final"), expect.stringContaining("no rule")]);
  });

  test("takes no more room after many proofs", () => {
    const transcript = open(`${prelude} (assert (not p)) ${"(check-sat)".repeat(300)}`);
    const sizes = [];
    while (transcript.next()) {
      const n = transcript.checks;
      expect(verdict(transcript, `(let t${n} (+ ${n + 5000} 1000)) ${CLASH}`)).toBe("valid");
      sizes.push(`${transcript.script.scope.terms.budget.bytes} ${transcript.script.scope.terms.size}`);
    }
    expect(sizes.at(-1)).toBe(sizes[99]);
  });
});
