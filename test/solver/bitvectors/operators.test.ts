import { describe, expect, test } from "vitest";
import { outcome } from "../../support/solving.js";
import { allVectors, BINARY, spelled, unary, vector } from "./standard.js";

const WIDTHS = [1, 2, 3, 4];

/** Each case is the arguments, as bits, and the result that the standard gives. */
function tables(width) {
  const vectors = allVectors(width);
  const pairs = vectors.flatMap((x) => vectors.map((y) => [x, y]));
  const over = (operators, rows) =>
    Object.entries(operators).map(([name, f]) => ({ name, cases: rows.map((args) => [args, f(...args)]) }));
  return [
    ...over(BINARY, pairs),
    ...over(
      unary(width),
      vectors.map((x) => [x]),
    ),
  ];
}

const declarations = (width) => `(declare-const x (_ BitVec ${width})) (declare-const y (_ BitVec ${width}))`;
const differs = (name, args, result) => `(distinct (${name} ${args.join(" ")}) ${spelled(result)})`;
const at = (args) => args.map((bits, i) => `(= ${"xy"[i]} #b${bits})`).join(" ");

// Every `unsat` is checked, so that it shows the rules to agree with the table as well as the solver.
describe.each(WIDTHS)("at width %i", (width) => {
  const failures = (expected, queryOf) =>
    tables(width)
      .map(({ name, cases }) => [name, outcome(`${declarations(width)} ${queryOf(name, cases)} (check-sat)`)])
      .filter(([, answer]) => answer !== expected);

  test("each operator's circuit gives the standard's result for all arguments", () => {
    const someRowIsWrong = (name, cases) => {
      const rows = cases.map(
        ([args, result]) => `(and ${at(args)} ${differs(name, ["x", "y"].slice(0, args.length), result)})`,
      );
      return `(assert (or ${rows.join(" ")}))`;
    };
    expect(failures("certified", someRowIsWrong)).toEqual([]);
  });

  test("so does rewriting, on literals", () => {
    const someRowIsWrong = (name, cases) =>
      `(assert (or ${cases.map(([args, result]) => differs(name, args.map(spelled), result)).join(" ")}))`;
    expect(failures("certified", someRowIsWrong)).toEqual([]);
  });

  test("and so does the evaluation of models", () => {
    const allRowsAreRight = (name, cases) =>
      cases.map(([args, result]) => `(assert (not ${differs(name, args.map(spelled), result)}))`).join("");
    expect(failures("sat", allRowsAreRight)).toEqual([]);
  });

  test("an integer wraps", () => {
    const numbers = Array.from({ length: 41 }, (_, n) => n - 20);
    const rows = numbers.map(
      (n) => `(and (= n ${spelled(n)}) ${differs(`(_ int_to_bv ${width})`, ["n"], vector(n, width))})`,
    );
    expect(outcome(`(declare-const n Int) (assert (or ${rows.join(" ")})) (check-sat)`)).toBe("certified");
  });
});
