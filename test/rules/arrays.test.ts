import { describe, expect, it } from "vitest";
import { conclusionOf } from "../support/checking.js";

const declarations = `
  (declare-sort U 0) (declare-const u U) (declare-const i Int) (declare-const j Int) (declare-const r Real)
  (declare-const a (Array Int U)) (declare-const b (Array Int U)) (declare-const c (Array Real U))
  (declare-const m (Array U (Array Int U))) (declare-fun put ((Array Int U) Int U) (Array Int U))`;

describe("the array rules", () => {
  it.each([
    ["(select_same (store a i u))", "(= (select (store a i u) i) u)"],
    ["(select_same (store m u a))", "(= (select (store m u a) u) a)"],
    ["(select_other (store a i u) j)", "(or (= i j) (= (select (store a i u) j) (select a j)))"],
    ["(select_other (store a i u) i)", "(or (= i i) (= (select (store a i u) i) (select a i)))"],
    ["(array_ext a b)", "(=> (forall ((?0 Int)) (= (select a ?0) (select b ?0))) (= a b))"],
    [
      "(array_ext (select m u) b)",
      "(=> (forall ((?0 Int)) (= (select (select m u) ?0) (select b ?0))) (= (select m u) b))",
    ],
  ])("accept %s", (step, conclusion) => {
    expect(conclusionOf(declarations, [], step)).toBe(conclusion);
  });

  it.each([
    ["an array that is no store", "(select_same a)"],
    ["a function with the signature of store", "(select_same (put a i u))"],
    ["a read through no store", "(select_other a j)"],
    ["an index of another sort", "(select_other (store a i u) r)"],
    ["an Int index into a Real array", "(select_other (store c r u) i)"],
    ["arrays of two sorts", "(array_ext a c)"],
    ["an array and one of its rows", "(array_ext m (select m u))"],
    ["terms that are no arrays", "(array_ext i j)"],
  ])("refuse %s", (_, step) => {
    expect(conclusionOf(declarations, [], step)).toBeUndefined();
  });
});

describe("the steps through a chain of stores", () => {
  const facts = [
    "(= (select a j) (select b j))",
    "(not (= i j))",
    "(< j 5)",
    "(= (select a i) (select b j))",
  ];
  const below = (limit) => `(lambda ((x Int)) (< x ${limit}))`;

  it.each([
    ["(array.keep h1 i u)", "(= (select (store a i u) j) (select (store b i u) j))"],
    ["(array.skip h1 h2 u)", "(= (select (store a i u) j) (select b j))"],
    [`(array.apart h3 ${below(5)} 5 j)`, "(not (= 5 j))"],
  ])("accept %s", (step, conclusion) => {
    expect(conclusionOf(declarations, facts, step)).toBe(conclusion);
  });

  it.each([
    ["reads at two indices", "(array.keep h4 i u)"],
    ["a disequality with another index than the one read", "(array.skip h4 h2 u)"],
    ["an equation for a disequality", "(array.skip h1 (eq_refl j) u)"],
    ["a value that has the property too", `(array.apart h3 ${below(5)} 4 j)`],
    ["a value of which the property is open", `(array.apart h3 ${below(5)} i j)`],
    ["another property than the one known", `(array.apart h3 ${below(4)} 4 j)`],
    ["a property that is known of another term", `(array.apart h3 ${below(5)} 5 i)`],
  ])("refuse %s", (_, step) => {
    expect(conclusionOf(declarations, facts, step)).toBeUndefined();
  });
});

describe("the rules that count indices", () => {
  const same = "(lambda ((x Int)) x)";
  const double = "(lambda ((x Int)) (* 2 x))";
  const onto = (k, g = same) =>
    k === 0 ? "(eval true)" : `(array.number ${onto(k - 1, g)} ${g} ${k - 1} (eq_refl ${k - 1}))`;
  const count = (limit) => `(+ 0 (ite (< i ${limit}) 1 0))`;
  const tally = (s, t, n, free) =>
    `(and (<= 0 ${s}) (<= ${s} ${t}) (<= ${t} ${n}) (=> (<= ${t} ${s}) ${free}))`;
  const free = "(and (not (= i x)) true)";
  const everywhere = (n) => `(forall ((x Int)) ${tally(count("x"), count("(+ x 1)"), n, free)})`;
  const facts = [
    everywhere(1),
    everywhere(2),
    tally(0, 0, 0, "true"),
    tally(0, "j", 0, "true"),
    everywhere("(- 1)"),
  ];
  const spare = ({ numbered = onto(2), tallied = "h1", g = same, f = count("x"), n = 1, p = free }) =>
    `(array.spare ${numbered} ${tallied} ${g} (lambda ((x Int)) ${f}) ${n} (lambda ((x Int)) ${p}))`;

  it("accept a numbering, a tally and a spare index", () => {
    const conclusion = (step) => conclusionOf(declarations, facts, step);
    expect(conclusion(onto(2))).toBe(
      "(forall ((?0 Int)) (=> (and (<= 0 ?0) (< ?0 2)) (exists ((?1 Int)) (= ?1 ?0))))",
    );
    expect(conclusion(`(elim_and2 (elim_and2 (array.tally h3 ${same} j i)))`)).toBe(
      `(and (<= ${count("(+ j 1)")} 1) (=> (<= ${count("(+ j 1)")} ${count("j")}) (and (not (= i j)) true)))`,
    );
    expect(conclusion(spare({}))).toBe("(exists ((?0 Int)) (and (not (= i ?0)) true))");
  });

  it.each([
    ["a numbering that starts above 0", `(array.number (eval true) ${same} 1 (eq_refl 1))`],
    ["a numbering that skips a number", `(array.number ${onto(1)} ${same} 2 (eq_refl 2))`],
    ["a value that has another number", `(array.number ${onto(1)} ${same} 2 (eq_refl 1))`],
    ["a numbering that changes its function", `(array.number ${onto(1, double)} ${same} 1 (eq_refl 1))`],
    ["a tally of another form", `(array.tally (elim_and2 h4) ${same} j i)`],
    ["as many values as indices", spare({ numbered: onto(1) })],
    ["a tally of more indices", spare({ tallied: "h2" })],
    ["no values at all", spare({ tallied: "h5", n: "(- 1)" })],
    ["another numbering", spare({ g: double })],
    ["another count", spare({ f: "0" })],
    ["another property", spare({ p: "false" })],
  ])("refuse %s", (_, step) => {
    expect(conclusionOf(declarations, facts, step)).toBeUndefined();
  });
});
