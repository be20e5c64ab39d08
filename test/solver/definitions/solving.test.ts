import { describe, expect, it } from "vitest";
import { ModelPrinter } from "../../../src/solver/model/print.js";
import { certified, outcome, solveText } from "../../support/solving.js";

const answer = (text) => outcome(`${text} (check-sat)`, { workLimit: 1_000_000 });
const LIST = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";

describe("a recursive definition", () => {
  it.each([
    ["everywhere", "(define-fun-rec f ((n Int)) Int (+ 1 (f n)))"],
    ["past a guard", "(define-fun-rec f ((n Int)) Int (ite (< n 5) 1 (+ 3 (f n)))) (assert (= (f 2) 1))"],
    ["at one point", "(define-fun-rec f ((n Int)) Int (ite (< n 9) 0 (+ 1 (f (- 2000 n)))))"],
    ["but for one point", "(define-fun-rec f ((n Int)) Int (+ n (f n)))"],
    [
      "past a guard that the query sets",
      "(declare-const k Int) (define-fun-rec f ((n Int)) Int (ite (> n k) (+ 1 (f n)) 0)) (assert (> k 50))",
    ],
    ["with its arguments swapped", "(define-fun-rec f ((m Int) (n Int)) Int (ite (= m n) 0 (+ 1 (f n m))))"],
    [
      "through another",
      "(define-funs-rec ((f ((n Int)) Int) (g ((n Int)) Int)) ((ite (< n 7) 0 (g (+ n 1))) (+ 1 (f (- n 1)))))",
    ],
    ["as a liar", "(declare-sort U 0) (define-fun-rec p ((x U)) Bool (not (p x)))"],
    [
      "over bit-vectors",
      "(define-fun-rec f ((x (_ BitVec 32))) Bool (and (bvugt x #x0000ffff) (not (f x))))",
    ],
    ["over the reals", "(define-fun-rec f ((x Real)) Real (ite (< 0.2 x 0.3) (+ 1.0 (f x)) x))"],
    ["as an endless list", `${LIST} (define-fun-rec f ((l L)) L (ite ((_ is nil) l) l (cons 1 (f l))))`],
  ])("that contradicts itself %s is refuted", (_, query) => {
    expect(answer(query)).toBe("certified");
  });

  it.each([
    ["(define-fun-rec f ((n Int)) Int (ite (< n 5) 1 (f n)))", "unknown"],
    ["(define-fun-rec f ((n Int)) Int (ite (< n 5) 1 (* 2 (f n))))", "unknown"],
    ["(define-fun-rec f ((n Int)) Int (ite (< n 5) 1 (+ 3 (f (+ n 1)))))", "unknown"],
    ["(define-fun-rec f ((n Int)) Int (ite (< n 5) 1 (+ 3 (f (- n 1)))))", "sat"],
  ])("%s has a solution, and is not", (query, expected) => {
    expect(answer(query)).toBe(expected);
  });

  it("refutes no check after its scope is popped", () => {
    const conversation = `(declare-const k Int) (assert (> k 0)) (check-sat)
      (push) (define-fun-rec f ((n Int)) Int (+ 1 (f n))) (check-sat) (pop) (check-sat)`;
    expect(certified(conversation)).toEqual(["sat", "unsat", "sat"]);
  });
});

describe("an equation on part of an array", () => {
  const declarations =
    "(declare-const a (Array Int Int)) (declare-const s (Array Int Bool)) (declare-const n Int) (declare-fun f (Int) Int)";
  const each = (body) => `(lambda ((i Int)) ${body})`;
  const agree = (left, right) => `(assert (= ${each(left)} ${each(right)}))`;
  const doubled = agree("(ite (> i 3) (select a i) 0)", "(ite (> i 3) (* 2 i) 0)");

  it.each([
    [doubled, "(= (select a 1) 9)", "(= (select a 4) 9)"],
    [
      agree("(ite (< i n) 7 (+ i n))", "(ite (< i n) 7 (select a i))"),
      "(< (select a 5) (+ 5 n))",
      "(< (select a n) (* 2 n))",
    ],
    [agree("(ite (> i 3) (f i) 0)", "(ite (> i 3) (- i) 0)"), "(> (f 3) (f 8) (f 9))", "(> (f 9) (f 8))"],
    [
      agree("(and (> i 0) (select s i))", "(and (> i 0) (= (mod i 2) 0))"),
      "(select s (- 1))",
      "(select s 1)",
    ],
    [
      `(assert (= a ${each("(ite (> i n) i (select a i))")}))`,
      "(> (select a n) n)",
      "(< (select a (+ n 1)) n)",
    ],
    [
      "(assert (forall ((i Int)) (=> (> i n) (= (select a i) (* 3 i)))))",
      "(= (select a 2) 1)",
      "(= (select a (+ n 1)) (* 3 n))",
    ],
  ])("%s leaves the rest free", (equation, possible, impossible) => {
    expect(answer(`${declarations} ${equation} (assert ${possible})`)).toBe("sat");
    expect(answer(`${declarations} ${equation} (assert ${impossible})`)).toBe("certified");
  });

  it("may stand beside another, if they agree where both apply", () => {
    const below = (limit) => agree(`(ite (< i ${limit}) (select a i) 0)`, `(ite (< i ${limit}) (+ i 4) 0)`);
    expect(answer(`${declarations} ${doubled} ${below(0)} (assert (= (select a 2) 1))`)).toBe("sat");
    expect(answer(`${declarations} ${doubled} ${below(5)}`)).toBe("sat");
    expect(answer(`${declarations} ${doubled} ${below(6)}`)).not.toBe("sat");
  });

  it("is no definition if its sides also differ elsewhere", () => {
    const equation = agree(
      "(ite (> i 3) (select a i) (ite (= (* i i) 1000000) 1 0))",
      "(ite (> i 3) (* 2 i) 0)",
    );
    expect(answer(`${declarations} ${equation}`)).not.toBe("sat");
  });

  it("has a model that is a query's text, and satisfies it", () => {
    const assertions = `${doubled} (assert (= (select a 1) 9))`;
    const { model } = solveText(`(declare-const a (Array Int Int)) ${assertions} (check-sat)`);
    const text = new ModelPrinter(model, model.universe.logic.query.scope).whole().slice(1, -1);
    expect(answer(`${text} (assert (not (and (= (select a 1) 9) (= (select a 50) 100))))`)).toBe("certified");
  });
});
