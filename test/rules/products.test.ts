import { describe, expect, test } from "vitest";
import { conclusionOf } from "../support/checking.js";

const DECLARATIONS = `
  (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w Int)
  (declare-const r Real) (declare-const s Real) (declare-const p Bool) (declare-const q Bool)`;

const REFUSED = undefined;
const IS_ONE = "(lambda ((v Int)) (= v 1))";

// [step, premises, what it proves]
// prettier-ignore
const TABLES = {
  "nonlinear.rw": [
    ["(nl.times h1 h2)", ["(= x y)", "(= z w)"], "(= (* x z) (* y w))"],
    ["(nl.times h1 h2)", ["(<= x y)", "(= z w)"], REFUSED],
    ["(nl.times h1 h2)", ["(= x y)", "(= r s)"], REFUSED],
    ["(nl.plus 3 h1 h2)", ["(= x y)", "(= z w)"], "(= (+ (* 3 x) z) (+ (* 3 y) w))"],
    ["(nl.plus 0.5 h1 h2)", ["(= x y)", "(= z w)"], REFUSED],
    ["(nl.plus 3 h1 h2)", ["(= x y)", "(not (= z w))"], REFUSED],
    ["(nl.spread 2 h1 h2)", ["(= (* x y) z)", "(= (* 3 y) w)"], "(= (* (+ (* 2 x) 3) y) (+ (* 2 z) w))"],
    ["(nl.spread 2 h1 h2)", ["(= (* x y) z)", "(= (* 3 x) w)"], REFUSED],
    ["(nl.spread 2 h1 h2)", ["(= (* y x) z)", "(= (* 3 y) w)"], REFUSED],
    ["(nl.spread 2 h1 h2)", ["(= (+ x y) z)", "(= (* 3 y) w)"], REFUSED],
    ["(nl.restate 2 x (+ y 1) h1)", ["(= (* 2 (- x y)) 2)"], "(= x (+ y 1))"],
    ["(nl.restate 1 x (+ y 1) h1)", ["(= (* 2 (- x y)) 2)"], REFUSED],
    ["(nl.restate 2 x y h1)", ["(= (* 2 (- x y)) 2)"], REFUSED],
    ["(nl.restate 0 x y h1)", ["(= z z)"], REFUSED],
    ["(nl.restate z x y h1)", ["(= (* z (- x y)) 0)"], REFUSED],
    ["(nl.sign h1 h2 h3)", ["(<= x 0)", "(<= y 0)", "(= (* x y) z)"], "(>= z 0)"],
    ["(nl.sign h1 h2 h3)", ["(< r 0.0)", "(< s 0.0)", "(= (* r s) 2.0)"], "(> 2.0 0.0)"],
    ["(nl.sign h1 h2 h3)", ["(< r 0.0)", "(<= s 0.0)", "(= (* r s) 0.0)"], REFUSED],
    ["(nl.sign h1 h2 h3)", ["(<= x 0)", "(>= y 0)", "(= (* x y) z)"], REFUSED],
    ["(nl.sign h1 h2 h3)", ["(<= x 0)", "(<= y 1)", "(= (* x y) z)"], REFUSED],
    ["(nl.sign h1 h2 h3)", ["(<= x 0)", "(<= y 0)", "(= (* x w) z)"], REFUSED],
    ["(nl.real x y)", [], "(= (* (to_real x) (to_real y)) (to_real (* x y)))"],
    ["(nl.real x r)", [], REFUSED],
  ],
  "preprocess.rw": [
    ["(pre.either p (lambda ((a Bool)) (= (and true a) a)))", [], "(= (and true p) p)"],
    ["(pre.either p (lambda ((a Bool)) (= (or true a) a)))", [], REFUSED],
    ["(pre.either p (lambda ((a Bool)) (= (and false a) a)))", [], REFUSED],
    ["(pre.either p (lambda ((a Bool)) (= (and q a) a)))", [], REFUSED],
    ["(pre.either x (lambda ((v Int)) (= v v)))", [], REFUSED],
    ["(pre.same (ite p x x))", [], "(= (ite p x x) x)"],
    ["(pre.same (ite p x y))", [], REFUSED],
    [`(pre.lift ${IS_ONE} (ite p x 2) h1 h2)`, ["(= (= x 1) q)", "(= (= 2 1) false)"], "(= (= (ite p x 2) 1) (ite p q false))"],
    [`(pre.lift ${IS_ONE} (ite p x 2) h2 h1)`, ["(= (= x 1) q)", "(= (= 2 1) false)"], REFUSED],
    [`(pre.lift ${IS_ONE} (ite p x 2) h1 h2)`, ["(= (= y 1) q)", "(= (= 2 1) false)"], REFUSED],
    [`(pre.lift ${IS_ONE} (ite p x y) h1 h1)`, ["(= (= x 1) q)"], REFUSED],
    [`(pre.lift ${IS_ONE} (+ x 2) h1 h2)`, ["(= (= x 1) q)", "(= (= 2 1) false)"], REFUSED],
  ],
};

describe.each(Object.entries(TABLES))("%s", (_file, table) => {
  test.each(table)("%s from %j gives %s", (step, premises, conclusion) => {
    const printed = conclusion && conclusionOf(DECLARATIONS, [conclusion], "h1");
    expect(conclusionOf(DECLARATIONS, premises, step)).toBe(printed);
  });
});
