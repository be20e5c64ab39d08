import { describe, expect, test } from "vitest";
import { checkText } from "../support/checking.js";

const QUERY = `(declare-sort U 0) (declare-const c U) (declare-fun P (U) Bool) (declare-fun R (U Int) Bool)
  (declare-const p Bool) (assert (P c)) (assert (not (P c))) (check-sat)`;
const START = "(initial id query)";
const FINISH = "(final (elim_not (elim_and2 initial) (elim_and1 initial)))";

describe("between initial and final", () => {
  test.each([
    "(let a c) (drop a) (let a p) (assert-eq a p)",
    "(let a c) (assert-eq (as a U) c)",
    "(let id c) (assert-eq (P id) (P c)) (let s @id)",
    "(let and p) (assert-eq (@and and and) (@and p p))",
    "(let |@a| c) (assert-eq |@a| c)",
    "(let f (lambda ((x U)) (P x))) (assert-eq f (lambda ((y U)) (P y)))",
    "(let f (lambda (h) h)) (let g f) (drop f) (assert-ok (assume p g) (=> p p)) (assert-ok (assume true g) (=> true true))",
    "(let f (let ((a p)) (lambda (h) (absurd h a)))) (assert-ok (assume false f) (=> false p))",
    "(assert-ok (let ((h (elim_and1 initial))) (add_notnot h)) (not (not (P c))))",
    "(assert-ok (assume p (lambda (h) (assume true (lambda (h) h)))) (=> p true true))",
    "(witness k w (forall ((x U)) (P x))) (assert-ok w (=> (P k) (forall ((x U)) (P x))))",
    "(witness k w (forall ((x U) (n Int)) (R x n))) (assert-ok w (=> (forall ((n Int)) (R k n)) (forall ((x U) (n Int)) (R x n))))",
    "(declare-skolem f (U) U) (assert-ok (eq_refl (f c)) (= (f c) (f c)))",
  ])("%s is accepted", (commands) => {
    expect(checkText(QUERY, `${START} ${commands} ${FINISH}`).message).toBeUndefined();
  });

  test.each([
    ["(let a c) (let a c)", "already in use"],
    ["(let c c)", "already in use"],
    ["(let query c)", "already in use"],
    ["(let initial c)", "already in use"],
    ["(let @a c)", "between bars"],
    ["(let a a)", "unknown name a"],
    ["(let a c) (drop a) (print a)", "unknown name a"],
    ["(drop c)", "not the name of a live let"],
    ["(drop initial)", "not the name of a live let"],
    ["(let a (mp initial initial))", "no rule for mp fires"],
    ["(let a mp)", "no rule for mp fires"],
    ["(let a (eq_refl initial))", "no rule for eq_refl fires"],
    ["(let a (eq_refl id))", "no rule for eq_refl fires"],
    ["(let a (eq_refl (lambda ((x U)) x)))", "no rule for eq_refl fires"],
    ["(let a initial) (let b (as a Bool))", "as does not take"],
    ["(let a (not initial))", "not does not take"],
    ["(let a (= id id))", "= does not take"],
    ["(let a (distinct initial initial))", "distinct does not take"],
    ["(let a ((as mp Bool) p p))", "another sort"],
    ["(let a (assume p (lambda (h) p)))", "must be a proof"],
    ["(let a (assume p (lambda ((h Bool)) h)))", "no rule for assume fires"],
    ["(let a (assume c (lambda (h) h)))", "no rule for assume fires"],
    ["(let a (assume p (lambda (h) (lambda (g) h))))", "must be a proof"],
    ["(let a (lambda ((x U)) (eq_refl x)))", "no free variable"],
    ["(let a (lambda ((x U)) initial))", "must be a term"],
    ...["known", "@known", "|known|", "fold", "apply", "build", "cons", "sk", "discharge", "provided"].map(
      (name) => [`(let a (${name} false))`, "only a rule file can write"],
    ),
    ["(let a nil)", "only a rule file can write"],
    ["(let a ((as known Bool) false))", "only a rule file can write"],
    ["(rule () (magic) (known false))", "unknown command"],
    ["(set-option :a b)", "unknown command"],
    ["(assert false)", "unknown command"],
    [START, "only once"],
    ["(witness c w (forall ((x U)) (P x)))", "already in use"],
    ["(witness k k (forall ((x U)) (P x)))", "different names"],
    ["(witness k w (forall ((x U)) (= x k)))", "unknown name k"],
    ["(witness k w (exists ((x U)) (P x)))", "takes a forall"],
    ["(witness k w initial)", "takes a forall"],
    ["(witness k w (forall ((x U)) (P x))) (drop k)", "not the name of a live let"],
    ["(witness k w (forall ((x U)) (P x))) (witness k v (forall ((x U)) (not (P x))))", "already in use"],
    ["(declare-skolem c () U)", "already in use"],
    ["(declare-skolem k () Proof)", "unknown sort"],
    ["(trust t c)", "must be a formula"],
    ["(trust t initial)", "must be a formula"],
    ["(assert-eq c p)", "the terms differ"],
    ["(assert-ok initial p)", "proves something else"],
    ["(assert-ok p p)", "proves something else"],
    ["(final false)", "not a proof of false"],
    [FINISH, "nothing may follow final"],
  ])("%s is invalid", (commands, cause) => {
    const { word, message } = checkText(QUERY, `${START} ${commands} ${FINISH}`);
    expect(message).toContain(cause);
    expect(word).toBe("invalid");
  });
});

test.each([
  ["(print initial)", "no value before"],
  ["(witness k w (forall ((x U)) (P x)))", "only after initial"],
  ["(initial p query)", "takes skolemization steps"],
  ["(initial (rec_or id id) query)", "no rule for sk fires"],
])("%s is invalid at the start", (commands, cause) => {
  expect(checkText(QUERY, commands).message).toContain(cause);
});

test("trust gives incomplete, even if the step is never used, and only if the rest holds", () => {
  const { word, trusted } = checkText(QUERY, `(trust a p) (trust b false) (drop a) ${START} ${FINISH}`);
  expect([word, trusted.map((step) => step.name)]).toEqual(["incomplete", ["a", "b"]]);
  expect(checkText(QUERY, "(trust a p) (final a)").word).toBe("invalid");
});

test("a query that declares query, initial or an @ name keeps them", () => {
  const query =
    "(declare-const query Bool) (declare-const initial Bool) (declare-const @id Bool) (assert (and @id (not @id)))";
  const finish = "(final (elim_not (elim_and2 @initial) (elim_and1 @initial)))";
  expect(checkText(query, `(initial @id @query) (assert-ok (elim_and1 @initial) |@id|) ${finish}`).word).toBe(
    "valid",
  );
  expect(checkText(query, `(initial @id query) ${finish}`).word).toBe("invalid");
});

test("a rule for arrays does not fire on a query's own select", () => {
  const query = "(declare-const a (Array Int Int)) (declare-fun select ((Array Int Int) Int) Int)";
  expect(checkText(query, "(assert-eq (select a 0) (@select a 0))").message).toContain("the terms differ");
});

test("a failure in a named lambda is placed in the lambda", () => {
  const { message } = checkText(
    QUERY,
    `(let f\n(lambda (h) (elim_and1 h)))\n${"\n".repeat(300)}(let a (assume p f))`,
  );
  expect(message).toContain("proof.pf:2: (elim_and1 h)");
});

test("lines are counted through a long file", () => {
  const { message } = checkText(
    QUERY,
    `${"(let a c) (drop a) ; a comment\n".repeat(20000)}  (let b (mp p p))`,
  );
  expect(message).toContain("proof.pf:20001: (mp p p)");
});
