import { describe, expect, it } from "vitest";
import { isPlainQuery } from "../micro/support.js";
import { checkText, conclusionOf } from "../support/checking.js";

const declarations = `
  (declare-datatype E ((leaf (item Int)) (pair (left E) (right E)) (both (one E) (two E)) (fan (kids (Array Int E)))))
  (declare-codatatypes ((S 0)) (((more (rest S)))))
  (declare-datatype Color ((red) (green)))
  (declare-const x E) (declare-const y E) (declare-const z E) (declare-const a (Array Int E)) (declare-const s S)
  (declare-const c Color) (declare-const n Int)
  (declare-fun join (E E) E) (declare-fun side (E) E) (declare-fun small (E) Bool) (declare-fun at ((Array Int E) Int) E)`;

describe("the datatype rules", () => {
  it.each([
    ["(dt.injective h1 1 y x)", "(= y x)", "(= (pair x y) (pair z x))"],
    ["(dt.injective h1 0 x (left z))", "(= x (left z))", "(= (pair x y) z)"],
    ["(dt.clash h1)", "false", "(= (pair x y) (both x y))"],
    ["(dt.clash h1)", "false", "(= red green)"],
    ["(dt.test ((_ is pair) (pair x y)) 1 (pair x y))", "(= ((_ is pair) (pair x y)) true)"],
    ["(dt.test ((_ is leaf) (pair x y)) 0 (pair x y))", "(= ((_ is leaf) (pair x y)) false)"],
    ["(dt.test ((_ is both) x) 2 x)", "(= ((_ is both) x) (= (dt.tag x) 2))"],
    ["(dt.rebuild h1 x (pair (left x) (right x)))", "(= x (pair (left x) (right x)))", "((_ is pair) x)"],
    ["(dt.rebuild h1 c green)", "(= c green)", "((_ is green) c)"],
    ["(dt.next (dt.first c) h1)", "(>= (dt.tag c) 1)", "(not ((_ is red) c))"],
    ["(dt.exhaust (dt.next (dt.first c) h1 h2))", "false", "(not ((_ is red) c))", "(not ((_ is green) c))"],
    ["(dt.acyclic (dt.descend x h1))", "false", "(= (pair y x) x)"],
    ["(dt.acyclic (dt.descend (select a n) h1))", "false", "(= (fan a) (select a n))"],
    [
      "(dt.chain (dt.descend x h1) (dt.descend y h2))",
      "(dt.below x z)",
      "(= (pair x x) y)",
      "(= (both y y) z)",
    ],
  ])("accept %s", (step, conclusion, ...premises) => {
    expect(conclusionOf(declarations, premises, step)).toBe(conclusion);
  });

  it.each([
    ["injectivity of a function", "(dt.injective h1 0 x z)", "(= (join x y) (join z y))"],
    ["injectivity across two fields", "(dt.injective h1 0 x z)", "(= (pair x y) (pair y z))"],
    ["injectivity across two constructors", "(dt.injective h1 0 x z)", "(= (pair x y) (both z y))"],
    ["a field past the last", "(dt.injective h1 2 x z)", "(= (pair x y) (pair z y))"],
    ["a field whose number is unknown", "(dt.injective h1 n x z)", "(= (pair x y) (pair z y))"],
    ["a selector of another constructor", "(dt.injective h1 0 x (one z))", "(= (pair x y) z)"],
    ["a selector of another field", "(dt.injective h1 0 x (right z))", "(= (pair x y) z)"],
    ["a selector on another term", "(dt.injective h1 0 x (left y))", "(= (pair x y) z)"],
    ["a function with a selector's signature", "(dt.injective h1 0 x (side z))", "(= (pair x y) z)"],
    ["a clash of one constructor", "(dt.clash h1)", "(= (pair x y) (pair y x))"],
    ["a clash with a variable", "(dt.clash h1)", "(= c red)"],
    ["a clash of numerals", "(dt.clash h1)", "(= 0 1)"],
    ["a tester under another number", "(dt.test ((_ is pair) (leaf 0)) 0 (leaf 0))"],
    ["a tester of another term", "(dt.test ((_ is pair) x) 1 (pair x y))"],
    ["a predicate that is no tester", "(dt.test (small (leaf 0)) 0 (leaf 0))"],
    ["rebuilding with another constructor", "(dt.rebuild h1 x (both (one x) (two x)))", "((_ is pair) x)"],
    ["rebuilding with fields exchanged", "(dt.rebuild h1 x (pair (right x) (left x)))", "((_ is pair) x)"],
    [
      "rebuilding with another constructor's fields",
      "(dt.rebuild h1 x (pair (one x) (two x)))",
      "((_ is pair) x)",
    ],
    ["rebuilding from another term", "(dt.rebuild h1 x (pair (left x) (right y)))", "((_ is pair) x)"],
    ["rebuilding what was not tested", "(dt.rebuild h1 y (pair (left y) (right y)))", "((_ is pair) x)"],
    ["rebuilding with a function", "(dt.rebuild h1 x (join (left x) (right x)))", "((_ is pair) x)"],
    ["the tag of a number", "(dt.first n)"],
    ["skipping a constructor", "(dt.next (dt.first c) h1)", "(not ((_ is green) c))"],
    ["counting a constructor twice", "(dt.next (dt.first c) h1 h1)", "(not ((_ is red) c))"],
    ["a test of another term", "(dt.next (dt.first c) h1)", "(not ((_ is red) green))"],
    ["exhausting too early", "(dt.exhaust (dt.next (dt.first c) h1))", "(not ((_ is red) c))"],
    ["descent into a function's argument", "(dt.descend x h1)", "(= (join x y) x)"],
    ["descent through a selector", "(dt.descend (left x) h1)", "(= x (left x))"],
    ["descent to a part of a field", "(dt.descend x h1)", "(= (pair (side x) y) x)"],
    ["descent through a function of an array", "(dt.descend (at a 0) h1)", "(= (fan a) (at a 0))"],
    ["descent into another array", "(dt.descend (select (store a 0 x) 0) h1)", "(= (fan a) x)"],
    ["descent in a codatatype", "(dt.descend s h1)", "(= (more s) s)"],
    [
      "a chain with a gap",
      "(dt.chain (dt.descend x h1) (dt.descend z h2))",
      "(= (pair x x) y)",
      "(= (pair z z) x)",
    ],
    ["a path that is no cycle", "(dt.acyclic (dt.descend x h1))", "(= (pair x x) y)"],
  ])("refuse %s", (_, step, ...premises) => {
    expect(conclusionOf(declarations, premises, step)).toBeUndefined();
  });

  it("hold at each instance of a parametric datatype", () => {
    const withList = `${declarations}
      (declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T))))))) (declare-const l (L E))`;
    const field = "(dt.injective (eq_refl (cons x l)) 0 x (hd (cons x l)))";
    expect(conclusionOf(withList, [], field)).toBe("(= x (hd ((as cons (L E)) x l)))");
    const chain = "(dt.chain (dt.descend x h1) (dt.descend y h2))";
    expect(conclusionOf(withList, ["(= (pair x x) y)", "(= (cons y l) l)"], chain)).toBe("(dt.below x l)");
  });

  it("are put to the micro checker too", () => {
    expect(isPlainQuery(`${declarations} (check-sat)`)).toBe(true);
  });

  it("know a name that is declared again after pop as another type", () => {
    const query = (again) =>
      `(push) (declare-datatype D ((d))) (pop) ${again} (declare-const v D) (assert (not (is-d v)))`;
    const proof = "(initial id query) (final (dt.exhaust (dt.next (dt.first v) initial)))";
    expect(checkText(query("(declare-datatype D ((d)))"), proof).word).toBe("valid");
    expect(checkText(query("(declare-datatype D ((d) (e)))"), proof).word).toBe("invalid");
  });
});

