import { expect, test } from "vitest";
import { conclusionOf } from "../support/checking.js";

const declarations = `(declare-const x (_ BitVec 4)) (declare-const y (_ BitVec 4)) (declare-const s (_ BitVec 4))
  (declare-const z (_ BitVec 8)) (declare-const m (Array (_ BitVec 4) Bool)) (declare-const n Int)
  (declare-const a Bool) (declare-const b Bool) (declare-const c Bool)`;

const bit = (word, i, formula) => `(= (bv.bit ${word} ${i}) ${formula})`;
const bits = (i, j = i) => [bit("x", i, "a"), bit("y", j, "b")];
const ripple = (kind, i, k = i) => [...bits(i), `(= (bv.${kind} x y ${k}) c)`];
const shifted = (j, word = "x", width = 4) => `((as bv.extract (_ BitVec ${width})) ${j} ${word})`;
const low = (k) => `(mod (bv.nat y) (bv.power ${k}))`;
const product = (k) => [`(= (bvmul x ((_ int2bv 4) ${low(k)})) s)`];
const shift = (d, k) => [`(= ${shifted(`(* ${d} ${low(k)})`)} s)`];
const division = (k) => [`(and (= (bvudiv ${shifted(k)} y) s) (= (bvurem ${shifted(k)} y) s))`];
const wrapped = (word, number) => `(= ${word} ((_ int2bv 4) ${number}))`;
const between = (low, number, high) => [`(<= (- ${low} ${number}) 0)`, `(<= (- ${number} ${high}) 0)`];
const BOX = [...between("(- 2)", "n", 1), ...between("(- 5)", "(bv.int x)", 3)];
const LAW = "(forall ((u Bool)) (=> (= u a) (or u (not a))))";

