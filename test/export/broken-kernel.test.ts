// Each query here has a model. With a fault put into the kernel its forged proof is valid, and Coq must still refuse it.
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { Binders } from "../../src/checker/kernel/binders.js";
import { Folder } from "../../src/checker/kernel/fold.js";
import { Op } from "../../src/checker/kernel/symbols.js";
import { TRUE } from "../../src/checker/kernel/terms.js";
import { checkSkolemsAreFresh } from "../../src/checker/script/skolems.js";
import { proveTheorem } from "../../src/export/coq/theorem.js";
import { checkMicro } from "../micro/support.js";
import { checkText, shippedRules } from "../support/checking.js";
import { lacks } from "../support/needs.js";
import { theoremFor } from "./theorems/session.js";

vi.mock("../../src/checker/script/skolems.js", { spy: true });

const U = "(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun Q (U U) Bool) (declare-const c U)";

/** Makes `fold` answer true for each formula with this head. */
function misfold(op) {
  const { fold } = Folder.prototype;
  vi.spyOn(Folder.prototype, "fold").mockImplementation(function (term) {
    return this.terms.op(term) === op ? TRUE : fold.call(this, term);
  });
}

const FAULTS = {
  "a wrong fold of a sum": {
    query: "(declare-const x Int) (assert (not (< x x)))",
    proof: "(initial id query)\n(final\n  (elim_not initial\n    (eval (< x x))))",
    damage: () => misfold(Op.Lt),
    line: 4,
  },
  "a wrong fold of a connective": {
    query: "(declare-const p Bool) (assert (not (or p false)))",
    proof: "(initial id query)\n(let wrong (eval (or p false)))\n(final (elim_not initial wrong))",
    damage: () => misfold(Op.Or),
    line: 2,
  },
  "a Skolem symbol used twice": {
    query: `${U} (assert (not (forall ((x U)) (P x)))) (assert (not (forall ((x U)) (not (P x)))))`,
    proof:
      "(declare-skolem k () U)\n(initial (rec_and (skol k id) (skol k id)) query)\n(final (elim_not (elim_and2 initial) (elim_and1 initial)))",
    damage: () => vi.mocked(checkSkolemsAreFresh).mockImplementation(() => {}),
    line: 2,
  },
  "a capture in substitution": {
    query: `${U} (assert (exists ((x U)) (forall ((y U)) (Q x y)))) (assert (not (Q c c)))`,
    proof: `(initial id query)
      (let all (forall ((y U)) (Q y y)))
      (let captured (elim_exists (elim_and1 initial)))
      (witness k w (forall ((x U)) (not all)))
      (final (elim_not captured (mp w (refute all (lambda (h) (elim_not (elim_and2 initial) (inst c h)))))))`,
    damage: () => vi.spyOn(Binders.prototype, "shift").mockImplementation((value) => value),
    line: 3,
  },
};

it.each(Object.entries(FAULTS))("the micro checker is not fooled by %s", (_, { query, proof, line }) => {
  expect(checkMicro(`${query} (check-sat)`, proof)).toMatchObject({ word: "invalid", file: "proof" });
  expect(checkMicro(`${query} (check-sat)`, proof).line).toBeGreaterThanOrEqual(line);
});

describe.skipIf(lacks("coqc"))("a forged proof passes the kernel and fails in Coq, at its line,", () => {
  beforeAll(() => void shippedRules());
  afterEach(() => {
    vi.restoreAllMocks();
    vi.mocked(checkSkolemsAreFresh).mockReset();
  });

  it.each(Object.entries(FAULTS))(
    "with %s",
    async (_, { query, proof, damage, line }) => {
      expect(checkText(`${query} (check-sat)`, proof).word).toBe("invalid");
      damage();
      expect(checkText(`${query} (check-sat)`, proof).word).toBe("valid");
      expect(await proveTheorem(theoremFor(`${query} (check-sat)`, proof))).toMatchObject({ line });
    },
    600_000,
  );
});
