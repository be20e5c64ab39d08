import { describe, expect, it } from "vitest";
import { outcome, solveText } from "../../support/solving.js";

const WORK = { workLimit: 2_000_000 };
const range = (count) => Array.from({ length: count }, (_, i) => i);
const declaration = (count, field) =>
  `(declare-datatype Op (${range(count)
    .map((i) => `(op${i} (arg${i} ${field}))`)
    .join(" ")})) (declare-const o Op) (declare-const p Op)`;

/** A `match` gives each field plus a little, and all fields but the `free` one are known to be positive. */
function weights(count, goal, free) {
  const arms = range(count).map((i) => `((op${(7 * i) % count} x) (+ x ${i % 5}))`);
  const facts = range(count).map((i) =>
    i === free ? "" : `(assert (=> ((_ is op${i}) o) (> (arg${i} o) 0)))`,
  );
  return `${declaration(count, "Int")} (declare-const z Int) (define-fun weight () Int (match o (${arms.join(" ")})))
    ${facts.join(" ")} (assert ${goal}) (check-sat)`;
}

/** Two matches, on `o` and on `subject`. The second goes by `stride`, and gives one more in all cases but the `odd` one. */
function rivals(count, { stride = 1, subject = "o", odd }) {
  const first = range(count).map((i) => `((op${i} x) (+ x ${i % 5}))`);
  const second = range(count)
    .map((i) => (stride * i) % count)
    .map((i) => `((op${i} x) (+ x ${(i % 5) + (i === odd ? 0 : 1)}))`);
  return `${declaration(count, "Int")} (assert (= o p))
    (assert (>= (match o (${first.join(" ")})) (match ${subject} (${second.join(" ")})))) (check-sat)`;
}

describe.each([{}, { subject: "p" }, { stride: 7 }])("two long matches in one atom: %j", (shape) => {
  it("are refuted in work and proof near their size", () => {
    const [small, large] = [40, 160].map((count) => solveText(rivals(count, shape), WORK));
    expect([small.verdict, large.verdict]).toEqual(["valid", "valid"]);
    expect(large.work).toBeLessThan(7 * small.work);
    expect(large.proof.length).toBeLessThan(7 * small.proof.length);
  });

  it("have a model in the one case where they agree", () => {
    expect(outcome(rivals(60, { ...shape, odd: 41 }), WORK)).toBe("sat");
  });
});

describe("a datatype with many constructors", () => {
  it.each(["(<= weight 0)", "(and (= z weight) (< (* 2 z) 1))"])(
    "refutes %s in work and proof near its size",
    (goal) => {
      const [small, large] = [50, 200].map((count) => solveText(weights(count, goal), WORK));
      expect([small.verdict, large.verdict]).toEqual(["valid", "valid"]);
      expect(large.work).toBeLessThan(6 * small.work);
      expect(large.proof.length).toBeLessThan(6 * small.proof.length);
    },
  );

  it("has a model in the one case that is free", () => {
    expect(outcome(weights(200, "(<= weight 0)", 123), WORK)).toBe("sat");
  });

  it.each([
    ["(and ((_ is op3) o) ((_ is op30) o))", "certified"],
    ["(and ((_ is op3) o) ((_ is op30) p) (= o p))", "certified"],
    ["(and ((_ is op3) o) (or (= o (op4 true)) (= o (op5 false))))", "certified"],
    ["(and (not ((_ is op3) o)) (= o p) (= p (op3 true)))", "certified"],
    ["(and (= ((_ is op3) o) ((_ is op4) o)) (= o (op4 true)))", "certified"],
    ["(and (= ((_ is op3) o) ((_ is op4) o)) (= o (op5 true)))", "sat"],
    ["(and ((_ is op3) o) ((_ is op3) p) (distinct o p (op3 true)))", "certified"],
  ])("keeps its constructors apart: %s", (formula, expected) => {
    expect(outcome(`${declaration(40, "Bool")} (assert ${formula}) (check-sat)`, WORK)).toBe(expected);
  });
});
