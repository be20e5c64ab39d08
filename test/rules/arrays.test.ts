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
