import { readdirSync, readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { heuristics, listHeuristics, objectionTo, setHeuristics } from "../../src/solver/heuristics.js";
import { STRATEGIES, WARY } from "../../src/solver/portfolio/strategies.js";
import { seeded, seeds } from "../support/random.js";
import { outcome } from "../support/solving.js";

const rows = Array.from(
  listHeuristics().matchAll(/^(\S+)=(\S+) \((\S+) to (\S+)\)$/gm),
  ([, name, ...numbers]) => {
    const [initial, least, most] = numbers.map(Number);
    return { name, initial, least, most };
  },
);

afterEach(() => setHeuristics({}));

test("an override holds until the next call", () => {
  setHeuristics({ "simplex.spread": 7 });
  expect(heuristics.simplex.spread).toBe(7);
  setHeuristics({});
  expect(heuristics.simplex.spread).toBe(1000);
});

test.each([
  ["simplex", 1, "there is no heuristic simplex"],
  ["__proto__.x", 1, "there is no heuristic"],
  ["simplex.spread", -1, "takes a whole number from 0 to 1000000"],
  ["simplex.spread", 0.5, "takes a whole number"],
  ["portfolio.usedTime", NaN, "takes a number from 0 to 1"],
])("%s=%s is refused", (name, value, message) => {
  expect(() => setHeuristics({ [name]: value })).toThrow(message);
});

test("each default is in its range, and each heuristic is read somewhere", () => {
  const sources = readdirSync("src", { recursive: true })
    .filter((path) => /^(solver|import).*(?<!heuristics)\.ts$/.test(path))
    .map((path) => readFileSync(`src/${path}`, "utf8"));
  expect(rows.length).toBeGreaterThan(50);
  for (const { name, initial } of rows) {
    const [group, key] = name.split(".");
    expect(objectionTo(name, initial)).toBeUndefined();
    expect(
      sources.some(
        (text) =>
          text.includes(
            [...STRATEGIES, WARY].some((one) => one.name === group) && key in heuristics.eager
              ? "heuristics["
              : `heuristics.${group}`,
          ) && text.includes(key),
      ),
      name,
    ).toBe(true);
  }
});

test("the ends of the ranges make no answer wrong, and break no search", () => {
  const declarations = `(declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-const l L)
    (declare-const a (Array Int Int)) (declare-const b (_ BitVec 4)) (declare-const x Int) (declare-const y Int)
    (declare-fun f (Int) Int) (assert (= l (cons x nil))) (assert (= (* 2 x) (+ (* 3 y) 1) (* x x)))
    (assert (distinct (bvmul b b) #x0 #x1)) (assert (= (select (store a x y) 2) 1))`;
  const refutable = `${declarations} (assert (forall ((z Int)) (> (f z) z))) (assert (< (f (hd l)) y)) (check-sat)`;
  for (const seed of seeds(20)) {
    const random = seeded(seed);
    const ends = rows
      .filter(() => random.chance(0.1))
      .map(({ name, least, most }) => [name, random.pick([least, most])]);
    const options = { heuristics: Object.fromEntries(ends), workLimit: 5000 };
    expect(outcome(refutable, options), `seed ${seed}`).toMatch(/^(certified|unknown)$/);
    expect(outcome(`${declarations} (check-sat)`, options), `seed ${seed}`).toMatch(/^(sat|unknown)$/);
  }
  expect([outcome(refutable), outcome(`${declarations} (check-sat)`)]).toEqual(["certified", "sat"]);
});
