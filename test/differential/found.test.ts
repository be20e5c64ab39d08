import { describe, expect, it } from "vitest";
import { outcome } from "../support/solving.js";

describe("queries on which random testing has found a fault", () => {
  it.each([
    [
      "the search did not end on to_int of unbounded reals",
      `(declare-const p1 Bool) (declare-const p2 Bool) (declare-const a0 Int) (declare-const a1 Int)
       (declare-const a2 Int) (declare-const b0 Real) (declare-const b1 Real) (declare-const b2 Real)
       (define-fun big () Int (ite p2 (- 2) 73786976294838206464))
       (assert (or (not (> a0 (to_int (* (- 2.5) b2)))) (not p1)))
       (assert (not (< (abs (+ a1 a0 4)) a2)))
       (assert (not (<= big a0)))
       (assert (>= (to_int (* (- 2.5) b2)) big))
       (assert (is_int b0))
       (assert (not (= a0 (- a1 4 a2))))
       (assert (not (distinct (to_int b1) a2 (* 2 (+ a1 a0)) (abs (to_int b0)))))
       (assert (ite (and (= a0 4) p1) (<= big a0) (>= (abs (to_int b0)) (ite (= 5 a2) 2 (abs a0)))))
       (assert (or (not (is_int (ite (<= a0 a1) (to_real a0) (* 4.0 2.0)))) (= a0 4)))`,
      "sat",
    ],
  ])("%s", (_, query, expected) => expect(outcome(query)).toBe(expected));
});
