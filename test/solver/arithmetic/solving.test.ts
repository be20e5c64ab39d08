import { describe, expect, test } from "vitest";
import { FAMILIES, queryOf } from "../../../bench/arithmetic/families.js";
import { Deadline } from "../../../src/solver/deadline.js";
import { seeded, seeds } from "../../support/random.js";
import { outcome, solveText } from "../../support/solving.js";
import { FAMILY_NAMES, query, randomQuery } from "./queries.js";

/** Stops a search that would never end. It counts work, not time. */
function boundedWork() {
  let readings = 0;
  return {
    heuristics: { "systems.integerWork": 50_000, "smallValues.work": 50_000 },
    deadline: new Deadline(Infinity, () => {
      if (++readings > 5000) throw new Error("the search does not end");
    }),
  };
}

// prettier-ignore
const CASES = [
  ["a strict cycle", "certified", "(< r s t)", "(<= t r)"],
  ["a narrow gap", "sat", "(< 0.0 r s t 0.000000000000000000001)"],
  ["no integer in a gap", "certified", "(< 3 (* 4 x) 4)"],
  ["no integer in a real gap", "certified", "(< 0.5 (to_real x) 1.0)"],
  ["a constant comparison", "certified", "(< (+ x 1) x)"],
  ["equal sums", "certified", "(distinct (f (+ x y)) (f (+ y x)))"],
  ["numbers past 2^53", "certified", "(= x 9007199254740993)", "(= y (- x 1))", "(>= y 9007199254740993)"],
  ["a disequality at a fixed value", "certified", "(<= r s)", "(<= s r)", "(not (= r s))"],
  ["too few integers", "certified", "(<= 0 x 1)", "(<= 0 y 1)", "(<= 0 z 1)", "(distinct x y z)"],
  ["an implied equality of arguments", "certified", "(<= r s t r)", "(< (g r) (g t))"],
  ["a choice of equalities", "certified", "(<= 1 x 2)", "(distinct (f x) (f 1))", "(distinct (f x) (f 2))"],
  ["arguments that can differ", "sat", "(<= 1 x 3)", "(distinct (f x) (f 1) (f 2))"],
  ["arguments an infinitesimal apart", "sat", "(< 0.0 r 1.0)", "(distinct (g r) (g 0.5) (g 0.25) (g 1.0))"],
  ["parity", "certified", "(= x (* 2 y))", "(= x (+ (* 2 z) 1))"],
  ["a system without integer solutions", "certified", "(= (+ (* 3 x) (* 3 y) (* 14 z)) 7)", "(= (+ (* 7 x) (* 12 y) (* 31 z)) 17)", "(= z (* 5 w))"],
  ["an unbounded thin strip", "certified", "(<= 1 (- (* 3 x) (* 3 y) z) 2)", "(= z (* 3 w))"],
  ["a bounded region without integers", "certified", "(<= 27 (+ (* 11 x) (* 13 y)) 45)", "(<= (- 10) (- (* 7 x) (* 9 y)) 4)"],
  ["a large solution", "sat", "(= (+ (* 1009 x) (* 997 y)) 1)", "(> x 100000)"],
  ["alignment after a wrap", "certified", "(= (mod x 8) 0)", "(> (mod (mod (+ x 24) 4294967296) 8) 0)"],
  ["alignment that a wrap breaks", "sat", "(= (mod x 8) 0)", "(> (mod (mod (+ x 24) 4294967295) 8) 0)"],
  ["a stride that misses a range", "certified", "(= (mod x 4096) 7)", "(= y (mod x 18446744073709551616))", "(< 7 y 4103)"],
  ["Euclidean division", "certified", "(= x (- 7))", "(not (and (= (div x (- 2)) 4) (= (mod x (- 2)) 1)))"],
  ["a remainder's range", "certified", "(> y 0)", "(>= (mod x y) y)"],
  ["division by zero is unspecified", "sat", "(= (div x 0) 5)", "(= (mod x 0) (- 1))", "(= (/ r 0.0) 2.0)"],
  ["division by zero is a function", "certified", "(<= x y x)", "(= z 0)", "(distinct (div x 0) (div y z))"],
  ["division by an unknown", "certified", "(= s 2.0)", "(= r 1.0)", "(> (/ r s) 0.5)"],
  ["absolute values", "certified", "(> (abs (+ x y)) (+ (abs x) (abs y)))"],
  ["to_int rounds down", "certified", "(< (- 1.0) r 0.0)", "(= (to_int r) 0)"],
  ["is_int", "certified", "(is_int r)", "(not (is_int (+ r 1.0)))"],
  ["is_int can fail", "sat", "(is_int (* 2.0 r))", "(not (is_int r))"],
  ["congruent products", "certified", "(<= x z x)", "(< (* x y) (* z y))"],
  ["commuted factors", "certified", "(not (= (* x y) (* y x)))"],
  ["a known factor", "certified", "(<= 3 x 3)", "(= (* x y) 7)"],
  ["a square", "certified", "(< (* r r) 0.0)"],
  ["a polynomial identity", "certified", "(distinct (* (+ x 1) (- y x)) (+ (* y x) (- y (* x x) x)))"],
  ["a product in a model", "sat", "(= (* x y) 6)", "(< 1 x y)"],
  ["commuted factors", "certified", "(distinct (* (g r) s) (* s (g r)))"],
  ["a product that planes never settle", "unknown", "(= (* x x) (* 2 y y))", "(> y 0)"],
  ["an irrational root", "sat", "(= (* r r) 2.0)"],
];

