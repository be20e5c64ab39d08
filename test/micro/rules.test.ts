// A user's own rule files, which both checkers must load or refuse alike.
import { describe, expect, it } from "vitest";
import { checkText, rulesFrom } from "../support/checking.js";
import { checkMicro } from "./support.js";

const QUERY =
  "(declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const r Real) (check-sat)";
const ending = (steps) => `(trust end false) ${steps} (final end)`;

describe("a rule file loads, and its rule gives the theorem:", () => {
  it.each([
    [
      "two lambdas, of which one is not last",
      `(helper join (Proof Proof) Proof) (rule ((c Bool)) (join (known c) (known c)) (known c))
       (rule ((a Bool) (b Bool) (f (-> Proof Proof)) (g (-> Proof Proof)))
         (cases f g (known (or a b))) (join (apply f (known a)) (apply g (known b))))`,
      "(trust h (or p p)) (assert-ok (cases (lambda (k) k) (lambda (k) k) h) p)",
    ],
    [
      "a theorem twice on the left",
      "(rule ((h Proof)) (same h h) h)",
      "(trust h p) (trust k p) (assert-ok (same h k) p)",
    ],
    [
      "an Int that becomes a Real",
      "(rule ((n Int) (x Real)) (mixed n x) (known (< n x (/ 1 2))))",
      "(assert-ok (mixed i r) (and (< (to_real i) r) (< r (/ 1.0 2.0))))",
    ],
    [
      "one for each sort",
      "(for-sorts N (Int Real) (rule ((x N)) (grows x) (known (< x (+ x 1)))))",
      "(assert-ok (grows i) (< i (+ i 1))) (assert-ok (grows r) (< r (+ r 1.0)))",
    ],
    [
      "association to the right",
      "(rule ((a Bool) (b Bool)) (both (known a) (known b)) (known (and a b))) (right-assoc both)",
      "(trust h p) (trust k q) (assert-ok (both h k h) (and p q p))",
    ],
    [
      "a recursive helper, whose results are remembered",
      `(helper tree (Int) Bool) (helper branch (Bool Int) Bool)
       (rule ((n Int)) (tree n) (branch (fold (> n 0)) n))
       (rule ((n Int)) (branch false n) true)
       (rule ((n Int)) (branch true n) (fold (and (tree (fold (- n 1))) (tree (fold (- n 1))))))
       (rule ((n Int)) (grown n) (known (tree n)))`,
      "(assert-ok (grown 200) true)",
    ],
    [
      "a name that SMT-LIB also has",
      '(rule () concat (known true) :coq-proof "auto.")',
      "(assert-ok concat true)",
    ],
    [
      "a binder around a pattern variable",
      "(rule (par (S) (f (-> S Bool))) (swap f) (known (forall ((x S) (y S)) (=> (apply f x) (apply f y)))))",
      "(assert-ok (swap (lambda ((z Int)) (< z i))) (forall ((a Int) (b Int)) (=> (< a i) (< b i))))",
    ],
  ])("%s", (_, rules, steps) => {
    expect(checkText(QUERY, ending(steps), { rules: rulesFrom(rules) }).word).toBe("incomplete");
    expect(checkMicro(QUERY, ending(steps), { rules }).word).toBe("incomplete");
  });
});

describe("a rule file is refused for", () => {
  it.each([
    ["overlapping rules", "(rule ((a Bool)) (r (not a)) (known a)) (rule ((a Bool)) (r a) (known a))"],
    ["overlap at a sort parameter", "(rule (par (S) (a S)) (r a) (known true)) (rule () (r 1) (known true))"],
    ["a logical symbol as the head", "(rule ((a Bool)) (not a) a)"],
    ["a call on the left", "(rule () r (known true)) (rule () (s r) (known true))"],
    ["fold on the left", "(rule ((a Bool)) (r (fold a)) (known a))"],
    ["a binder on the left", "(rule () (r (forall ((x Int)) true)) (known true))"],
    ["a variable that only the right has", "(rule ((a Bool)) r (known a))"],
    ["a sort that only the right has", "(rule (par (S)) r (known (forall ((x S)) true)))"],
    ["a rule that gives no theorem", "(rule ((a Bool)) (r a) a)"],
    ["an ill-sorted side", "(rule (par (S) (a S)) (r a) (known (< a a)))"],
    ["a variable listed twice", "(rule ((a Bool) (a Bool)) (r a) (known a))"],
    ["a hypothesis lambda", "(helper h ((-> Proof Proof)) Proof) (rule () r (h (lambda (k) k)))"],
    ["a step that holds a proof", "(step s ((-> Int Proof)))"],
    ["a name defined twice", "(step s ()) (helper s () Bool)"],
    ["a special form defined anew", "(helper known (Bool) Proof)"],
    ["a symbol of the query", "(rule () r (known p))"],
    ["association of a helper", "(helper h (Bool Bool) Bool) (left-assoc h)"],
    ["a quoted command", "(|step| s ())"],
    ["a command that is cut off", "(rule () r (known true)"],
  ])("%s", (_, rules) => {
    expect(rulesFrom(rules).refusal).toBeDefined();
    expect(checkMicro(QUERY, ending(""), { rules }).word).toBe("error");
  });
});

it("reads a file once, however often it is included", () => {
  const files = { "a.rw": '(include "b.rw") (step a ())', "b.rw": '(include "a.rw") (step b ())' };
  const rules = '(include "a.rw") (include "b.rw") (helper h (Step) Step) (rule () (h a) b)';
  expect(checkMicro(QUERY, ending(""), { rules, files }).word).toBe("incomplete");
});
