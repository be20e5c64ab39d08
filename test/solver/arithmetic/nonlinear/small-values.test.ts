import { expect, test } from "vitest";
import { SmallValues } from "../../../../src/solver/arithmetic/nonlinear/small/small-values.js";
import { Stop } from "../../../../src/solver/reasons.js";
import { AnnotatedQuery } from "../../../../src/terms/query.js";
import { source } from "../../../support/checking.js";
import { seeded, seeds } from "../../../support/random.js";
import { solveText } from "../../../support/solving.js";

const query = (...assertions) =>
  `(declare-const x Int) (declare-const y Int) (declare-const z Int) (assert (and ${assertions.join(" ")})) (check-sat)`;

/** "sat", or why the procedure stops. */
function search(text) {
  const script = new AnnotatedQuery(source("query.smt2", text));
  const formula = script.read();
  try {
    const procedure = new SmallValues(script.terms, [{ formula, proof: () => "" }], () => {});
    while (procedure.step() !== "sat");
    return "sat";
  } catch (error) {
    if (error instanceof Stop) return error.message;
    throw error;
  }
}

test.each([
  ["factors", "(= (* x y) 8633)", "(< 1 x y)"],
  [
    "negative values",
    "(= (+ (* x x x) (* y y z)) (- 1431))",
    "(distinct x y z)",
    "(< 1 (abs y))",
    "(< x (- 9))",
  ],
  ["a large summand", "(= (+ (* x y) z) 5000011)", "(< 1 x y 5)"],
])("the search finds %s", (_name, ...assertions) => {
  const heuristics = { "nonlinear.work": 0, "systems.integerWork": 0 };
  const { answer, search: found } = solveText(query(...assertions), { heuristics, workLimit: 3e6 });
  expect(answer).toBe("sat");
  expect(found.statistics().widenedUnknowns).toBeGreaterThan(0);
});

test("it leaves a linear query alone", () => {
  expect(search(query("(= (* (- 3) x) (* (+ 1 1) y))"))).toBe(
    "gave up: no product of integers has unknown factors",
  );
});

/** A random term, as text and as a function of the unknowns. */
function term(random, depth) {
  if (depth === 0) {
    const [name, n] = [random.pick(["x", "y", "z", ""]), random.below(6)];
    return name ? [name, (point) => point[name]] : [`${n}`, () => n];
  }
  const [[a, f], [b, g]] = [term(random, depth - 1), term(random, random.below(depth))];
  return random.pick([
    [`(+ ${a} ${b})`, (point) => f(point) + g(point)],
    [`(- ${a} ${b})`, (point) => f(point) - g(point)],
    [`(* ${a} ${b})`, (point) => f(point) * g(point)],
    [`(abs (- ${a}))`, (point) => Math.abs(f(point))],
    [`(ite (< ${a} ${b}) ${b} (- ${a}))`, (point) => (f(point) < g(point) ? g(point) : -f(point))],
  ]);
}

test.each(seeds(40))("within bounds, it finds values just if there are some: seed %i", (seed) => {
  const random = seeded(seed);
  const ranges = [..."xyz"].map((name) => [name, random.between(-7, 3), random.below(7)]);
  const numeral = (n) => (n < 0 ? `(- ${-n})` : n);
  const bounds = ranges.map(([name, low, span]) => `(<= ${numeral(low)} ${name} ${numeral(low + span)})`);
  const [[a, f], [b, g]] = [term(random, 3), term(random, 2)];
  const points = ranges.reduce(
    (partial, [name, low, span]) =>
      partial.flatMap((point) => Array.from({ length: span + 1 }, (_, i) => ({ ...point, [name]: low + i }))),
    [{}],
  );
  const exists = points.some((point) => f(point) === point.x * point.y && g(point) >= point.z);
  const expected = exists ? "sat" : "gave up: no values are left to try";
  expect(search(query(...bounds, `(= ${a} (* x y))`, `(>= ${b} z)`))).toBe(expected);
});
