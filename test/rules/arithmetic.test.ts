import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkText, conclusionOf } from "../support/checking.js";
import { root } from "../support/needs.js";

const DECLARATIONS = `
  (declare-const x Int) (declare-const y Int) (declare-const z Int)
  (declare-const r Real) (declare-const s Real) (declare-const p Bool)`;

const REFUSED = undefined;

// [step, premises, what it proves]
// prettier-ignore
const TABLES = {
  "linear.rw": [
    ["(lin h1)", ["(<= x y)"], "(<= (- x y) 0)"],
    ["(lin h1)", ["(>= r s)"], "(<= (- s r) 0.0)"],
    ["(lin h1)", ["(not (> x y))"], "(<= (- x y) 0)"],
    ["(lin h1)", ["(not (< r s))"], "(<= (- s r) 0.0)"],
    ["(lin h1)", ["(= x y)"], "(<= (- x y) 0)"],
    ["(lin h1)", ["(< x y)"], "(<= (+ (- x y) 1) 0)"],
    ["(lin h1)", ["(> x y)"], "(<= (+ (- y x) 1) 0)"],
    ["(lin h1)", ["(not (>= x y))"], "(<= (+ (- x y) 1) 0)"],
    ["(lin h1)", ["(not (<= x y))"], "(<= (+ (- y x) 1) 0)"],
    ["(lin h1)", ["(< r s)"], "(< (- r s) 0.0)"],
    ["(lin h1)", ["(> r s)"], "(< (- s r) 0.0)"],
    ["(lin h1)", ["(not (>= r s))"], "(< (- r s) 0.0)"],
    ["(lin h1)", ["(not (<= r s))"], "(< (- s r) 0.0)"],
    ["(lin h1)", ["(not (= x y))"], REFUSED],
    ["(lin h1)", ["(= p p)"], REFUSED],
    ["(lin_ge h1)", ["(= r s)"], "(<= (- s r) 0.0)"],
    ["(lin_ge h1)", ["(<= x y)"], REFUSED],
    ["(lin_real h1)", ["(<= x 0)"], "(<= (to_real x) 0.0)"],
    ["(lin_real h1)", ["(<= x 1)"], REFUSED],
    ["(lin_mul 3 h1)", ["(<= x 0)"], "(<= (* 3 x) 0)"],
    ["(lin_mul 0.5 h1)", ["(< r 0.0)"], "(< (* 0.5 r) 0.0)"],
    ["(lin_mul (- 3) h1)", ["(<= x 0)"], REFUSED],
    ["(lin_mul 0.0 h1)", ["(< r 0.0)"], REFUSED],
    ["(lin_mul y h1)", ["(<= x 0)"], REFUSED],
    ["(lin_add h1 h2 h1)", ["(<= x 0)", "(<= y 0)"], "(<= (+ (+ x y) x) 0)"],
    ["(lin_add h1 h2)", ["(<= r 0.0)", "(<= s 0.0)"], "(<= (+ r s) 0.0)"],
    ["(lin_add h1 h2)", ["(< r 0.0)", "(<= s 0.0)"], "(< (+ r s) 0.0)"],
    ["(lin_add h1 h2)", ["(<= r 0.0)", "(< s 0.0)"], "(< (+ r s) 0.0)"],
    ["(lin_add h1 h2)", ["(< r 0.0)", "(< s 0.0)"], "(< (+ r s) 0.0)"],
    ["(lin_add h1 h2)", ["(<= x 0)", "(<= r 0.0)"], REFUSED],
    ["(lin_add h1 h2)", ["(<= x 0)", "(>= y 0)"], REFUSED],
    ["(lin_absurd h1)", ["(<= (- (+ x 1) x) 0)"], "false"],
    ["(lin_absurd h1)", ["(< (- r r) 0.0)"], "false"],
    ["(lin_absurd h1)", ["(<= (- r r) 0.0)"], REFUSED],
    ["(lin_absurd h1)", ["(< (- r (+ r 0.1)) 0.0)"], REFUSED],
    ["(lin_absurd h1)", ["(<= (- (+ x 1) y) 0)"], REFUSED],
    ["(lin_round 2 (- x 1) h1)", ["(<= (- (* 2 x) 3) 0)"], "(<= (- x 1) 0)"],
    ["(lin_round 2 (- x 1) h1)", ["(<= (- (* 2 x) 4) 0)"], REFUSED],
    ["(lin_round (- 2) (- 9 x) h1)", ["(<= (* 2 x) 0)"], REFUSED],
    ["(lin_round 1.0 x h1)", ["(<= (- (to_real x) 0.5) 0.0)"], "(<= x 0)"],
    ["(lin_round 1.0 x h1)", ["(< (- (to_real x) 1.0) 0.0)"], "(<= x 0)"],
    ["(lin_round 1.0 x h1)", ["(<= (- (to_real x) 1.0) 0.0)"], REFUSED],
    ["(lin_round 1.0 x h1)", ["(< (- (to_real x) 1.5) 0.0)"], REFUSED],
    ["(lin_round 1.0 r h1)", ["(<= (- r 0.5) 0.0)"], REFUSED],
    ["(lin_cut 3 1 x h1 h2)", ["(<= y 0)", "(<= (+ y (* 3 x) (- 1)) 0)"], "(<= (+ y (* (- 3 1) x)) 0)"],
    ["(lin_cut 3 1 x h1 h2)", ["(<= y 0)", "(<= (+ y (* 3 x) (- 2)) 0)"], REFUSED],
    ["(lin_cut 3 4 x h1 h2)", ["(<= y 0)", "(<= (+ y (* 3 x) (- 4)) 0)"], REFUSED],
    ["(lin_cut 3 (- 1) x h1 h2)", ["(<= y 0)", "(<= (+ y (* 3 x) 1) 0)"], REFUSED],
    ["(lin_eq h1 h2)", ["(not (< x y))", "(not (> x y))"], "(= x y)"],
    ["(lin_eq h1 h2)", ["(not (< x y))", "(not (> y x))"], REFUSED],
    ["(lin_split h1)", ["(not (= r s))"], "(or (< r s) (> r s))"],
    ["(lin_split h1)", ["(= r s)"], REFUSED],
  ],
  "utvpi.rw": [
    ["(eval (< x (+ x 1)))", [], "(< x (+ x 1))"],
    ["(eval (< x (+ y 1)))", [], REFUSED],
    ["(eval (= (div 1 0) 0))", [], REFUSED],
    ["(utvpi x (- y) (lin h1))", ["(< x y)"], "(<= (+ x (- y)) (- 1))"],
    ["(utvpi x y h1)", ["(<= x y)"], REFUSED],
    ["(utvpi_swap h1)", ["(<= (+ x y) 1)"], "(<= (+ y x) 1)"],
    ["(utvpi_swap h1)", ["(<= (- x y) 1)"], REFUSED],
    ["(utvpi_trans h1 h2)", ["(<= (+ x y) 20)", "(<= (+ (- x) z) 22)"], "(<= (+ y z) 42)"],
    ["(utvpi_trans h1 h2)", ["(<= (+ x y) 20)", "(<= (+ x z) 22)"], REFUSED],
    ["(utvpi_trans h1 h2)", ["(<= (+ x y) 20)", "(<= (+ (- y) z) 22)"], REFUSED],
    ["(utvpi_tighten h1)", ["(<= (+ x x) 3)"], "(<= (+ x 0) 1)"],
    ["(utvpi_tighten h1)", ["(<= (+ x x) (- 3))"], "(<= (+ x 0) (- 2))"],
    ["(utvpi_tighten h1)", ["(<= (+ x y) 3)"], REFUSED],
    ["(utvpi_tighten h1)", ["(<= (+ r r) 3.0)"], REFUSED],
    ["(utvpi_absurd h1)", ["(<= (+ x (- x)) (- 1))"], "false"],
    ["(utvpi_absurd h1)", ["(<= (+ 0 0) 0)"], REFUSED],
    ["(utvpi_absurd h1)", ["(<= (+ x x) (- 1))"], REFUSED],
  ],
  "operators.rw": [
    ["(div_mod_def x y)", [],
      "(or (= y 0) (and (= x (+ (* y (div x y)) (mod x y))) (<= 0 (mod x y)) (< (mod x y) (abs y))))"],
    ["(div_mod_def r s)", [], REFUSED],
    ["(divide_def r s)", [], "(or (= s 0.0) (= r (* s (/ r s))))"],
    ["(divide_def x y)", [], REFUSED],
    ["(to_int_def r)", [], "(and (<= (to_real (to_int r)) r) (< r (+ (to_real (to_int r)) 1.0)))"],
    ["(to_int_def x)", [], REFUSED],
    ["(is_int_def r)", [], "(= (is_int r) (<= r (to_real (to_int r))))"],
    ["(is_int_def x)", [], REFUSED],
    ["(abs_def x)", [], "(ite (<= 0 x) (= (abs x) x) (= (abs x) (- x)))"],
    ["(abs_def p)", [], REFUSED],
  ],
  "products.rw": [
    ["(mul_above x y 1 2)", [],
      "(or (>= (* x y) (- (+ (* 2 x) (* 1 y)) (* 1 2))) (and (< x 1) (> y 2)) (and (> x 1) (< y 2)))"],
    ["(mul_above x y 1 0.5)", [], REFUSED],
    ["(mul_below x y 1 2)", [],
      "(or (<= (* x y) (- (+ (* 2 x) (* 1 y)) (* 1 2))) (and (< x 1) (< y 2)) (and (> x 1) (> y 2)))"],
    ["(mul_below x r 1 2)", [], REFUSED],
    ["(mul_comm r s)", [], "(= (* r s) (* s r))"],
    ["(mul_comm r x)", [], REFUSED],
    ["(mul_assoc x y z)", [], "(= (* (* x y) z) (* x (* y z)))"],
    ["(mul_assoc x y r)", [], REFUSED],
    ["(mul_extract x y z)", [], "(= (* (* x y) z) (* y (* x z)))"],
    ["(mul_extract x y r)", [], REFUSED],
    ["(mul_rotate x y z)", [], "(= (* x (* y z)) (* y (* x z)))"],
    ["(mul_rotate x y r)", [], REFUSED],
    ["(mul_add x y z)", [], "(= (* (+ x y) z) (+ (* x z) (* y z)))"],
    ["(mul_add x y r)", [], REFUSED],
    ["(mul_sub x y z)", [], "(= (* (- x y) z) (- (* x z) (* y z)))"],
    ["(mul_sub x y r)", [], REFUSED],
    ["(mul_neg x y)", [], "(= (* (- x) y) (- (* x y)))"],
    ["(mul_neg x r)", [], REFUSED],
  ],
};

/** A formula as the checker prints it. */
const printed = (formula) => formula && conclusionOf(DECLARATIONS, [formula], "h1");

describe.each(Object.entries(TABLES))("%s", (_file, table) => {
  test.each(table)("%s from %j gives %s", (step, premises, conclusion) => {
    expect(conclusionOf(DECLARATIONS, premises, step)).toBe(printed(conclusion));
  });
});

test.each(["utvpi-cycle", "utvpi-tighten"])("the example %s is valid", (name) => {
  const [query, proof] = ["smt2", "pf"].map((ending) =>
    readFileSync(join(root, "proofs", `${name}.${ending}`)),
  );
  expect(checkText(query, proof)).toMatchObject({ word: "valid" });
});