test.each(CASES)("%s: %s", (_name, expected, ...assertions) => {
  expect(outcome(query(...assertions), boundedWork())).toBe(expected);
});

test("a conflict of unit inequalities is proved in their calculus, and any other by a Farkas sum", () => {
  const unit = solveText(query("(<= (+ x y) 20)", "(<= (- z x) 22)", "(> (+ y z) 42)"));
  const general = solveText(query("(<= (+ x y) 20)", "(<= (- z (* 2 x)) 2)", "(> (+ y y z) 42)"));
  const parity = solveText(query("(= (+ x y) 1)", "(= (- y z) 0)", "(= (- x z) 0)"));
  expect([unit.verdict, parity.verdict, general.verdict]).toEqual(["valid", "valid", "valid"]);
  expect(parity.proof).toContain("utvpi_tighten");
  expect(unit.proof).toContain("utvpi_trans");
  expect(general.proof).not.toContain("utvpi");
});

// Both answers carry their own evidence: a proof that checks, or a model that was evaluated.
describe("random queries are decided", () => {
  test.each(FAMILY_NAMES)("%s", (family) => {
    const outcomes = new Set();
    for (const seed of seeds(40)) {
      const text = randomQuery(family, seed);
      const result = outcome(text, boundedWork());
      expect(["certified", "sat"], text).toContain(result);
      outcomes.add(result);
    }
    expect(outcomes.size).toBe(2);
  });
});

test("a long chain of differences takes no pivot", () => {
  const names = Array.from({ length: 500 }, (_, i) => `t${i}`);
  const declarations = names.map((name) => `(declare-const ${name} Int)`).join("");
  const chain = (limit) =>
    solveText(`${declarations} (assert (< 0 ${names.join(" ")} ${limit})) (check-sat)`, boundedWork());
  const [tight, roomy] = [chain(500), chain(501)];
  expect([tight.verdict, roomy.answer]).toEqual(["valid", "sat"]);
  expect(tight.search.statistics().pivots + roomy.search.statistics().pivots).toBe(0);
});

test.each([
  ["alignment", 20, "valid"],
  ["wrapping", 20, "valid"],
  ["polyhedra", 20, "sat"],
])("%s of size %i takes few branches", (family, size, expected) => {
  const { answer, verdict, search } = solveText(queryOf(FAMILIES[family](size, seeded(1))), boundedWork());
  expect(verdict ?? answer).toBe(expected);
  expect(search.statistics().branches).toBeLessThan(2 * size);
});
