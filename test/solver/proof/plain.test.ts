// find-proof writes a plain proof for a plain query, whichever solver has found it.
import { describe, expect, test } from "vitest";
import { convert } from "../../../src/import/convert.js";
import { randomQuery, textOf, THEORIES } from "../../differential/queries.js";
import { outputOf, read } from "../../import/converting.js";
import { QUERIES } from "../../import/queries.js";
import { checkMicro, isPlainQuery } from "../../micro/support.js";
import { lacks } from "../../support/needs.js";
import { seeds } from "../../support/random.js";
import { solveText } from "../../support/solving.js";

function convertedProof(query, text) {
  const pieces = [];
  convert(read(query), { name: "foreign", text }, (piece) => pieces.push(piece), {});
  return pieces.join("");
}

/** Plain queries that tempt a printer to write what is not plain. */
const TEMPTING = {
  "Real numerals, and a rule that takes an Int": `(set-logic QF_UFDTLRA) (declare-datatype P ((pair (one Real) (two Real))))
    (declare-const x Real) (assert (= (pair (* 3 x) x) (pair 1 0.25)))`,
  "Real numerals and bit-vectors": `(set-logic QF_BVLRA) (declare-const x (_ BitVec 3))
    (assert (bvult (bvadd x ((_ rotate_left 3) x)) (bvshl x #b001)))`,
  "Ints beside Reals": `(declare-const i Int) (declare-const r Real)
    (assert (< (to_real i) r (+ (to_real i) 1.0))) (assert (or (is_int r) (distinct (to_int r) i)))`,
  "the names of rules and families": `(declare-sort Proof 0) (declare-const id Proof) (declare-const query Proof)
    (declare-fun initial (Proof) Bool) (declare-fun res (Proof) Proof) (declare-const bv.bit (_ BitVec 2))
    (assert (= (res id) query)) (assert (initial query)) (assert (or (not (initial (res id))) (bvult bv.bit #b00)))`,
  "names that need bars": `(declare-sort |a sort| 0) (declare-datatype |1| ((|#|) (|a b| (|c;d| |a sort|))))
    (declare-const || |1|) (assert (not ((_ is |#|) ||))) (assert (distinct || (|a b| (|c;d| ||))))`,
  "constant and lambda arrays": `(declare-const a (Array Int (Array Int Int)))
    (assert (= a ((as const (Array Int (Array Int Int))) (lambda ((i Int)) (+ i 1))))) (assert (= (select (select a 0) 0) 0))`,
  "a wide literal": `(declare-const x (_ BitVec 300)) (assert (= x (_ bv5 300))) (assert (= (bvnot x) x))`,
  "an order and a definition": `(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (f (- n 1))))
    (assert (not ((_ partial-order 3) (f 1) 0)))`,
};

test.each(Object.entries(TEMPTING))("%s", (_, commands) => {
  const query = `${commands} (check-sat)`;
  expect(checkMicro(query, solveText(query).proof).word).toBe("valid");
});

test("random queries of each theory", () => {
  let checked = 0;
  for (const theory of Object.values(THEORIES)) {
    for (const seed of seeds(6)) {
      const query = textOf(randomQuery(theory, seed));
      const proof = isPlainQuery(query) && solveText(query, { workLimit: 5000 }).proof;
      if (!proof) continue;
      expect(checkMicro(query, proof).word, query).toBe("valid");
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(5);
});

for (const solver of ["z3", "cvc5"]) {
  describe.skipIf(lacks(solver))(`a proof from ${solver}`, () => {
    test.each(Object.entries(QUERIES).filter(([, query]) => isPlainQuery(query)))("%s", (_, query) => {
      expect(checkMicro(query, convertedProof(query, outputOf(solver, query))).word).toBe("valid");
    });
  });
}

test("a symbol without rules that only the other solver's proof has", () => {
  const query = `(declare-const x Int) (declare-fun p (Int) Bool)
    (assert (forall ((y Int)) (p y))) (assert (forall ((y Int)) (not (p y)))) (check-sat)`;
  const instance = (body) => {
    const [all, one] = [`(forall ((y Int)) ${body("y")})`, body("(rem x 2)")];
    return `(unit-resolution ((_ quant-inst (rem x 2)) (or (not ${all}) ${one})) (asserted ${all}) ${one})`;
  };
  const steps = `(unit-resolution ${instance((y) => `(p ${y})`)} ${instance((y) => `(not (p ${y}))`)} false)`;
  const proof = convertedProof(query, `unsat\n((proof ${steps}))`);
  expect(checkMicro(query, proof).word, proof).toBe("valid");
});
