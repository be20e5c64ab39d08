import { describe, expect, test, vi } from "vitest";
import { SHAPES } from "../../bench/shapes.js";
import { COSTLY } from "../../bench/costly.js";
import { Check } from "../../src/checker/check.js";
import { Budget, DEFAULT_LIMITS, FREE_WORK } from "../../src/checker/kernel/budget.js";
import { refuse } from "../../src/checker/kernel/refusal.js";
import { Scope } from "../../src/checker/smtlib/scope.js";
import { readQuery, Script } from "../../src/checker/smtlib/script.js";
import { Lexer } from "../../src/checker/syntax/lexer.js";
import { Names } from "../../src/checker/syntax/names.js";
import { Transcript } from "../../src/checker/transcript.js";
import { printed } from "../../src/explain/printed.js";
import { Terms } from "../../src/checker/kernel/terms.js";
import { checkText, rulesFrom, shippedRules, source } from "../support/checking.js";

const limitOf = ({ word, refusal }) => (word === "limit" ? refusal.facts.limit : word);
const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join("\n");

describe.each(Object.entries(SHAPES))("%s", (_, shape) => {
  const run = (size) => {
    const { query, proof } = shape(size);
    const { message, run } = checkText(query, proof);
    expect(message).toBeUndefined();
    return run;
  };

  test("100,000 is ordinary, and costs ten times what 10,000 does", () => {
    const [small, large] = [run(10_000), run(100_000)];
    expect(large.budget.steps).toBeLessThan(11 * small.budget.steps);
    expect(large.scope.terms.made).toBeLessThan(11 * small.scope.terms.made);
  });
});

describe("past a limit", () => {
  test("a rule that loops", () => {
    const rules = rulesFrom("(rule ((a Bool)) (loop a) (loop (not a)))");
    expect(limitOf(checkText("(check-sat)", "(final (loop true))", { rules, limits: { steps: 1000 } }))).toBe(
      "steps",
    );
    expect(
      limitOf(checkText("(check-sat)", "(final (loop true))", { rules, limits: { nesting: 1000 } })),
    ).toBe("nesting");
    expect(limitOf(checkText("(check-sat)", "(final (loop true))", { rules, limits: { memory: 2 } }))).toBe(
      "memory",
    );
  });

  test("named lambdas that double the work", () => {
    const lambdas = times(
      60,
      (i) => `(let f${i + 1} (lambda (h) (mp (assume true f${i}) (mp (assume true f${i}) h))))`,
    );
    const proof = `(let f0 (lambda (h) h)) ${lambdas} (final (assume true f60))`;
    expect(limitOf(checkText("(check-sat)", proof, { limits: { steps: 100_000 } }))).toBe("steps");
  });

  test("steps are counted for each command", () => {
    const proof = times(100, (i) => `(let a${i} (eq_refl 0))`);
    expect(limitOf(checkText("(check-sat)", proof, { limits: { steps: 5 } }))).toBe("invalid");
  });

  test("definitions that each expand all the earlier ones", () => {
    const chain = times(300, (i) => `(define-fun f${i + 1} ((x Int) (y Int)) Bool (not (f${i} y x)))`);
    const query = `(define-fun f0 ((x Int) (y Int)) Bool (< x y)) ${chain}`;
    expect(limitOf(checkText(query, "", { limits: { steps: 10_000 } }))).toBe("steps");
    expect(limitOf(checkText(query, "", { limits: { steps: 50_000 } }))).toBe("invalid");
  });

  test("a fold that goes through one long sum many times", () => {
    const sum = `(+ ${times(100, () => "c")})`;
    const proof = `(let s ${sum}) (let a (eval (and ${times(100, (i) => `(<= s (+ s ${i}))`)})))`;
    expect(limitOf(checkText("(declare-const c Int)", proof, { limits: { steps: 100_000 } }))).toBe("steps");
    expect(limitOf(checkText("(declare-const c Int)", proof, { limits: { steps: 200_000 } }))).toBe(
      "invalid",
    );
  });

  test("nesting in a query", () => {
    const query = `(assert ${"(not ".repeat(101)}true${")".repeat(101)})`;
    expect(limitOf(checkText(query, "", { limits: { nesting: 100 } }))).toBe("nesting");
    expect(limitOf(checkText(query, "", { limits: { nesting: 101 } }))).toBe("invalid");
  });

  test("a numeral, written or computed", () => {
    expect(limitOf(checkText(`(assert (= 0 ${"9".repeat(10_000)}))`, ""))).toBe("invalid");
    expect(limitOf(checkText(`(assert (= 0 ${"9".repeat(10_001)}))`, ""))).toBe("digits");
    const squares = times(60, (i) => `(let n${i + 1} (* n${i} n${i}))`);
    expect(limitOf(checkText("(check-sat)", `(let n0 2) ${squares} (final (eval (= n60 0)))`))).toBe(
      "digits",
    );
  });

  test("a sort that is deep, wide, or exponential as a tree", () => {
    const wide = `(declare-sort S 200000) (declare-const a (S ${"Int ".repeat(200_000)}))`;
    expect(limitOf(checkText(wide, ""))).toBe("size");
    expect(limitOf(checkText(`(declare-const a ${"(Array Int ".repeat(100_000)}`, ""))).toBe("size");
    const doubling = times(60, (i) => `(define-sort S${i + 1} () (Array S${i} S${i}))`);
    expect(limitOf(checkText(`(define-sort S0 () Int) ${doubling}`, ""))).toBe("size");
  });

  test("a command or a comment larger than memory", () => {
    expect(limitOf(checkText("(check-sat)", `;${"x".repeat(3 << 20)}`, { limits: { memory: 2 } }))).toBe(
      "memory",
    );
  });
});

