import { expect, test } from "vitest";
import { WORK_PER_SECOND } from "../../../src/solver/deadline.js";
import { outcome, solveText } from "../../support/solving.js";
import { query } from "./queries.js";

// [name, outcome, assertions...]
// prettier-ignore
const CASES = [
  ["no greatest integer", "certified", "(forall ((i Int)) (<= i (+ x y)))"],
  ["the reals are dense", "certified", "(< r s)", "(forall ((v Real)) (or (<= v r) (>= v s)))"],
  ["the integers are not", "sat", "(< x y)", "(forall ((i Int)) (or (<= i x) (>= i y)))"],
  ["every integer is even or odd", "certified", "(forall ((i Int)) (and (distinct x (* 2 i)) (distinct x (+ (* 2 i) 1))))"],
  ["a multiple in every window", "certified", "(forall ((i Int)) (not (and (<= x (* 1000 i)) (< (* 1000 i) (+ x 1000)))))"],
  ["a window without one", "sat", "(forall ((i Int)) (not (and (<= x (* 1000 i)) (< (* 1000 i) (+ x 999)))))"],
  ["Bezout's coefficients", "certified", "(forall ((i Int) (j Int)) (distinct (+ (* 1009 i) (* 997 j)) x))"],
  ["a remainder takes every value", "certified", "(<= 0 y 255)", "(forall ((i Int)) (distinct (mod (+ i x) 256) y))"],
  ["a quotient takes every value", "certified", "(forall ((i Int)) (distinct (div (- i x) 10) y))"],
  ["a real far from its floor", "certified", "(forall ((v Real)) (< (- (+ v r) (to_real (to_int (+ v r)))) 0.75))"],
  ["an integer above a real", "certified", "(forall ((i Int)) (not (and (< r (to_real i)) (<= (to_real i) (+ r 1.0)))))"],
  ["mixed radices", "certified", "(<= 0 x 11)", "(<= 0 y 39)",
    "(not (exists ((i Int) (j Int) (k Int)) (and (<= 0 i 3) (<= 0 j 7) (<= 0 k 14) (= (+ (* 40 x) y) (+ (* 120 i) (* 15 j) k)))))"],
  ["applications as parameters", "certified", "(< (+ (f x) 1) (f y))", "(forall ((i Int)) (=> (< (f x) i) (<= (f y) i)))"],
  ["a condition as a parameter", "certified", "(forall ((i Int) (p Bool)) (distinct (ite (xor p (< x y)) (abs i) 0) (+ (abs x) 1)))"],
  ["a true forall-exists", "sat", "(forall ((i Int) (j Int)) (=> (= j (* 10 i)) (exists ((k Int)) (= j (* 5 k)))))"],
  ["a false forall-exists", "certified", "(forall ((i Int)) (exists ((k Int)) (= (+ i x) (* 3 k))))"],
  ["stamps of 3 and 5", "sat", "(forall ((n Int)) (=> (>= n 8) (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= n (+ (* 3 i) (* 5 j)))))))"],
  ["stamps that miss 7", "certified", "(forall ((n Int)) (=> (>= n 7) (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= n (+ (* 3 i) (* 5 j)))))))"],
  ["a line is continuous", "sat",
    "(forall ((e Real)) (=> (> e 0.0) (exists ((d Real)) (and (> d 0.0) (forall ((v Real)) (=> (< (abs (- v r)) d) (< (abs (- (* 3.0 v) (* 3.0 r))) e)))))))"],
  ["a true law of products", "sat", "(forall ((i Int) (j Int) (k Int)) (=> (and (<= i j) (<= 0 k)) (<= (* i k) (* j k))))"],
  ["a false one", "certified", "(forall ((i Int) (j Int) (k Int)) (=> (<= i j) (<= (* i k) (* j k))))"],
];

test.each(CASES)("%s: %s", (_name, expected, ...assertions) => {
  expect(outcome(query(...assertions), { workLimit: WORK_PER_SECOND })).toBe(expected);
});

test("one instance with a quotient stands for all values of the parameter", () => {
  const { verdict, proof } = solveText(query("(forall ((i Int)) (not (<= x (* 1000 i) (+ x 999))))"));
  expect(verdict).toBe("valid");
  expect(proof.match(/\(inst /g)).toHaveLength(1);
  expect(proof).toContain("(div ");
});

test("quantifiers that alternate very often are no crash", () => {
  const binders = Array.from({ length: 16 }, (_, i) => `(${i % 2 ? "exists" : "forall"} ((i${i} Int)) `);
  const formula = `${binders.join("")}(< (+ ${binders.map((_, i) => `i${i}`).join(" ")}) x)${")".repeat(16)}`;
  expect(["sat", "unknown"]).toContain(outcome(query(formula), { workLimit: WORK_PER_SECOND / 50 }));
});
