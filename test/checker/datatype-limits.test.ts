import { expect, test } from "vitest";
import { checkText, conclusionOf, rulesFrom } from "../support/checking.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(" ");

test("each constructor is charged at each instance of its datatype", () => {
  const workFor = (constructors) =>
    checkText(
      `(declare-sort L 1) (declare-datatype P (par (X) (${times(constructors, (i) => `(c${i})`)} (grow (next (P (L X)))))))`,
      "",
      { limits: { size: 100 } },
    ).run.budget.work;
  expect(workFor(200) - workFor(100)).toBeGreaterThan(100 * 100 * 20);
});

test("only a relation of two arguments is an order", () => {
  const rules = rulesFrom("(rule ((a Bool)) (folded a) (known (fold a)))");
  const asked = (atom) =>
    conclusionOf(
      "(declare-fun p (Int Int Int) Bool)",
      [],
      `(folded (order.linear (lambda ((x Int) (y Int)) ${atom})))`,
      { rules },
    );
  expect(asked("((_ linear-order 0) x y)")).toBe("true");
  expect(asked("(p x y y)")).toContain("order.linear");
});