describe("the work of a whole check", () => {
  /** Runs with only the last `left` units of the free work, so that the test is short. */
  function runWith(left, query, proof, limits = {}) {
    const rules = shippedRules();
    const budget = new Budget({ ...DEFAULT_LIMITS, ...limits });
    const script = new Script(new Scope(new Terms(budget, rules.terms)), source("query", query));
    budget.charge(FREE_WORK - left);
    readQuery(script);
    return new Check(rules, script, source("proof", proof)).verdict();
  }

  test("ends a proof whose commands are each under the limit on steps", () => {
    const { query, proof } = COSTLY["rule calls"]();
    expect(runWith(1e6, query, proof).refusal.message).toContain("files of this size");
  });

  test("grows with the bytes read, and with a raised limit on steps", () => {
    const costly = COSTLY["rule calls"]();
    const proof = `${costly.proof.replace(/\(assert-ok.*/s, "")} (assert-ok (assume true f16) (=> true true))`;
    expect(limitOf(runWith(1e6, costly.query, proof))).toBe("steps");
    expect(limitOf(runWith(1e6, costly.query, "(let p true) (drop p)".repeat(15_000) + proof))).toBe(
      "invalid",
    );
    expect(limitOf(runWith(1e6, costly.query, " ".repeat(300_000) + proof))).toBe("steps");
    expect(limitOf(runWith(1e6, costly.query, proof, { steps: 2 * DEFAULT_LIMITS.steps }))).toBe("invalid");
  });

  // The check is stopped at its 8th poll, which comes only if all this work is charged.
  test.each(Object.keys(COSTLY).filter((name) => !name.startsWith("gzipped")))("counts %s", (name) => {
    const { query, proof } = COSTLY[name]();
    let polls = 0;
    const check = new Check(shippedRules(), source("query", query), source("proof", proof), {
      print: printed,
      poll: () => ++polls === 8 && refuse("enough"),
    });
    expect(check.verdict().refusal.message).toMatch(/^enough|files of this size/);
  });

  test.each([" ", "\n", "; note\n", `(drop ${"n".repeat(5000)})`])("is not earned by filler %#", (filler) => {
    const chunks = Array(5000).fill(filler.repeat(Math.ceil(4000 / filler.length)));
    const budget = new Budget();
    budget.charge(FREE_WORK - 1e6);
    const lexer = new Lexer(source("filler", chunks.join("")), new Names(budget), budget);
    expect(() => {
      while (lexer.nextCommand()) lexer.skip(1);
    }).toThrow("files of this size");
  });

  test("counts each open push as nesting", () => {
    expect(limitOf(checkText("(push)".repeat(101), "", { limits: { nesting: 100 } }))).toBe("nesting");
    expect(limitOf(checkText("(push 1000) (push)(pop)".repeat(99), "", { limits: { nesting: 100 } }))).toBe(
      "invalid",
    );
  });

  test("leaves the next check of a conversation without its debt", () => {
    const { proof } = COSTLY["rule calls"]();
    const transcript = new Transcript(
      shippedRules(),
      source("query", "(assert false) (check-sat) (check-sat)"),
    );
    transcript.script.scope.terms.budget.charge(FREE_WORK - 1e6);
    const words = [proof, "(initial id query) (final initial)"].map(
      (text) => transcript.next() && transcript.check(source("proof", text)).verdict().word,
    );
    expect(words).toEqual(["limit", "valid"]);
  });
});

