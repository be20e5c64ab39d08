import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { STRATEGIES } from "../../../src/solver/portfolio/strategies.js";
import { checkText } from "../../support/checking.js";
import { lacks, root, shared } from "../../support/needs.js";
import { outcome, solveText } from "../../support/solving.js";
import { queryOf, watch } from "./support.js";

const all = "(forall ((x U)) (P x))";
const some = "(exists ((x U)) (P x))";

describe.each(STRATEGIES)("the $name strategy certifies", (strategy) => {
  it.each([
    ["a true exists", [some, "(forall ((x U)) (not (P x)))"]],
    ["a false exists", [`(not ${some})`, "(P a)"]],
    ["blocks of both kinds", ["(exists ((x U) (y U)) (R x y))", "(not (exists ((x U) (y U)) (R y x)))"]],
    [
      "an alternation",
      ["(exists ((y U)) (forall ((x U)) (R x y)))", "(not (forall ((x U)) (exists ((y U)) (R x y))))"],
    ],
    [
      "a Skolem function of two sorts",
      [
        "(forall ((x U) (k Int)) (=> (P x) (exists ((y U)) (and (R x y) (Q y) (> (n k) 0)))))",
        "(P a)",
        "(< (n i) 0)",
      ],
    ],
    [
      "an existential under a false exists",
      ["(not (exists ((x U)) (forall ((y U)) (R x y))))", "(forall ((y U)) (R a y))"],
    ],
    [
      "witnesses for a block",
      ["(or p (exists ((x U) (y U)) (R x y)))", "(not p)", "(forall ((x U) (y U)) (not (R x y)))"],
    ],
    [
      "both sides of an equivalence",
      [`(= p ${all})`, "(= p (not (P a)))", "(forall ((x U) (y U)) (= (P x) (P y)))"],
    ],
    ["a side of xor", [`(xor p ${some})`, "p", "(P a)"]],
    ["the condition of a term", [`(= i (ite ${all} 1 2))`, "(= i 1)", "(not (P a))"]],
    ["the argument of a function", [`(not (= (B ${some}) (B true)))`, "(P a)"]],
    [
      "a definition by a quantifier",
      [
        "(forall ((x U)) (= (Q x) (forall ((y U)) (R x y))))",
        "(Q a)",
        "(not (Q b))",
        "(forall ((y U)) (=> (R a y) (R b y)))",
      ],
    ],
    [
      "a formula that is shared at both signs",
      [`(let ((q ${all})) (and (or q p) (or (not q) (not (P a))) (not p)))`],
    ],
    [
      "formulas that differ in annotations only",
      [
        "(forall ((x Int)) (! (> (* x x x) i) :qid one))",
        "(not (forall ((y Int)) (! (> (* y y y) i) :qid two)))",
      ],
    ],
    ["a variable of sort Bool", ["(forall ((q Bool)) (or q p))", "(not p)"]],
    ["a sort without terms", ["(forall ((s (Array Int U))) (not (= s s)))"]],
    ["a variable that an equality fixes", ["(forall ((k Int)) (=> (= k (+ i 1)) (< k i)))"]],
    ["an integer bound", ["(forall ((k Int)) (> (* 2 i) k))"]],
    ["an integer bound with a coefficient", ["(forall ((k Int)) (or (< (* 3 k) i) (> (* 3 k) (+ i 2))))"]],
    ["a real bound", ["(forall ((y Real)) (not (= (* 3 y) (+ r 1))))"]],
    ["an offset argument", ["(forall ((k Int)) (> (n (+ k 1)) 0))", "(< (n 7) 0)"]],
  ])("%s", (_, assertions) => {
    expect(outcome(queryOf(...assertions), { strategies: [strategy] })).toBe("certified");
  });
});

describe("sat", () => {
  it.each([
    ["a finite universe", ["(forall ((x U)) (P (f x)))", "(distinct a b c)"]],
    ["a witness", [`(not ${all})`, "(P a)"]],
    ["a bounded range", ["(forall ((k Int)) (=> (<= 0 k 3) (> (n k) k)))"]],
  ])("is the answer for %s", (_, assertions) => {
    expect(outcome(queryOf(...assertions))).toBe("sat");
  });
});

describe("size", () => {
  it("a quantifier that is shared 2^200 times is not expanded", () => {
    let formula = "q200";
    for (let k = 200; k > 0; k--)
      formula = `(let ((q${k} (and (or p q${k - 1}) (or (not p) q${k - 1})))) ${formula})`;
    const query = queryOf(`(let ((q0 ${some})) ${formula})`, "(forall ((x U)) (not (P x)))");
    const { verdict, proof } = solveText(query);
    expect(verdict).toBe("valid");
    expect(proof.length).toBeLessThan(300_000);
  });

  it("nor is a body that shares its terms", () => {
    let body = "(and (P t200) (not (P t200)))";
    for (let k = 200; k > 0; k--) body = `(let ((t${k} (h t${k - 1} t${k - 1}))) ${body})`;
    expect(outcome(queryOf(`(forall ((t0 U)) ${body})`))).toBe("certified");
  });

  it("a body may nest 20,000 deep", () => {
    const body = `${"(or p ".repeat(20_000)}(exists ((y U)) (R x y))${")".repeat(20_000)}`;
    const query = queryOf(`(forall ((x U)) ${body})`, "(not p)", "(forall ((y U)) (not (R a y)))");
    expect(outcome(query)).toBe("certified");
  });
});

describe("the examples", () => {
  const read = (name) => readFileSync(join(root, "proofs", name));
  const names = ["absolute", "frame-chaining", "versioning", "stratified-triggers", "existential-activation"];

  it.each(names)("%s has a stored proof, and its triggers alone find one", (name) => {
    const query = read(`${name}.smt2`);
    expect(checkText(query, read(`${name}.pf`)).word).toBe("valid");
    expect(outcome(query)).toBe("certified");
    const { answer, instances } = watch(query);
    expect(answer).toBe("unsat");
    expect(new Set(instances.map(({ reason }) => reason))).toEqual(new Set(["written"]));
  });

  it("without :ex_act, the triggers do not suffice", () => {
    const query = `${read("existential-activation.smt2")}`.replace(":ex_act (", ":unknown (");
    expect(watch(query).instances.some(({ reason }) => reason !== "written")).toBe(true);
  });

  it.skipIf(lacks("shared")).each(["qchain_1000", "qheap_6"])("%s is certified", (name) => {
    expect(outcome(readFileSync(join(shared, "stress", `${name}.smt2`)))).toBe("certified");
  });
});
