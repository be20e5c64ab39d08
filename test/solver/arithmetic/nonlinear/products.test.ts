import { expect, test } from "vitest";
import { WORK_PER_SECOND } from "../../../../src/solver/deadline.js";
import { outcome, solveText } from "../../../support/solving.js";
import { claim, FALSEHOODS, THEOREMS } from "./queries.js";

const limits = { workLimit: WORK_PER_SECOND };

test.each(THEOREMS)("proved: %s", (_name, ...formulas) => {
  expect(outcome(claim(...formulas), limits)).toBe("certified");
});

test.each(FALSEHOODS)("a counterexample: %s", (_name, ...formulas) => {
  expect(outcome(claim(...formulas), limits)).toBe("sat");
});

test("multiplying out is no search", () => {
  const power = (base) => `(* ${Array(6).fill(base).join(" ")})`;
  const { verdict, search } = solveText(claim(`(= ${power("(+ x y z 1)")} ${power("(+ 1 z y x)")})`), limits);
  expect(verdict).toBe("valid");
  expect(search.statistics().conflicts).toBeLessThan(3);
});

/** `base` to the power 2^count. */
const squared = (base, count) =>
  `(let ((v ${base})) ${"(let ((v (* v v))) ".repeat(count)}v${")".repeat(count + 1)}`;

test("a product too large to multiply out still has a sign", () => {
  expect(outcome(claim(`(>= ${squared("(+ a b c d x y z)", 40)} 0)`), limits)).toBe("certified");
});

test.each([
  ["many terms", `(= ${squared("(+ a b c d x y z)", 6)} (+ ${squared("(+ a b c)", 6)} 7))`, "(> x 5)"],
  ["a high degree", `(= (mod ${squared("x", 200)} 7) 3)`, "(> x 5)"],
])("a polynomial with %s is given up before the limit", (_name, ...assertions) => {
  const { answer, reason } = solveText(claim(...assertions, "false"), { workLimit: 2 * WORK_PER_SECOND });
  expect([answer, reason.split(":")[0]]).toEqual(["unknown", "incomplete"]);
});

const range = (length) => Array.from({ length }, (_, i) => i);

/** Cubic inequalities around a circle of `count` unknowns, of which the first `free` determine the others. */
function circle(count, free) {
  const sum = (i) =>
    range(free)
      .map((j) => `(* ${((i + 2) ** j % 11) + 1} x${j})`)
      .join(" ");
  return [
    ...range(count).map((i) => `(declare-const x${i} Real)`),
    ...range(count - free).map((i) => `(assert (= x${i + free} (+ ${sum(i)})))`),
    ...range(count).map((i) => `(assert (< (* x${i} x${i} x${(i + 1) % count}) (- ${3 + i})))`),
  ].join("\n");
}

test("the search outlives a Gröbner basis that runs out of work while monomials are paired", () => {
  expect(solveText(circle(25, 6), { workLimit: 200_000 }).cause).toBe("resource limit");
});