describe("the rules for definitions", () => {
  const defined = `(declare-sort U 0) (declare-const u U) (declare-const v U) (declare-const w U) (declare-const n Int)
    (declare-const b (Array Int Int)) (declare-fun g (Int) Int) (declare-fun partial-order (U U) Bool)
    (define-fun-rec f ((k Int)) Int (ite (<= k 0) 0 (f (- k 1))))
    (define-fun unused () Bool (select ((as const (Array Int Bool)) true) 0))
    (assert (= b ((as const (Array Int Int)) 1))) (assert (select (lambda ((x U)) (= x u)) v))`;
  const body = (head, base = 0) =>
    `(forall ((k Int)) (= (${head} k) (ite (<= k 0) ${base} (${head} (- k 1)))))`;
  const seven = "((as const (Array Int Int)) 7)";
  const isV = "(lambda ((x U)) (= x v))";
  const of = (kind, args = "x y") => `(lambda ((x U) (y U)) ((_ ${kind}-order 0) ${args}))`;
  const spelled = (kind, text) => text.replaceAll("R", `(_ ${kind}-order 0)`);

  it.each([
    [`(inst n (def.axiom ${body("f")}))`, "(= (f n) (ite (<= n 0) 0 (f (- n 1))))"],
    [`(array.read ${seven} (lambda ((i Int)) 7) n)`, `(= (select ${seven} n) 7)`],
    [
      `(array.read (array.lambda ${isV}) ${isV} w)`,
      "(= (select (array.lambda (lambda ((?0 U)) (= ?0 v))) w) (= w v))",
    ],
    [`(order.reflexive ${of("tree")} u)`, spelled("tree", "(R u u)")],
    [`(order.antisymmetric ${of("partial")} u v)`, spelled("partial", "(=> (and (R u v) (R v u)) (= u v))")],
    [`(order.transitive ${of("linear")} u v w)`, spelled("linear", "(=> (and (R u v) (R v w)) (R u w))")],
    [`(order.total ${of("linear")} u v)`, spelled("linear", "(or (R u v) (R v u))")],
    [
      `(order.branch ${of("tree")} u v w)`,
      spelled("tree", "(=> (and (R u w) (R v w)) (or (R u v) (R v u)))"),
    ],
    [
      `(order.branch ${of("piecewise-linear", "y x")} u v w)`,
      spelled("piecewise-linear", "(=> (and (R w u) (R w v)) (or (R v u) (R u v)))"),
    ],
  ])("accept %s", (step, conclusion) => {
    expect(conclusionOf(defined, [], step)).toBe(conclusion);
  });

  it.each([
    ["another body", `(def.axiom ${body("f", 1)})`],
    ["the same body for a declared function", `(def.axiom ${body("g")})`],
    ["an instance as the axiom", "(def.axiom (= (f 0) 1))"],
    ["a formula that is no equation", "(def.axiom false)"],
    ["a constant array of another element", `(array.read ${seven} (lambda ((i Int)) 8) n)`],
    [
      "a constant array as the identity",
      "(array.read ((as const (Array Int Int)) n) (lambda ((i Int)) i) n)",
    ],
    ["a declared array", "(array.read b (lambda ((i Int)) 1) n)"],
    ["a lambda with another body", `(array.read (array.lambda ${isV}) (lambda ((x U)) (= x u)) w)`],
    [
      "a constant array of a sort that the query has none of",
      "(array.read ((as const (Array U Int)) 0) (lambda ((x U)) 0) u)",
    ],
    [
      "a constant array of a sort that no assertion uses",
      "(array.read ((as const (Array Int Bool)) true) (lambda ((i Int)) true) 0)",
    ],
    [
      "a lambda where the query has only a constant array",
      "(array.read (array.lambda (lambda ((i Int)) i)) (lambda ((i Int)) i) 0)",
    ],
    [
      "a declared relation with an order's name",
      "(order.reflexive (lambda ((x U) (y U)) (partial-order x y)) u)",
    ],
    ["a relation that ignores an argument", `(order.antisymmetric ${of("partial", "x x")} u v)`],
    ["a relation with a fixed end", `(order.reflexive ${of("partial", "x u")} v)`],
    [
      "the complement of an order",
      "(order.transitive (lambda ((x U) (y U)) (not ((_ partial-order 0) x y))) u v w)",
    ],
    ["totality of a partial order", `(order.total ${of("partial")} u v)`],
    ["totality of a tree order", `(order.total ${of("tree")} u v)`],
    ["a partial order as a tree", `(order.branch ${of("partial")} u v w)`],
    ["a tree upside down", `(order.branch ${of("tree", "y x")} u v w)`],
  ])("refuse %s", (_, step) => {
    expect(conclusionOf(defined, [], step)).toBeUndefined();
  });

  it("refuse a constant array of a sort that was popped", () => {
    const step = "(array.read ((as const (Array Int Bool)) true) (lambda ((i Int)) true) 0)";
    expect(conclusionOf(`${defined} (push) (assert unused)`, [], step)).toBeDefined();
    expect(conclusionOf(`${defined} (push) (assert unused) (pop)`, [], step)).toBeUndefined();
  });

  it("are put to the micro checker too", () => {
    expect(isPlainQuery(`${defined} (check-sat)`)).toBe(true);
  });
});
