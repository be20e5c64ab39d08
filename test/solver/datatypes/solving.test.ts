import { describe, expect, it } from "vitest";
import { outcome, solveText } from "../../support/solving.js";
import { modelOf } from "./models.js";

const constants = (sort, names) => [...names].map((name) => `(declare-const ${name} ${sort})`).join("");
const table = (declarations, rows) =>
  it.each(rows)("%s is %s", (formula, expected) => {
    expect(outcome(`${declarations} (assert ${formula})`, { workLimit: 1e6 })).toBe(expected);
  });

describe("with datatypes", () => {
  table(
    `(declare-datatype Color ((red) (green))) (declare-datatype P ((pair (hue Color) (lit Bool))))
     (declare-datatype N ((z) (s (pre N)))) (declare-datatype W ((tip) (fan (kids (Array Int W)))))
     (declare-codatatypes ((S 0)) (((end) (more (rest S))))) (declare-sort U 0) (declare-datatype B ((box (in U))))
     ${constants("P", "abcde")} ${constants("N", "mnk")} ${constants("W", "vw")} ${constants("S", "t")}
     ${constants("B", "xy")} (declare-const grid (Array Int W)) (declare-fun good (N) Bool)`,
    [
      ["(= red green)", "certified"],
      ["(distinct a b c d)", "sat"],
      ["(distinct a b c d e)", "certified"],
      ["(distinct m n k (s m) (s n) (s k))", "sat"],
      ["(and (= m (s n)) (= n (s (s m))))", "certified"],
      ["(= (pre z) (s (s z)))", "sat"],
      ["(and (= m z) (distinct (pre m) (pre z)))", "certified"],
      ["(= (pre m) m)", "sat"],
      ["(and (= v (fan grid)) (= w (select grid 3)) (is-fan w) (= v (select (kids w) 4)))", "certified"],
      ["(= v (fan (store grid 0 v)))", "certified"],
      ["(= v (fan ((as const (Array Int W)) v)))", "certified"],
      ["(= (select (kids v) 0) (fan grid))", "sat"],
      ["(= t (more t))", "unknown"],
      ["(= end (more t))", "certified"],
      ["(and (forall ((u U) (o U)) (= u o)) (distinct x y))", "certified"],
      ["(and (good z) (forall ((i N)) (good (s i))) (not (good m)))", "certified"],
      ["(forall ((p P)) (or (lit p) (= (hue p) red) (= p a)))", "sat"],
    ],
  );

  it("a list may be long, and a cycle too", () => {
    const chain = `${"(s ".repeat(3000)}n${")".repeat(3000)}`;
    const declarations = `(declare-datatype N ((z) (s (pre N)))) ${constants("N", "mn")}`;
    expect(outcome(`${declarations} (assert (= m ${chain}))`)).toBe("sat");
    expect(outcome(`${declarations} (assert (= n ${chain}))`)).toBe("certified");
  });

  it("numerals may be Real", () => {
    const query =
      "(set-logic QF_UFDTLRA) (declare-datatype B ((b (x Real)))) (assert (distinct (x (b 1)) 1))";
    expect(outcome(query)).toBe("certified");
  });
});

describe("with recursive definitions", () => {
  table(
    `(declare-datatype L ((nil) (cons (hd Int) (tl L)))) ${constants("L", "xy")} ${constants("Int", "n")}
     (define-fun-rec fib ((k Int)) Int (ite (< k 2) k (+ (fib (- k 1)) (fib (- k 2)))))
     (define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons _ r) (+ 1 (len r))))))
     (define-fun-rec join ((l L) (r L)) L (ite (= l nil) r (cons (hd l) (join (tl l) r))))
     (define-fun-rec bounds ((l L)) Bool (or (is-nil l) (and (forall ((i Int)) (<= i (hd l))) (bounds (tl l)))))`,
    [
      ["(distinct (fib 40) 102334155)", "certified"],
      ["(= (fib n) 55)", "sat"],
      ["(distinct (len (join (cons 1 (cons 2 nil)) y)) (+ 2 (len y)))", "certified"],
      ["(and (= (len x) 3) (= (join x x) (cons 5 y)))", "sat"],
      ["(bounds (cons n x))", "certified"],
      ["(< (len x) 0)", "unknown"],
    ],
  );

  const UNPROVED = /the definition of [fg] is not known to terminate/;
  it.each([
    ["(f ((k Int)) Int)", "(ite (> k 9) 0 (f (+ k 1)))", /^sat$/],
    ["(f ((k Int)) Int)", "(ite (> k 0) (+ 1 (f (div k 2))) 0)", /^sat$/],
    [
      "(f ((j Int) (k Int)) Int)",
      "(ite (<= j 0) k (ite (<= k 0) (f (- j 1) 1) (f (- j 1) (f j (- k 1)))))",
      /^sat$/,
    ],
    ["(f ((k N)) Int) (g ((k N)) Int)", "(g k) (ite (is-s k) (f (pre k)) 0)", /^sat$/],
    ["(f ((k Int)) Int)", "(+ 1 (f k))", /^certified$/],
    ["(f ((k Int)) Int)", "(ite (= k 0) 0 (+ 1 (abs (f (- k 1)))))", UNPROVED],
    ["(f ((k Int)) Int)", "(ite (>= k 0) (+ 1 (f (div k 2))) 0)", /^certified$/],
    ["(f ((k Int)) Int)", "(ite (> k 0) (+ 1 (abs (f (+ k 1)))) 0)", UNPROVED],
    ["(f ((k N)) Int)", "(+ 1 (abs (f (pre k))))", UNPROVED],
    [
      "(f ((j Int) (k Int)) Int)",
      "(ite (and (> j 0) (> k 0)) (+ 1 (f (- j 1) (+ k 1)) (f (+ j 1) (- k 1))) 0)",
      /^certified$/,
    ],
    ["(f ((k N)) Int) (g ((k N)) Int)", "(+ 1 (g (s k))) (ite (is-s k) (f (pre k)) 0)", /^certified$/],
  ])("sat needs %s %s to terminate, even if it is not used", (heads, bodies, expected) => {
    const query = `(declare-datatype N ((z) (s (pre N)))) (define-funs-rec (${heads}) (${bodies}))`;
    expect(solveText(query).reason ?? outcome(query)).toMatch(expected);
  });

  it("a popped definition is no obstacle", () => {
    expect(outcome("(push) (define-fun-rec f () Int (+ f 1)) (pop)")).toBe("sat");
  });
});

