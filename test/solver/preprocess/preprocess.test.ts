import { describe, expect, test } from "vitest";
import { FAMILIES, queryOf } from "../../../bench/arithmetic/families.js";
import { WORK_PER_SECOND } from "../../../src/solver/deadline.js";
import { seeded, seeds } from "../../support/random.js";
import { outcome, solveText } from "../../support/solving.js";
import { query, randomQuery, SIMPLIFIABLE_FAMILY_NAMES } from "../arithmetic/queries.js";

const simplified = { heuristics: { "portfolio.plainShare": 0 }, workLimit: WORK_PER_SECOND };

// prettier-ignore
test.each([
  ["definitions in any order", "certified", "(= z (+ y 1))", "(= (- y x) 2)", "(distinct (f z) (f (+ 3 x)))"],
  ["a cycle of definitions", "certified", "(= x (+ y 1))", "(= y (+ z 1))", "(= z x)"],
  ["a cycle through a function", "sat", "(= x (f y))", "(= y (f x))", "(< x y)"],
  ["a constant in its own definition", "certified", "(= p (not p))"],
  ["two definitions of one constant", "certified", "(= x 1)", "(= x (+ y y))"],
  ["a defined constant in a list", "certified", "(= x y)", "(distinct x z y)"],
  ["an equation that appears later", "certified", "p", "(= x (ite p 1 y))", "(or (distinct x 1) (= z x))", "(> z 1)"],
  ["values for the constants that were replaced", "sat", "(= x (ite p (f y) 3))", "(= z (+ x 1))", "(= q (< z y))"],
  ["names and labels", "certified", "(! (= x (ite (! p :named a) 1 2)) :named b)", "(> x 2)"],
])("%s: %s", (_name, expected, ...assertions) => {
  expect(outcome(query(...assertions), simplified)).toBe(expected);
});

test("a proof cites the equations that it uses, and no others", () => {
  const { premises } = solveText(query("(= x 1)", "(= w (+ x 5))", "(= y (+ x 1))", "(> y 2)"), simplified);
  expect(premises()).toEqual([0, 2, 3]);
});

test.each(["diamonds", "guarded diamonds", "counter", "automaton", "pigeons"])(
  "%s need no case split",
  (family) => {
    const { verdict, search } = solveText(queryOf(FAMILIES[family](8, seeded(1))), simplified);
    expect([verdict, search.statistics().decisions]).toEqual(["valid", 0]);
  },
);

test("a query of integers and bit-vectors gets the equations and the rules of both", () => {
  const { verdict, search, premises } = solveText(
    `(declare-const u (_ BitVec 8)) (declare-const v (_ BitVec 8)) (declare-const x Int) (declare-const y Int)
     (assert (= v (bvadd u #x03))) (assert (< 0 y)) (assert (= x (ite (= (bvsub v u) #x03) y 0))) (assert (< y x))
     (check-sat)`,
    simplified,
  );
  expect([verdict, premises()]).toEqual(["valid", [0, 2, 3]]);
  // Rewriting refutes it, so the E-graph has only `true` and `false`.
  expect(search.statistics()).toMatchObject({ nodes: 2, arithmeticConflicts: 0 });
});

test("a bit-vector that is too wide to rewrite leaves the rest to the search", () => {
  const wide =
    "(declare-const u (_ BitVec 20000)) (declare-const v (_ BitVec 20000)) (assert (= v (bvnot u)))";
  expect(outcome(wide + query("(< x y)", "(< y x)"), simplified)).toBe("certified");
});

test("a query is simplified if it is hard, and only then", () => {
  const counter = (size) => solveText(queryOf(FAMILIES.counter(size)), { workLimit: WORK_PER_SECOND });
  const [easy, hard] = [counter(2), counter(40)];
  expect([easy.verdict, hard.verdict]).toEqual(["valid", "valid"]);
  expect(easy.search.statistics().decisions).toBeGreaterThan(0);
  expect(hard.search.statistics().decisions).toBe(0);
});

test("a long run of pivots does not keep the simplified search from its turn", () => {
  const { answer, work } = solveText(queryOf(FAMILIES.assignments(600, seeded(1))), { proof: false });
  expect(answer).toBe("unsat");
  expect(work).toBeLessThan(WORK_PER_SECOND / 2);
});

test("a value that would be too long to write is not put in", () => {
  const power = `(let ((v x)) ${"(let ((v (* v v))) ".repeat(30)}v${")".repeat(31)}`;
  expect(outcome(query("(= x 7)", `(< ${power} y ${power})`), simplified)).toBe("certified");
});

test("an ite with constant leaves, deeper than the stack", () => {
  const depth = 11_000;
  const table = Array.from({ length: depth }, (_, i) => `(ite (= x ${i}) ${i % 7} `).join("");
  expect(outcome(query(`(= ${table}0${")".repeat(depth)} 7)`), simplified)).toBe("certified");
});

describe("simplifying changes no answer", () => {
  test.each(SIMPLIFIABLE_FAMILY_NAMES)("%s", (family) => {
    const outcomes = new Set();
    for (const seed of seeds(40)) {
      const text = randomQuery(family, seed);
      const expected = outcome(text, { ...simplified, heuristics: { "portfolio.simplifiedShare": 0 } });
      expect(outcome(text, simplified), text).toBe(expected);
      outcomes.add(expected);
    }
    expect([...outcomes].sort()).toEqual(["certified", "sat"]);
  });
});
