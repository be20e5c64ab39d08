import { describe, expect, test } from "vitest";
import { Check } from "../../src/checker/check.js";
import { checkText, shippedRules, source } from "../support/checking.js";
import { formulaOf } from "./formula-of.js";

const PRELUDE = `(declare-sort U 0) (declare-const c U) (declare-const d U) (declare-fun P (U) Bool)
  (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
  (declare-const i Int) (declare-const j Int) (declare-const x Real)`;

describe("terms", () => {
  test.each([
    ["(and p q r)", "(and p (and q r))"],
    ["(or p q r)", "(or p (or q r))"],
    ["(=> p q r)", "(=> p (=> q r))"],
    ["(xor p q r)", "(xor (xor p q) r)"],
    ["(and p)", "p"],
    ["(= p q r)", "(and (= p q) (= q r))"],
    ["(< i j 3 4)", "(and (< i j) (and (< j 3) (< 3 4)))"],
    ["(distinct i j 3)", "(distinct i j 3)"],
    ["(= (- i j 1) (div i 2 3))", "(= (- (- i j) 1) (div (div i 2) 3))"],
    ["(= (/ x 2 3) (* x x x))", "(= (/ (/ x 2.0) 3.0) (* (* x x) x))"],
    ["(= (- 3) (- (- 3)) (- i))", "(and (= (- 3) 3) (= 3 (- i)))"],
    ["(= (+ 1 1) (+ i 0))", "(= (+ 1 1) (+ i 0))"],
    ["(<= (+ i x) 1)", "(<= (+ (to_real i) x) 1.0)"],
    ["(= x (ite p 1 0.50))", "(= x (ite p 1.0 0.5))"],
    ["(= (/ i j) x)", "(= (/ (to_real i) (to_real j)) x)"],
    ["(= i (- 123456789012345678901234567890))", "(= i (- 123456789012345678901234567890))"],
    ["((_ divisible 3) i)", "(= (mod i 3) 0)"],
    ["(and |p| (|P| |c|))", "(and p (P c))"],
    ["(let ((p q) (q p)) (and p (not q)))", "(and q (not p))"],
    ["(let ((p q)) (let ((p (not p))) p))", "(not q)"],
    ["(and (let ((p q)) p) p)", "(and q p)"],
    ["(let ((a c)) (forall ((c U)) (= a c)))", "(forall ((?0 U)) (= c ?0))"],
    [
      "(forall ((y U)) (let ((a y)) (exists ((y U)) (= a y))))",
      "(forall ((?0 U)) (exists ((?1 U)) (= ?0 ?1)))",
    ],
    ["(forall ((y U) (y Int)) (= y 0))", "(forall ((?0 U)) (forall ((?1 Int)) (= ?1 0)))"],
    ['(! p :weight 3 :flag :text "a)""b" :pattern ((P c)))', "p"],
    ["(and (! (not p) :named n) n)", "(and (not p) (not p))"],
    ["(P (as c U))", "(P c)"],
    ["(forall ((c Int)) (= (as c Int) 0))", "(forall ((?0 Int)) (= ?0 0))"],
    ["(let ((c p)) (as c Bool))", "p"],
    ["(and (! p :named n) (as n Bool))", "(and p p)"],
    ["(= (^ i 2) j)", "(= (^ i 2) (to_real j))"],
  ])("%s is %s", (written, stored) => {
    expect(formulaOf(`${PRELUDE} (assert ${written})`)).toBe(stored);
  });

  test.each([
    ["(P p)", "P does not take"],
    ["(P c c)", "P does not take"],
    ["P", "P does not take"],
    ["(p)", "expected a term"],
    ["(= c i)", "= does not take"],
    ["(= c)", "= does not take"],
    ["(distinct c d i)", "distinct does not take"],
    ["(not p q)", "not does not take"],
    ["(and i)", "and does not take"],
    ["(= (mod x 2) 0)", "mod does not take"],
    ["(< c d)", "< does not take"],
    ["(ite i p q)", "ite does not take"],
    ["i", "must have sort Bool"],
    ["(forall ((y U)) y)", "forall does not take"],
    ["(forall () p)", "expected a variable"],
    ["(let ((a p) (a q)) a)", "bound twice"],
    ["(let ((a p) (b a)) b)", "unknown name a"],
    ["(let ((P p)) (P c))", "names a value"],
    ["(forall ((c Int)) (P (as c U)))", "another sort"],
    ["(forall ((y Int)) (= (as y Real) x))", "another sort"],
    ["(forall ((P U)) ((as P Bool) c))", "names a value"],
    ["(= (mod (^ 2 (- 1)) 2) 0)", "mod does not take"],
    ["(P (as c Int))", "another sort"],
    ["(forall ((y U)) (! (P y) :named n))", "free variables"],
    ["(! p :named q)", "already declared"],
    ["(= x 1.)", "malformed number"],
    ["(= i 1x)", "malformed number"],
    ["(known p)", "unknown name known"],
    ["(mp p q)", "unknown name mp"],
    ["query", "unknown name query"],
    ["(forall ((y Proof)) p)", "unknown sort Proof"],
    ["|p\\|", "cannot end in"],
  ])("%s is an error", (written, cause) => {
    const { word, message } = checkText(`${PRELUDE} (assert ${written})`, "");
    expect(message).toContain(cause);
    expect(word).toBe("error");
  });
});