describe("memory", () => {
  const rung = (i) =>
    `(let n${i} (+ ${i} ${i}00000000000)) (let f${i} (lambda (h) (absurd h (= n${i} 0)))) (let t${i} (assume false f${i}))`;

  test("what is dropped is reclaimed: terms, numerals, names and lambdas", () => {
    const proof = (drop) => times(20_000, (i) => rung(i) + (drop ? `(drop n${i} f${i} t${i})` : ""));
    expect(limitOf(checkText("(check-sat)", proof(true), { limits: { memory: 2 } }))).toBe("invalid");
    expect(limitOf(checkText("(check-sat)", proof(false), { limits: { memory: 2 } }))).toBe("memory");
  });

  test("a check pays the same, whether or not another used its rules first", () => {
    const rules = rulesFrom('(include "equality.rw")');
    const bytes = () => checkText("(check-sat)", "(let a (eq_refl 0))", { rules }).run.budget.peakBytes;
    expect(bytes()).toBe(bytes());
  });

  test("the larger the tables, the less often they are gone through", () => {
    const collections = (width) => {
      const collect = vi.spyOn(Terms.prototype, "collect");
      const churn = times(200, (i) => `(let a (+ ${i} ${"1 ".repeat(1000)})) (drop a)`);
      checkText("(check-sat)", `(assert-eq 0 (let ((wide (+ ${"1 ".repeat(width)}))) 0)) ${churn}`);
      const { length } = collect.mock.calls;
      collect.mockRestore();
      return length;
    };
    expect(collections(500_000)).toBeLessThan(collections(2) / 3);
  });

  test("what is still reached survives collections", () => {
    const churn = (from) =>
      times(3000, (i) => `${rung(from + i)} (drop n${from + i} f${from + i} t${from + i})`);
    const proof = `${churn(0)} (declare-skolem k () Int) (initial (skol k id) query) (trust assumed (= k 77777777777))
      (let a (= k 5)) (let inner (let ((b (not a))) (lambda (h) (absurd h (or a b)))))
      (let outer (lambda (h) (mp (assume false inner) h))) (drop a inner assumed) ${churn(3000)}
      (print (assume false outer)) (final (elim_not initial (eq_refl k)))`;
    const { printed, trusted, run } = checkText("(assert (not (forall ((n Int)) (= n n))))", proof);
    const { terms } = run.scope;
    expect(terms.size).toBeLessThan(terms.made / 2);
    expect(printed).toEqual(["(known (=> false (or (= k 5) (not (= k 5)))))"]);
    expect(terms.value(terms.arg(trusted[0].formula, 1)).num).toBe(77777777777n);
  });
});
