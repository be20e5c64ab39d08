import { describe, expect, it } from "vitest";
import { STRATEGIES } from "../../../src/solver/portfolio/strategies.js";
import { queryOf, watch } from "./support.js";

const triggersOf = (formula, strategy?) => watch(queryOf(formula), { limit: 1, strategy }).triggers[0];

describe("a quantifier's triggers", () => {
  it.each([
    [
      "are the written ones, in order",
      "(forall ((x U)) (! (R (f x) (g x)) :pattern ((g x)) :pattern ((P x) (Q x))))",
      ["(g x)", "(P x) (Q x)"],
    ],
    [
      "may be written on the inner of two binders",
      "(forall ((x U)) (forall ((y U)) (! (R x y) :pattern ((h y x)))))",
      ["(h y x)"],
    ],
    [
      "are completed if they miss a variable",
      "(forall ((x U) (y U)) (! (or (P x) (Q y)) :pattern ((f x))))",
      ["(f x) (Q y)"],
    ],
    [
      "are inferred if no written one can match",
      "(forall ((x U)) (! (P x) :pattern ((f (ite (Q x) a x)))))",
      ["(P x)"],
    ],
    [
      "are the smallest terms with all variables",
      "(forall ((x U) (y U)) (= (f (h x y)) (g x)))",
      ["(h x y)"],
    ],
    ["leave out a :no-pattern", "(forall ((x U)) (! (P (f x)) :no-pattern (f x)))", ["(P (f x))"]],
    ["leave out a term that would loop", "(forall ((x U)) (=> (P x) (P (f x))))", ["(f x)"]],
    [
      "join the hypotheses if no term has all variables",
      "(forall ((x U) (y U) (z U)) (=> (and (R x y) (R y z)) (R x z)))",
      ["(R y z) (R x y)"],
    ],
    ["avoid arithmetic", "(forall ((k Int) (x U)) (or (P x) (= (n (+ k 1)) (m k))))", ["(m k) (P x)"]],
    ["hold arithmetic if they must", "(forall ((k Int)) (> (n (+ k 1)) k))", ["(n (+ k 1))"]],
    ["ignore a variable that the body lacks", "(forall ((x U) (y U)) (P x))", ["(P x)"]],
    ["ignore a variable that an equality fixes", "(forall ((x U) (y U)) (=> (= y (f x)) (P y)))", ["(f x)"]],
    ["pull in a nested universal", "(forall ((x U)) (or p (forall ((y U)) (R x y))))", ["(R x v1)"]],
    [
      "never hold a Skolem function",
      "(forall ((x U)) (exists ((y U)) (and (R x y) (P (h x a)))))",
      ["(h x a)"],
    ],
    [
      "are an equality as a last resort",
      "(forall ((x U) (y U)) (or (= x y) (exists ((z U)) (xor (R z x) (R z y)))))",
      ["(= x y)"],
    ],
    [
      "are those of the negation for a false exists",
      "(not (exists ((x U)) (and (P x) (Q x))))",
      ["(P x)", "(Q x)"],
    ],
  ])("%s", (_, formula, expected) => {
    expect(triggersOf(formula)).toEqual(expected);
  });

  it("have a reserve, which only some strategies use", () => {
    const [, liberal] = STRATEGIES;
    expect(triggersOf("(forall ((x U)) (=> (P x) (P (f x))))", liberal)).toEqual(["(f x)", "(P x)"]);
    expect(triggersOf("(forall ((x U)) (! (P x) :pattern ((f x))))", liberal)).toEqual(["(f x)", "(P x)"]);
    expect(triggersOf("(forall ((k Int)) (> (n (+ k 1)) k))", liberal)).toEqual(["(n (+ k 1))", "(n k)"]);
  });
});
