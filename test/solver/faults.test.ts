import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { arithmetic } from "../../src/solver/arithmetic/index.js";
import { ArithmeticSolver } from "../../src/solver/arithmetic/solver.js";
import { debug } from "../../src/solver/debug.js";
import { quantifiers } from "../../src/solver/quantifiers/index.js";
import { Solver } from "../../src/solver/solver.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { source } from "../support/checking.js";
import { outcome, solveText } from "../support/solving.js";

const QUANTIFIED = `(declare-fun f (Int) Int)
  (assert (forall ((x Int)) (> (f x) x))) (assert (< (f 1) 0)) (check-sat)`;

const crash = () => {
  throw new TypeError("a bug");
};

/** Breaks the quantifier solver of the strategies that are chosen. */
function breakStrategies(isChosen) {
  const { solver } = quantifiers;
  vi.spyOn(quantifiers, "solver").mockImplementation((core, setting) =>
    isChosen(setting.strategy.name) ? { claim: crash } : solver(core, setting),
  );
}

afterEach(() => void vi.restoreAllMocks());

describe("outside tests and benchmarks, a fault", () => {
  beforeEach(() => {
    debug.faults = false;
    return () => (debug.faults = true);
  });

  test("ends only its own strategy", () => {
    breakStrategies((name) => name === "eager");
    const { verdict, strategy, faults } = solveText(QUANTIFIED);
    expect([verdict, strategy.name]).toEqual(["valid", "conflicts"]);
    expect(faults).toEqual(["internal error in the solver: TypeError: a bug"]);
  });

  test("in every strategy gives unknown, with the cause, and no search to read a model from", () => {
    breakStrategies(() => true);
    const solution = solveText(QUANTIFIED);
    expect(solution).toMatchObject({ answer: "unknown", cause: "fault", search: undefined });
    expect(solution.faults).toHaveLength(3);
  });

  test("while simplifying leaves the query as it is written", () => {
    vi.spyOn(arithmetic, "simplifier").mockImplementation(crash);
    const heuristics = { "portfolio.plainLead": 0, "portfolio.plainShare": 0.01, "portfolio.turn": 1000 };
    const gaps = Array.from({ length: 20 }, (_, n) => `(< ${n} x ${n + 1})`);
    const text = `(declare-const x Int) (assert (or ${gaps.join(" ")})) (check-sat)`;
    expect(solveText(text, { heuristics })).toMatchObject({ verdict: "valid", faults: [expect.any(String)] });
  });

  test("in the incremental search costs no answer, and the next check has a new search", () => {
    const query = new AnnotatedQuery(
      source("query.smt2", "(declare-const x Int) (assert (> x 0)) (check-sat)"),
    );
    query.read();
    const solver = new Solver(query);
    solver.check();
    const { search } = solver.check();
    expect(solver.check().search).toBe(search);
    vi.spyOn(ArithmeticSolver.prototype, "begin").mockImplementationOnce(crash);
    expect(solver.check()).toMatchObject({ answer: "sat", faults: [expect.any(String)] });
    const after = solver.check();
    expect(after).toMatchObject({ answer: "sat", faults: [] });
    expect(after.search === search).toBe(false);
    expect(solver.check().search).toBe(after.search);
  });
});

test("in tests a fault is thrown", () => {
  breakStrategies((name) => name === "eager");
  expect(() => solveText(QUANTIFIED)).toThrow("a bug");
});

test.each([
  ["resource limit", { workLimit: 1 }],
  ["incomplete", { instantiate: false }],
  ["gave up", { heuristics: { "instances.most": 1 } }],
])("unknown has the cause %s", (cause, options) => {
  const text = `(declare-fun p (Int) Bool)
    (assert (forall ((x Int)) (! (=> (p x) (p (+ x 1))) :pattern ((p x)))))
    (assert (p 0)) (assert (not (p 9))) (check-sat)`;
  expect(solveText(text, options)).toMatchObject({ answer: "unknown", cause });
});

test.each([
  "(define-fun-rec f () Int (+ 1 f)) (assert (= f 0))",
  "(define-fun-rec f () Int (+ 1 f)) (assert (exists ((y Int)) (> y f)))",
  "(define-fun-rec p ((x Int)) Bool (not (p x))) (check-sat-assuming ((p 0)))",
])("a refutation may use a definition and no assertion: %s", (text) => {
  expect(outcome(`${text} (check-sat)`, { check: 1 })).toBe("certified");
});

test.each([
  ["certified", "#x01", "(= (f #x00) #x00)"],
  ["sat", "#x01", "(= (f y) #x01)"],
  ["certified", "(bvnot (f x))", "(= y #x00)"],
])("bit-blasting a whole check does not forget a recursive definition: %s", (expected, body, assertion) => {
  const text = `(define-fun-rec f ((x (_ BitVec 8))) (_ BitVec 8) ${body})
    (declare-const y (_ BitVec 8)) (assert ${assertion}) (check-sat)`;
  expect(outcome(text)).toBe(expected);
});
