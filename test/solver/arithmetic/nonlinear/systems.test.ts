import { spawnSync } from "node:child_process";
import { afterEach, describe, expect, test } from "vitest";
import { TACTICS } from "../../../../src/solver/arithmetic/nonlinear/systems/search.js";
import { WORK_PER_SECOND } from "../../../../src/solver/deadline.js";
import { ModelPrinter } from "../../../../src/solver/model/print.js";
import { Solver } from "../../../../src/solver/solver.js";
import { AnnotatedQuery } from "../../../../src/terms/query.js";
import { source } from "../../../support/checking.js";
import { lacks } from "../../../support/needs.js";
import { seeded, seeds } from "../../../support/random.js";
import { outcome, solveText } from "../../../support/solving.js";
import { claim } from "./queries.js";

/** Systems alone: no lemmas about products, and no search for small values. */
const ALONE = { "systems.lead": 0, "nonlinear.work": 0, "smallValues.share": 0 };

const power = (base, exponent) => `(* ${Array(exponent).fill(base).join(" ")})`;
const query = (...assertions) => claim(...assertions, "false");

/** The Taylor polynomial of the exponential, in Horner's form. */
const exponential = (x, degree, from = 1) =>
  from > degree ? "1.0" : `(+ 1.0 (* (/ ${x} ${from}.0) ${exponential(x, degree, from + 1)}))`;

// [name, assertions with a hole, what makes them unsatisfiable, a near miss that does not]
// prettier-ignore
const BORDERS = [
  ["a high degree on an interval", (c) => ["(<= 0.0 r 3.0)", `(>= ${exponential("r", 20)} ${c})`], "20.09", "20.08"],
  ["a repeated irrational root", (op) => [`(${op} (+ ${power("r", 4)} 4.0) (* 4.0 r r))`], "<", "<="],
  ["a shared irrational root", (op) => ["(<= (* r r) 2.0)", `(${op} (+ ${power("r", 3)} r) (+ (* 3.0 r) (* r r) (- 2.0)))`, "(> r 1.0)"], ">", ">="],
  ["positive coefficients", (c) => ["(< 0.0 r)", "(< 0.0 s)", `(= (+ ${power("(+ r s)", 9)} (* ${c} r r s)) 0.0)`], "1.0", "(- 1.0)"],
  ["a repeated factor", (c) => ["(< 0.0 r)", "(< 0.0 s)", `(< (* ${c} (+ ${power("r", 4)} ${power("s", 4)})) ${power("(+ r s)", 4)})`], "8.0", "7.99"],
  ["a discriminant", (op) => ["(= (+ (* r u u) (* s u) t) 0.0)", `(${op} (* s s) (* 4.0 r t))`], "<", "<="],
  ["two discs", (c) => ["(<= (+ (* r r) (* s s)) 1.0)", `(<= (+ (* (- r 1.0) (- r 1.0)) (* (- s ${c}) (- s ${c}))) 1.0)`], "1.74", "1.73"],
  ["outside one disc and inside another", (c) => ["(> (+ (* r r) (* s s)) 4.0)", `(<= (+ (* (- r 1.0) (- r 1.0)) (* s s)) ${c})`], "1.0", "1.01"],
  ["Cauchy and Schwarz", (op) => [`(${op} (* (+ (* r r) (* s s)) (+ (* t t) (* u u))) (* (+ (* r t) (* s u)) (+ (* r t) (* s u))))`], "<", "<="],
  ["a product of roots", (c) => ["(= (* r r) 2.0)", "(= (* s s) 3.0)", `(= (* t t) ${c})`, "(< 0.0 r s t)", "(distinct (* r s) t)"], "6.0", "6.01"],
  ["roots of roots", (c) => [`(= ${power("r", 3)} 2.0)`, "(= (* s s) r)", `(= ${power("t", 6)} ${c})`, "(< 0.0 s t)"], "2.0", "2.01"],
  ["quotients", (op) => ["(> r 0.0)", "(> s 0.0)", `(${op} (+ (/ r s) (/ s r)) 2.0)`], "<", "<="],
  ["whole values between roots", (c) => [`(< ${power("x", 5)} ${c})`, "(> (* x x x) 27)"], "1024", "1025"],
  ["whole and real factors", (c) => ["(< 0 x)", "(< (* r r) 2.0)", `(> (* (to_real x) r) ${c})`, "(< x 4)"], "4.25", "4.24"],
  ["a braking distance", (op) => ["(> r 0.0)", "(>= t 0.0)", "(<= (* s s) (* 2.0 r u))", `(${op} (- (* s t) (* 0.5 r t t)) u)`], ">", ">="],
];

describe.each(BORDERS)("%s", (_name, assertions, refuted, satisfied) => {
  const options = { heuristics: ALONE, workLimit: WORK_PER_SECOND };
  test("is refuted", () => expect(outcome(query(...assertions(refuted)), options)).toBe("certified"));
  test("is only just", () => expect(outcome(query(...assertions(satisfied)), options)).toBe("sat"));
});

test("a quantifier over a span of time is tried at its ends", () => {
  const moves = "(forall ((v Real)) (=> (<= 0.0 v t) (<= (* r v v) s)))";
  const claimed = claim(moves, "(> t 0.0)", "(> u 0.0)", "(<= (* r t t u) (* s u))");
  expect(outcome(claimed, { workLimit: WORK_PER_SECOND / 4 })).toBe("certified");
});