describe("scripts", () => {
  test.each([
    ["no assertions", "(check-sat)", "true"],
    [
      "assertions in order",
      `${PRELUDE} (assert p) (assert (and q r)) (assert p)`,
      "(and p (and (and q r) p))",
    ],
    ["what follows check-sat", `${PRELUDE} (push 1) (assert p) (check-sat) (pop 1) (assert q)`, "p"],
    ["what follows exit", `${PRELUDE} (assert p) (exit) (assert q) (((`, "p"],
    ["pop", `${PRELUDE} (assert p) (push 2) (assert q) (pop 1) (assert r) (pop 1)`, "p"],
    ["pop across pushes", `${PRELUDE} (push 1) (assert p) (push 2) (assert q) (push) (pop 3) (pop 0)`, "p"],
    [
      "a name declared again",
      "(push 1) (declare-const a Int) (pop 1) (declare-const a Bool) (assert a)",
      "a",
    ],
    ["reset", `${PRELUDE} (assert p) (push 1) (reset) (declare-const q Bool) (assert q)`, "q"],
    [
      "reset-assertions",
      `${PRELUDE} (assert p) (reset-assertions) (declare-const p Int) (assert (= p 0))`,
      "(= p 0)",
    ],
    [
      "global declarations",
      "(set-option :global-declarations true) (push 1) (declare-const a Bool) (assert (not a)) (pop 1) (reset-assertions) (assert a)",
      "a",
    ],
    ["an option set to what it is", `${PRELUDE} (set-option :global-declarations false) (assert p)`, "p"],
    [
      "check-sat-assuming",
      `${PRELUDE} (assert p) (check-sat-assuming (q (not r)))`,
      "(and p (and q (not r)))",
    ],
    [":named", `${PRELUDE} (assert (! (or p q) :named n)) (assert (not n))`, "(and (or p q) (not (or p q)))"],
    [
      "capture under define-fun",
      `${PRELUDE} (define-fun only ((a U)) Bool (forall ((y U)) (= a y))) (assert (forall ((y U)) (only y)))`,
      "(forall ((?0 U)) (forall ((?1 U)) (= ?0 ?1)))",
    ],
    [
      "a definition's names are those at its place",
      `${PRELUDE} (define-fun f ((a U) (b U)) Bool (= a b c)) (assert (forall ((c U) (a U)) (f a c)))`,
      "(forall ((?0 U)) (forall ((?1 U)) (and (= ?1 ?0) (= ?0 c))))",
    ],
    [
      "a numeral made by a definition",
      "(define-fun n ((a Int)) Int (- a)) (assert (= (n 3) (n (- 3))))",
      "(= (- 3) 3)",
    ],
    ["Int for a Real parameter", "(define-fun h ((a Real)) Real 2) (assert (= (h 1) 0.5))", "(= 2.0 0.5)"],
    [
      "define-sort",
      "(define-sort Set (T) (Array T Bool)) (assert (forall ((s (Set Int))) (select s 0)))",
      "(forall ((?0 (Array Int Bool))) (select ?0 0))",
    ],
    ["quotes in a string", `${PRELUDE} (echo "a"") (assert q) (echo ""b") (assert p)`, "p"],
    ["no escapes in a string", `${PRELUDE} (echo "a\\") (assert p) ; "`, "p"],
    ["a comment sign in a symbol", "(declare-const |a ; )| Bool) (assert |a ; )|)", "|a ; )|"],
    [
      "lambda and match as names",
      "(declare-fun lambda (Bool) Bool) (declare-fun match (Bool) Bool) (assert (lambda (match true)))",
      "(lambda (match true))",
    ],
    ["a query's own select", "(declare-fun select (Int Int) Bool) (assert (select 1 2))", "(select 1 2)"],
    [
      "a query's own Int",
      "(set-logic UF) (declare-sort Int 0) (assert (forall ((a Int)) true))",
      "(forall ((?0 Int)) true)",
    ],
    [
      "names that JavaScript objects have",
      "(declare-sort constructor 0) (declare-const __proto__ Bool) (assert __proto__)",
      "__proto__",
    ],
    [
      "arrays with two indices",
      "(declare-const a (Array Int Bool Int)) (assert (= (select (store a 1 true 2) 3 false) 0))",
      "(= (select (select (store a 1 (store (select a 1) true 2)) 3) false) 0)",
    ],
    [
      "bit-vectors",
      "(declare-const v (_ BitVec 8)) (assert (= (concat ((_ extract 3 0) v) #b1111) (bvadd v #x01 (_ bv2 8))))",
      "(= (concat ((_ extract 3 0) v) #xf) (bvadd (bvadd v #x01) #x02))",
    ],
    [
      "floats",
      "(declare-const f Float32) (assert (fp.lt (fp.add RNE f f) (_ +oo 8 24)))",
      "(fp.lt (fp.add RNE f f) (_ +oo 8 24))",
    ],
    ["strings", '(assert (= (str.len (str.++ "a""" "")) 2))', '(= (str.len (str.++ "a""" "")) 2)'],
    [
      "constant arrays",
      "(assert (select ((as const (Array Int Bool)) true) 0))",
      "(select ((as const (Array Int Bool)) true) 0)",
    ],
    [
      "datatypes",
      "(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T))))))) (assert ((_ is nil) (tl (cons 1 (as nil (L Int))))))",
      "((_ is nil) (tl ((as cons (L Int)) 1 (as nil (L Int)))))",
    ],
    [
      "z3's older datatypes",
      "(declare-datatypes () ((A leaf (node (kids B))) (B (one (kid A))))) (assert (is-leaf (kid (one leaf))))",
      "((_ is leaf) (kid (one leaf)))",
    ],
    [
      "a tester whose constructor's name is bound",
      "(declare-datatype N ((z))) (assert (forall ((z N)) ((_ is z) z)))",
      "(forall ((?0 N)) ((_ is z) ?0))",
    ],
    [
      "a tester's name, given back by pop",
      "(declare-datatype N ((z))) (push) (declare-const is-z Int) (pop) (assert (is-z z))",
      "((_ is z) z)",
    ],
    [
      "match",
      "(declare-datatype N ((z) (s (pre N)))) (declare-const n N) (assert (match n (((s n) (= n z)) (z true))))",
      "(ite ((_ is s) n) (= (pre n) z) true)",
    ],
    [
      "match with a variable",
      "(declare-datatype N ((z) (s (pre N)))) (assert (forall ((n N)) (match (s n) ((z false) (m (exists ((k N)) (= k m)))))))",
      "(forall ((?0 N)) (ite ((_ is z) (s ?0)) false (exists ((?1 N)) (= ?1 (s ?0)))))",
    ],
    [
      "any question, and objectives",
      "(declare-const a Int) (get-news a) (assert (> a 0)) (minimize a) (assert-soft false :weight 2)",
      "(> a 0)",
    ],
    [
      "recursive definitions",
      "(define-funs-rec ((e ((n Int)) Bool) (o ((m Int)) Bool)) ((o (- n 1)) (e (- m 1)))) (define-fun-rec f ((n Int)) Int (f n)) (assert (e (f 1)))",
      "(e (f 1))",
    ],
  ])("%s", (_, query, stored) => {
    expect(formulaOf(query)).toBe(stored);
  });

  test.each([
    ["", "the query is empty"],
    ["(check-sat) (check-sat)", "more than one check-sat"],
    ["(check-sat) (pop", "the file ends"],
    ["(push 1) (pop 2)", "more levels"],
    ["(push 1) (declare-const a Bool) (pop 1) (assert a)", "unknown name a"],
    ["(push 1) (declare-sort S 0) (pop 1) (declare-const a S)", "unknown sort S"],
    ["(declare-const a Bool) (declare-const |a| Bool)", "already declared"],
    ["(declare-const false Bool)", "already declared"],
    ["(declare-sort Bool 0)", "already declared"],
    ["(declare-sort S 1) (declare-const a S)", "another number of arguments"],
    ["(define-fun f () Int (f))", "unknown name f"],
    ["(define-fun f () Int true)", "must have sort Int"],
    [
      "(set-option :global-declarations true) (push) (declare-fun abs (Int) Int) (set-option :global-declarations false)",
      "cannot change",
    ],
    ["(declare-sort S 0) (set-option :global-declarations true)", "cannot change"],
    ["(assert-not true)", "unknown command"],
    ["(minimize (! 1 :named one))", ":named is not read here"],
    ["(assert (= #b1 #x1))", "= does not take"],
    ["(assert (= ((_ extract 4 0) #x1) #b00000))", "extract does not take"],
    ["(declare-datatype N ((z) (s (pre N)))) (assert (match z ((z true))))", "leaves out a constructor"],
  ])("%s is an error", (query, cause) => {
    const { word, message } = checkText(query, "");
    expect(message).toContain(cause);
    expect(word).toBe("error");
  });

  test("--check picks one check-sat, and assumptions hold for theirs alone", () => {
    const query = `${PRELUDE} (assert p) (check-sat-assuming (q)) (assert r) (check-sat)`;
    expect(formulaOf(query, { check: 1 })).toBe("(and p q)");
    expect(formulaOf(query, { check: 2 })).toBe("(and p r)");
    expect(checkText(query, "", { check: 3 }).word).toBe("error");
  });

  test("numerals are Real in a logic without integers, in its proofs too", () => {
    const query = (logic) => `(set-logic ${logic}) (assert (= (div 1 2) 0))`;
    expect(checkText(query("QF_LRA"), "").word).toBe("error");
    expect(formulaOf(query("AUFLIRA"))).toBe("(= (div 1 2) 0)");
    const instance = "(initial id query) (final (elim_not (inst 1 initial) (eval (= 1 1.0))))";
    expect(checkText("(set-logic LRA) (assert (forall ((y Real)) (not (= y 1))))", instance).word).toBe(
      "valid",
    );
  });

  test("names are bytes", () => {
    const query = Buffer.from(
      "(declare-const |\xe9| Bool) (declare-const |\xe8| Bool) (assert (= |\xe9| |\xe8|))",
      "latin1",
    );
    expect(formulaOf(query)).toBe("(= |\xe9| |\xe8|)");
  });

  test("long literals that differ in one byte are different terms", () => {
    const [a, b] = ["x", "y"].map((byte) => `"${"a".repeat(5000)}${byte}${"b".repeat(5001)}"`);
    expect(formulaOf(`(assert (= ${a} ${b}))`)).toBe(`(= ${a} ${b})`);
  });

  test("a file that arrives a byte at a time reads the same", () => {
    const trickle = (text) => {
      let at = 0;
      return {
        name: "trickle",
        read: (buffer) => (at < text.length ? ((buffer[0] = text.charCodeAt(at++)), 1) : 0),
      };
    };
    const query =
      '(set-info :a "b""c") ; d\n(declare-const |e f| Real) (assert (not (= (+ |e f| 1.25) (+ 1.25 |e f|))))';
    const proof = "(initial @id query) (final (elim_not initial (eval (= (+ |e f| 1.25) (+ 1.25 |e f|)))))";
    expect(new Check(shippedRules(), trickle(query), trickle(proof)).verdict().word).toBe("valid");
    expect(new Check(shippedRules(), source("q", query), trickle(`${proof}\0`)).verdict().word).toBe(
      "invalid",
    );
  });
});