// A row is a step that fires and its premises, and then a near miss: another step, other premises, or both.
// prettier-ignore
const ROWS = [
  ["(bv.table (forall ((u Bool)) (=> u u)))", [], "(bv.table (forall ((u Bool)) (=> true u)))"],
  ["(bv.table (forall ((u Bool)) (= (not (not u)) u)))", [], "(bv.table (forall ((u Bool)) (= u a)))"],
  ["(bv.at h1 b)", [LAW], "(bv.at h1 n)"],
  ["(bv.by h1 h2)", [LAW, "(= b a)"], [LAW, "(= b c)"]],
  ["(bv.cong2 h1 h2 (lambda ((u Bool)) (lambda ((v Int)) (ite u v 0))))", ["(= a b)", "(= n 1)"], ["(= a b)", "(= a b)"]],
  ["(bv.cong3 h1 h1 h2 (lambda ((u Bool)) (lambda ((v Bool)) (lambda ((w Bool)) (ite u v w)))))", ["(= a b)", "(= b c)"], ["(= a b)", "(=> b c)"]],
  ["(bv.pairs (distinct x y s))", [], "(bv.pairs (= x y))"],
  ["(bv.read (select (store m x a) y))", [], "(bv.read (select m y))"],
  ["(bv.unfold (bvneg x))", [], "(bv.unfold (bvnot x))"],
  ["(bv.widen (bvumulo x y) z)", [], "(bv.widen (bvumulo x y) ((_ extract 6 0) z))"],
  ["(bv.widen (bvsmulo x y) z)", [], "(bv.widen (bvsmulo x y) x)"],
  ["(bv.of_nat x)", [], "(bv.of_nat n)"],
  ["(bv.range x)", [], "(bv.range n)"],
  ["(bv.nat_of h1)", [wrapped("x", "n")], ["(= x y)"]],
  ["(bv.wrap h1 (+ n 1) 1)", [wrapped("x", "(+ n 17)")], [wrapped("x", "(+ n 9)")]],
  ...["add", "sub", "mul"].map((name) => [`(bv.of_${name} h1 h2)`, [wrapped("x", "n"), wrapped("y", 1)], [wrapped("x", "n"), "(= z #x01)"]]),
  ["(bv.of_not h1)", [wrapped("x", "n")], [`(not ${wrapped("x", "n")})`]],
  [`(bv.of_shift ${shifted("(- 1)")} h1)`, [wrapped("x", "n")], `(bv.of_shift ${shifted(1, "x", 3)} h1)`],
  [`(bv.of_shift ${shifted("(- 1)", "x", 5)} h1)`, [wrapped("x", "n")], `(bv.of_shift ${shifted("(- 1)", "x", 6)} h1)`],
  [`(bv.raised ${shifted(0)})`, [], `(bv.raised ${shifted(1)})`],
  [`(bv.meaning ${shifted(0)})`, [], `(bv.meaning ${shifted("(- 1)")})`],
  ["(bv.meaning (bvult x y))", [], "(bv.meaning (bvslt x y))"],
  ["(bv.of_int x)", [], "(bv.of_int n)"],
  ["(bv.int_of h1)", [wrapped("x", "n")], ["(= x y)"]],
  [`(bv.of_slice ${shifted(1, "x", 3)} h1)`, [wrapped("x", "n")], `(bv.of_slice ${shifted(2, "x", 3)} h1)`],
  [`(bv.of_slice ${shifted(0, "x", 3)} h1)`, [wrapped("x", "n")], `(bv.of_slice ${shifted("(- 1)", "x", 3)} h1)`],
  ["(bv.signed (bvslt x y))", [], "(bv.signed (bvult x y))"],
  ["(bv.signed (bv.bit x 3))", [], "(bv.signed (bv.bit x 2))"],
  ["(bv.signed (bvashr x #x1))", [], "(bv.signed (bvlshr x #x1))"],
  ["(bv.quotient n 4 2 h1 h2)", between(8, "n", 11), between(7, "n", 11)],
  ["(bv.quotient n 4 2 h1 h2)", between(8, "n", 11), between(8, "n", 12)],
  ["(bv.quotient n 4 2 h1 h2)", between(8, "n", 8), "(bv.quotient n (- 4) (- 2) h1 h2)"],
  ...[[1, 10], ["(- 1)", 6]].map(([k, most]) => [`(bv.corners ${k} ${most} h1 h2 h3 h4)`, BOX, `(bv.corners ${k} ${most - 1} h1 h2 h3 h4)`]),
  ["(bv.divide (bvudiv x y))", [], "(bv.divide (bvurem x y))"],
  ["(bv.divide (bvsdiv x y))", [], "(bv.divide (bvsmod x y))"],
  ["(bv.overlap x y)", [], "(bv.overlap x z)"],
  ...["bvshl", "bvlshr"].map((name) => [`(bv.scale (${name} x y))`, [], "(bv.scale (bvashr x y))"]),
  ["(bv.merge (bvshl (bvshl x y) s))", [], "(bv.merge (bvshl (bvlshr x y) s))"],
  ["(bv.merge (bvlshr (bvlshr x y) s))", [], "(bv.merge (bvlshr (bvshl x y) s))"],
  ["(bv.move h1)", ["(= (bvsub x y) (bvsub s #x1))"], ["(= (bvadd x y) (bvsub s #x1))"]],
  ["(bv.commute (bvmul x y))", [], "(bv.commute (bvsub x y))"],
  ["(bv.regroup (bvmul (bvadd x y) s))", [], "(bv.regroup (bvmul (bvor x y) s))"],
  ["(bv.whole x)", [], "(bv.whole n)"],
  [`(bv.empty ${shifted(4)})`, [], `(bv.empty ${shifted(3)})`],
  [`(bv.empty ${shifted("(- 4)")})`, [], `(bv.empty ${shifted("(- 3)")})`],
  [`(bv.slice ${shifted(1, shifted(1))})`, [], `(bv.slice ${shifted("(- 1)", shifted(1))})`],
  [`(bv.slice ${shifted(1, shifted("(- 1)"), 3)})`, [], `(bv.slice ${shifted(1, shifted("(- 1)"))})`],
  ["(bv.slice ((_ extract 3 1) ((_ sign_extend 4) x)))", [], "(bv.slice ((_ extract 4 1) ((_ sign_extend 4) x)))"],
  ["(bv.slice ((_ extract 3 1) (concat x y)))", [], "(bv.slice ((_ extract 4 1) (concat x y)))"],
  ["(bv.slice_high ((_ extract 6 4) (concat x y)))", [], "(bv.slice_high ((_ extract 6 3) (concat x y)))"],
  ["(bv.join (concat ((_ extract 7 3) z) ((_ extract 2 1) z)))", [], "(bv.join (concat ((_ extract 7 4) z) ((_ extract 2 1) z)))"],
  ["(bv.pad (concat #b00 x))", [], "(bv.pad (concat #b10 x))"],
  ["(bv.halve (bvudiv x #x4) 2)", [], "(bv.halve (bvudiv x #x0) 4)"],
  ["(bv.halve (bvurem x #x4) 2)", [], "(bv.halve (bvurem x #x6) 2)"],
  ["(bv.outside x 4)", [], "(bv.outside x 3)"],
  ["(bv.same h1 h2)", ["(= x y)", bit("y", 0, "a")], ["(= x y)", bit("s", 0, "a")]],
  ["(bv.flip h1)", bits(3), bits(4)],
  ...["both", "either", "odd"].map((name) => [`(bv.${name} h1 h2)`, bits(1), bits(1, 2)]),
  ["(bv.mux h3 h1 h2)", [...bits(1), "(= c a)"], [...bits(1, 2), "(= c a)"]],
  ["(bv.wire ((_ extract 2 1) x) 1 h1)", bits(2), bits(1)],
  ["(bv.wire ((_ extract 3 1) x) 2 h1)", bits(3), "(bv.wire ((_ extract 2 1) x) 2 h1)"],
  ["(bv.wire ((_ sign_extend 2) x) 5 h1)", bits(3), "(bv.wire ((_ sign_extend 2) x) 6 h1)"],
  ["(bv.wire ((_ repeat 2) x) 5 h1)", bits(1), "(bv.wire ((_ repeat 2) x) 9 h1)"],
  ["(bv.wire (concat y x) 3 h1)", bits(3), "(bv.wire (concat y x) 4 h1)", bits(4)],
  ["(bv.high (concat x y) 4 h1)", bits(0), "(bv.high (concat x y) 3 h1)", bits("(- 1)")],
  ["(bv.start (bv.carry x y 0))", [], "(bv.start (bv.carry x y 1))"],
  ["(bv.start (bv.below x y 0))", [], "(bv.start (bv.below x y 1))"],
  ["(bv.start (bv.agree x y 4))", [], "(bv.start (bv.agree x y 3))"],
  ["(bv.next h1 h2 h3)", ripple("carry", 0), ripple("carry", "(- 1)")],
  ["(bv.next h1 h2 h3)", ripple("below", 1), ripple("below", 1, 2)],
  ["(bv.next h1 h2 h3)", ripple("agree", 1, 2), ripple("agree", 1)],
  ["(bv.sum h1 h2 h3)", ripple("carry", 3), ripple("carry", 4)],
  ["(bv.sum h1 h2 h3)", ripple("below", 3), ripple("agree", 3)],
  ["(bv.end h3)", ripple("below", 4), ripple("below", 3)],
  ["(bv.end h3)", ripple("agree", 0), ripple("agree", 1)],
  ["(bv.first_stage (bvudiv x y))", [], "(bv.first_stage (bvsdiv x y))"],
  ["(bv.first_shift 1 x y)", [], "(bv.first_shift 1 x z)"],
  ["(bv.stage h1)", product(0), product("(- 1)")],
  ["(bv.stage h1)", shift(1, 0), shift(1, "(- 1)")],
  ["(bv.stage h1)", division(1), division(0)],
  ["(bv.last_stage (bvmul x y) h1)", product(4), product(3)],
  ["(bv.last_stage (bvshl x y) h1)", shift("(- 1)", 2), shift(1, 2)],
  ["(bv.last_stage (bvlshr x y) h1)", shift(1, 2), shift(1, 1)],
  ["(bv.last_stage (bvudiv x y) h1)", division(0), division(1)],
];

test.each(ROWS)("%s fires on %j, and its near miss does not", (step, premises, ...changes) => {
  expect(typeof conclusionOf(declarations, premises, step)).toBe("string");
  const otherStep = changes.find((change) => typeof change === "string") ?? step;
  expect(conclusionOf(declarations, changes.find(Array.isArray) ?? premises, otherStep)).toBeUndefined();
});

test.each([
  ["(bv.value (bv.int #xe))", "(= (sbv_to_int #xe) (- 2))"],
  ["(bv.value (bv.int x))", "(= (sbv_to_int x) (sbv_to_int x))"],
  ["(bv.meaning (= #x1 #x2))", "(= (= #x1 #x2) false)"],
  ["(bv.wrap (bv.meaning (bvudiv #x7 #x0)) 15 (- 1))", "(= (bvudiv #x7 #x0) #xf)"],
  ["(bv.wrap (bv.meaning (bvurem #x7 #x0)) 7 0)", "(= (bvurem #x7 #x0) #x7)"],
])("%s proves %s", (step, theorem) => expect(conclusionOf(declarations, [], step)).toBe(theorem));
