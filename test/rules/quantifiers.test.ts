import { describe, expect, it } from "vitest";
import { checkText, conclusionOf } from "../support/checking.js";

const declarations = `
  (declare-sort U 0) (declare-const u U) (declare-const i Int) (declare-const a Bool)
  (declare-fun P (U) Bool) (declare-fun R (U U) Bool)`;
const all = "(forall ((x U)) (P x))";
const some = "(exists ((x U)) (P x))";

describe("the quantifier rules", () => {
  it.each([
    [all, "(inst u h1)", "(P u)"],
    ["(forall ((x U) (y U)) (R x y))", "(inst u h1)", "(forall ((?0 U)) (R u ?0))"],
    [`(not ${some})`, "(inst_not_exists u h1)", "(not (P u))"],
    ["(not (exists ((x U) (y U)) (R y x)))", "(inst_not_exists u h1)", "(not (exists ((?0 U)) (R ?0 u)))"],
    [some, "(elim_exists h1)", "(not (forall ((?0 U)) (not (P ?0))))"],
  ])("from %s accept %s", (premise, step, conclusion) => {
    expect(conclusionOf(declarations, [premise], step)).toBe(conclusion);
  });

  it.each([
    [some, "(inst u h1)"],
    [`(not ${all})`, "(inst u h1)"],
    [all, "(inst i h1)"],
    [some, "(inst_not_exists u h1)"],
    [`(not ${all})`, "(inst_not_exists u h1)"],
    [`(not ${some})`, "(inst_not_exists i h1)"],
    [all, "(elim_exists h1)"],
    [`(not ${some})`, "(elim_exists h1)"],
  ])("from %s refuse %s", (premise, step) => {
    expect(conclusionOf(declarations, [premise], step)).toBeUndefined();
  });
});

/** What the steps make of the query, or undefined if the checker refuses them. */
function skolemized(query, steps) {
  const skolems = "(declare-skolem k () U) (declare-skolem n () Int) (declare-skolem f (U) U)";
  const { printed, refusal, message } = checkText(
    `${declarations} (assert ${query})`,
    `${skolems} (initial ${steps} query) (print initial)`,
  );
  if (refusal.facts.syntax || refusal.facts.unknown) throw new Error(message);
  return printed[0]?.replace(/^\(known (.*)\)$/, "$1");
}

describe("the skolemization steps", () => {
  it.each([
    ["a", "id", "a"],
    [`(not ${all})`, "(skol k id)", "(not (P k))"],
    [some, "(rec_exists (skol k (rec_notnot id)))", "(P k)"],
    [`(and a (not ${all}))`, "(rec_and id (skol k id))", "(and a (not (P k)))"],
    [`(or a (not ${all}))`, "(rec_or id (skol k id))", "(or a (not (P k)))"],
    [`(not (or a ${all}))`, "(rec_not_or id (skol k id))", "(and (not a) (not (P k)))"],
    [`(not (and a ${all}))`, "(rec_not_and id (skol k id))", "(or (not a) (not (P k)))"],
    [`(=> ${all} a)`, "(rec_implies (skol k id) id)", "(or (not (P k)) a)"],
    [`(not (=> a ${all}))`, "(rec_not_implies id (skol k id))", "(and a (not (P k)))"],
    [
      "(not (exists ((x U)) (forall ((y U)) (R x y))))",
      "(rec_not_exists (skip_forall (skol f id)))",
      "(forall ((?0 U)) (not (R ?0 (f ?0))))",
    ],
  ])("turn %s by %s", (query, steps, result) => {
    expect(skolemized(query, steps)).toBe(result);
  });

  it.each([
    ["a true forall", all, "(skol k id)"],
    ["a symbol of another sort", `(not ${all})`, "(skol n id)"],
    [
      "a constant under a universal",
      "(forall ((x U)) (not (forall ((y U)) (R x y))))",
      "(skip_forall (skol k id))",
    ],
    [
      "a constant under a false exists",
      "(not (exists ((x U)) (forall ((y U)) (R x y))))",
      "(rec_not_exists (skip_forall (skol k id)))",
    ],
    ["a false exists taken for a true one", `(not ${some})`, "(rec_exists (skol k id))"],
    ["a true exists taken for a false one", some, "(rec_not_exists id)"],
    ["an exists taken for a forall", some, "(skip_forall id)"],
    ["a hypothesis with the sign of a conclusion", `(=> (not ${all}) a)`, "(rec_implies (skol k id) id)"],
    ["a conclusion with the sign of a hypothesis", `(=> a ${all})`, "(rec_implies id (skol k id))"],
    [
      "the hypothesis of a false implication, negated",
      `(not (=> ${all} a))`,
      "(rec_not_implies (skol k id) id)",
    ],
    ["a true implication taken for a false one", "(=> a a)", "(rec_not_implies id id)"],
    ["a disjunction taken for a conjunction", "(or a a)", "(rec_and id id)"],
    ["a conjunction taken for a disjunction", "(and a a)", "(rec_or id id)"],
    ["a false conjunction taken for a false disjunction", "(not (and a a))", "(rec_not_or id id)"],
    ["a false disjunction taken for a false conjunction", "(not (or a a))", "(rec_not_and id id)"],
    ["one negation taken for two", "(not a)", "(rec_notnot id)"],
  ])("refuse %s", (_, query, steps) => {
    expect(skolemized(query, steps)).toBeUndefined();
  });
});