test("a system that explodes is given up", () => {
  const sides = ["r s t", "s t u", "t u r", "u r s"].map(
    (names) => `(+ ${names.replace(" ", " (* 3.0 ")}) 1.0)`,
  );
  const equations = sides.map(
    (side, i) => `(= ${power(side, 7)} (+ ${power(sides.at(i - 1), 5)} ${i + 2}.0))`,
  );
  const heuristics = { ...ALONE, "systems.work": 200_000 };
  expect(solveText(query(...equations), { heuristics, workLimit: WORK_PER_SECOND }).cause).toBe("incomplete");
});

function modelOf(text) {
  const script = new AnnotatedQuery(source("query.smt2", text));
  script.read();
  const { model } = new Solver(script).check({ workLimit: WORK_PER_SECOND });
  return new ModelPrinter(model, script.scope).whole();
}

// [assertions, the value of r]
// prettier-ignore
const IRRATIONAL = [
  [["(= s 3.0)", "(> r 0.0)", "(= (* r r) (* 2.0 s s))"], "(root-obj (+ (^ x 2) (- 18)) 2)"],
  [["(= (* r r r) (- 5.0))"], "(root-obj (+ (^ x 3) 5) 1)"],
  [["(= (* s s) 2.0)", "(= (* r r r) (+ s 1.0))", "(> s 0.0)"], "(root-obj (+ (^ x 6) (* (- 2) (^ x 3)) (- 1)) 2)"],
  [["(= (* s s) 2.0)", "(= (* t t) 8.0)", "(< 0.0 s t)", "(= r (* s t))"], "4.0"],
  [["(= (+ (* r r) (* s s)) 4.0)", "(= (* r s) 1.0)", "(< 0.0 s r)"], "(root-obj (+ (^ x 4) (* (- 4) (^ x 2)) 1) 4)"],
  [["(= (* r r) 200.0)", "(= x (to_int r))", "(> (f x) (f 14))"], "(root-obj (+ (^ x 2) (- 200)) 1)"],
];

describe.each(IRRATIONAL)("the model of %s", (assertions, value) => {
  test("has an exact value", () =>
    expect(modelOf(query(...assertions))).toContain(`(define-fun r () Real ${value})`));

  test.skipIf(lacks("z3"))("is one for z3", () => {
    const definitions = modelOf(query(...assertions)).slice(1, -1);
    const input = `${definitions} (simplify (and ${assertions.filter((each) => !each.includes("to_int")).join(" ")}))`;
    expect(spawnSync("z3", ["-in"], { input, encoding: "utf8" }).stdout).toBe("true\n");
  });
});

test("equal irrational numbers are one argument of a function", () => {
  const roots = "(assert (and (= (* r r) 2.0) (= (* s s) 8.0) (> r 0.0) (> (g (* 2.0 r)) (g s))))";
  const text = (sign) =>
    `(declare-fun g (Real) Real) (declare-const r Real) (declare-const s Real) ${roots} (assert (${sign} s 0.0))`;
  expect([">", "<"].map((sign) => outcome(text(sign), { workLimit: WORK_PER_SECOND }))).toEqual([
    "certified",
    "sat",
  ]);
});

function randomSystem(seed) {
  const random = seeded(seed);
  const isWhole = random.chance(0.25);
  const unknowns = (isWhole ? ["x", "y", "z"] : ["r", "s", "t"]).slice(0, random.between(1, 3));
  const several = (least, most, make) => Array.from({ length: random.between(least, most) }, make).join(" ");
  const number = () => `(- ${random.between(1, 5)} ${random.pick([0, 6])})`;
  const monomial = () => `(* ${number()} ${several(1, 3, () => random.pick(unknowns))})`;
  const side = () => `(+ ${number()} ${several(1, 3, monomial)})`;
  const comparison = () => `(${random.pick(["<", "<=", ">", ">=", "=", "distinct"])} ${side()} 0)`;
  return query(several(unknowns.length + 1, unknowns.length + 3, comparison).replace(/.*/, "(and $&)"));
}

describe.each([...TACTICS])("the tactic %s alone, on random systems", (tactic) => {
  const all = [...TACTICS];
  afterEach(() => void TACTICS.splice(0, Infinity, ...all));
  const queries = seeds(20).map((seed) => randomSystem(4 * seed + all.indexOf(tactic)));
  let known;
  const outcomes = () => {
    TACTICS.splice(0, Infinity, tactic);
    return (known ??= queries.map((text) => outcome(text, { heuristics: ALONE, workLimit: 30_000 })));
  };

  test("decides most, and every proof checks", () => {
    for (const [i, result] of outcomes().entries())
      expect(["certified", "sat", "unknown"], queries[i]).toContain(result);
    expect(outcomes().filter((result) => result !== "unknown").length).toBeGreaterThan(0.7 * queries.length);
  });

  test.skipIf(lacks("z3"))("agrees with z3", () => {
    const input = queries
      .map((text) => `${text.replace("(declare-fun f (Int) Int)", "")} (reset)`)
      .join("\n");
    const answers = spawnSync("z3", ["-in", "-t:2000"], { input, encoding: "utf8" }).stdout.split("\n");
    const ours = outcomes().map((result) => ({ certified: "unsat", sat: "sat" })[result]);
    const compared = [...queries.keys()].filter((i) => ours[i] && answers[i] !== "unknown");
    for (const i of compared) expect(ours[i], queries[i]).toBe(answers[i]);
    expect(compared.length).toBeGreaterThan(queries.length / 2);
  });
});
