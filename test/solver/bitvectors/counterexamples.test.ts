import { describe, expect, it } from "vitest";
import { outcome } from "../../support/solving.js";

const W = "(_ BitVec 32)";
const answer = (formula) =>
  outcome(`(declare-const c ${W}) (declare-const p Bool) (assert ${formula}) (check-sat)`, {
    workLimit: 30_000,
  });

describe("a quantifier over words", () => {
  it.each([
    `(forall ((x ${W})) (bvule (bvand x c) c))`,
    `(and (bvugt c #x00000000) (forall ((b Bool) (x ${W})) (=> (and b p) (= (bvor x c) c))) p)`,
    `(not (exists ((x ${W})) (and (bvult c x) (distinct x #x00000001 #x00000002))))`,
    `(forall ((x ${W}) (y ${W})) (exists ((z ${W})) (and (bvuge z x) (bvuge z y) (or (= z x) (= z y)))))`,
  ])("is confirmed by a circuit: %s", (formula) => {
    expect(answer(formula)).toBe("sat");
  });

  it.each([
    `(forall ((x ${W})) (bvult (bvand x c) c))`,
    `(forall ((x ${W})) (exists ((z ${W})) (bvugt z x)))`,
    `(not (exists ((x ${W})) (= (bvadd x c) #x12345678)))`,
  ])("is not if it fails at a single value: %s", (formula) => {
    expect(answer(formula)).not.toBe("sat");
  });
});