describe("with constant and lambda arrays", () => {
  const all = (index, value) => `((as const (Array ${index} Int)) ${value})`;
  table(
    `(declare-sort U 0) (declare-datatype One ((one))) (declare-datatype N ((z) (s (pre N)))) (declare-fun f (Int) Int)
     ${constants("Int", "ij")} ${constants("U", "uv")} ${constants("(Array Int Bool)", "ab")} (declare-const n N)
     (declare-const w (_ BitVec 1)) (declare-const t (Array Int Int))`,
    [
      [`(= (store (store ${all("Int", 4)} i 9) j 9) (store ${all("Int", 5)} j 9))`, "certified"],
      [`(= (store ${all("One", 0)} one 1) ${all("One", 1)})`, "sat"],
      [`(distinct (store ${all("One", 0)} one 1) ${all("One", 1)})`, "certified"],
      [`(= (store (store ${all("Bool", 0)} true 1) false 1) ${all("Bool", 1)})`, "sat"],
      [`(= (store ${all("Bool", 0)} true 1) ${all("Bool", 1)})`, "certified"],
      [`(= (store ${all("(_ BitVec 1)", 0)} w 1) ${all("(_ BitVec 1)", 1)})`, "certified"],
      [`(= (store ${all("N", 0)} n 1) ${all("N", 1)})`, "certified"],
      [`(= (store ${all("U", 0)} u 1) ${all("U", 1)})`, "sat"],
      [`(and (distinct u v) (= (store ${all("U", 0)} u 1) ${all("U", 1)}))`, "certified"],
      ["(distinct (select (_ as-array f) i) (f i))", "certified"],
      ["(distinct ((_ map or) a b) ((_ map or) b a))", "certified"],
      ["(and (select a i) (= ((_ map or) a b) ((as const (Array Int Bool)) false)))", "certified"],
      ["(and (= a ((_ map not) b)) (select a 1) (select b 2))", "sat"],
      ["(and (= t (lambda ((k Int)) (* 2 k))) (= (select (store t 1 0) i) 14))", "sat"],
      ["(and (= t (lambda ((k Int)) (* 2 k))) (= (select t i) 15))", "certified"],
    ],
  );
});

describe("with z3's orders", () => {
  const R = (kind, text) => text.replaceAll("R", `(_ ${kind}-order 0)`);
  table(`(declare-sort U 0) ${constants("U", "abcd")}`, [
    [R("partial", "(and (R a b) (R b c) (R c d) (not (R a d)))"), "certified"],
    [R("partial", "(and (R a b) (R b c) (R c a) (distinct a c))"), "certified"],
    [R("partial", "(not (or (R a b) (R b a)))"), "sat"],
    [R("linear", "(not (or (R a b) (R b a)))"), "certified"],
    [R("tree", "(and (R a c) (R b c) (not (or (R a b) (R b a))))"), "certified"],
    [R("tree", "(and (R c a) (R c b) (not (or (R a b) (R b a))))"), "sat"],
    [R("piecewise-linear", "(and (R c a) (R c b) (not (or (R a b) (R b a))))"), "certified"],
    ["(and ((_ partial-order 0) a b) ((_ partial-order 1) b a) (distinct a b))", "sat"],
  ]);
});

describe("a printed model", () => {
  it("writes constructors, and what a selector gives for another one", () => {
    const model = modelOf(`(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))
      (declare-const l (L Int)) (assert (and (= (hd l) 3) (is-cons l) (is-nil (tl l)) (= (hd (tl l)) 4)))`);
    expect(model).toContain("(define-fun l () (L Int) ((as cons (L Int)) 3 (as nil (L Int))))");
    expect(model).toContain("; (hd (as nil (L Int))) is 4");
  });

  it("shares the parts of a tree that is exponential", () => {
    const steps = Array.from(
      { length: 60 },
      (_, i) => `(declare-const t${i + 1} T) (assert (= t${i + 1} (node t${i} t${i})))`,
    );
    const model = modelOf(
      `(declare-datatype T ((leaf) (node (l T) (r T)))) (declare-const t0 T) ${steps.join("")}`,
    );
    expect(model.length).toBeLessThan(100_000);
  });

  it("gives a function the definition that an axiom gives it, after those that it uses", () => {
    const model = modelOf(`(declare-fun g (Int) Int) (declare-fun f (Int Int) Int)
      (assert (forall ((y Int)) (= (g y) (f y 1))))
      (assert (forall ((y Int) (x Int)) (=> (> y 0) (= (f x y) (* x y))))) (assert (= (g 3) (f 0 0)))`);
    expect(model).toMatch(
      /\(define-fun f .* Int \(ite \(> x!1 0\) \(\* x!0 x!1\)[^]*\(define-fun g .* \(f x!0 1\)\)/,
    );
  });
});
