import { describe, expect, it } from "vitest";
import { Instance } from "../../../src/solver/quantifiers/instances.js";
import { STRATEGIES } from "../../../src/solver/portfolio/strategies.js";
import { solveText } from "../../support/solving.js";
import { queryOf, watch } from "./support.js";

const step = "(forall ((x U)) (! (=> (P x) (P (f x))) :qid step :pattern ((P x))))";
const nested = (depth) => "(f ".repeat(depth) + "a" + ")".repeat(depth);

describe("instances", () => {
  it("come from matches modulo equality, with their causes and generations", () => {
    const { answer, instances } = watch(
      queryOf(
        step,
        "(P b)",
        "(= a b)",
        `(not (Q ${nested(2)}))`,
        "(forall ((x U)) (! (=> (P x) (Q x)) :pattern ((Q x))))",
      ),
    );
    expect(answer).toBe("unsat");
    expect(instances.filter(({ qid }) => qid === "step").slice(0, 2)).toEqual([
      { qid: "step", values: "b", matched: "(P b)", generation: 1, reason: "written" },
      { qid: "step", values: "(f b)", matched: "(P (f b))", generation: 2, reason: "written" },
    ]);
  });

  it("have no limit on their generation", () => {
    const count = "(forall ((x U)) (! (= (size (f x)) (+ (size x) 1)) :pattern ((size x))))";
    const query = `(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (declare-fun size (U) Int)
      (assert ${count}) (assert (= (size a) 0)) (assert (forall ((x U)) (! (< (size x) 60) :pattern ((size x)))))`;
    const { answer, instances } = watch(query);
    expect(answer).toBe("unsat");
    expect(instances.at(-1).generation).toBeGreaterThanOrEqual(60);
  });

  it("wait behind cheaper ones if their quantifier has a :weight", () => {
    const heavy = "(forall ((x U)) (! (Q (g x)) :qid heavy :weight 20 :pattern ((P x))))";
    const { instances } = watch(queryOf(heavy, step, "(P a)"), { limit: 25 });
    expect(instances.findIndex(({ qid }) => qid === "heavy")).toBe(19);
  });

  it("grow costly even at :weight 0, so that a loop starves nothing", () => {
    const loop = "(forall ((x U)) (! (P (f x)) :weight 0 :pattern ((P x))))";
    const heavy = "(forall ((x U)) (! (Q x) :weight 30 :pattern ((Q x))))";
    expect(watch(queryOf(loop, heavy, "(P a)", "(not (Q a))")).answer).toBe("unsat");
  });

  it.each([
    [
      "a sum that cancels",
      "(forall ((k Int)) (! (= (m (- (+ k 1) 1)) (n k)) :pattern ((m k))))",
      "(> (m i) 0)",
    ],
    [
      "a sum of known numbers",
      "(forall ((k Int)) (! (= (m (+ k k)) (n k)) :pattern ((m k))))",
      "(and (= i 0) (> (m i) 0))",
    ],
  ])("do not loop on %s", (_, axiom, fact) => {
    const { instances } = watch(queryOf(axiom, fact), { limit: 2 });
    expect(instances.filter(({ reason }) => reason === "written")).toHaveLength(1);
  });

  it("are not made for terms that the branch does not depend on", () => {
    const axiom = "(forall ((x U)) (! (Q x) :pattern ((g x))))";
    const { instances } = watch(queryOf(axiom, "p", "(or p (P (g a)))", "(P (g b))"), { limit: 2 });
    expect(instances.filter(({ reason }) => reason === "written").map(({ values }) => values)).toEqual(["b"]);
  });

  it("are skipped if the branch satisfies them", () => {
    const axiom = "(forall ((x U)) (! (or (P x) (Q (g x))) :pattern ((P x))))";
    const { instances } = watch(queryOf(axiom, "(P a)", "(not (P b))"), { limit: 1 });
    expect(instances[0].values).toBe("b");
  });

  it("are found without triggers where the branch falsifies them", () => {
    const axiom = "(forall ((x U) (y U)) (! (=> (R x y) (R y x)) :pattern ((h x y))))";
    const { answer, instances } = watch(queryOf(axiom, "(R a b)", "(R b c)", "(not (R c b))"), {
      strategy: STRATEGIES[1],
    });
    expect(answer).toBe("unsat");
    expect(instances).toMatchObject([{ values: "b c", reason: "falsified" }]);
  });

  it("are enumerated fairly, beside a quantifier that makes terms for ever", () => {
    const fertile = "(forall ((x U)) (! (not (= (f x) x)) :pattern ((B (P x)))))";
    const hidden = "(forall ((x U)) (! (not (Q (h (g x) (g (g x))))) :pattern ((B (Q x)))))";
    const all = "(forall ((x U) (y U)) (! (Q (h x y)) :pattern ((R x y))))";
    const { answer, instances } = watch(queryOf(fertile, hidden, all, "(distinct a b c)"));
    expect(answer).toBe("unsat");
    expect(instances.map(({ reason }) => reason)).toContain("enumerated");
  });

  it("are the origins of the lemmas that the proof uses", () => {
    const idle = "(forall ((x U)) (! (Q x) :qid idle :pattern ((P x))))";
    const { search } = solveText(queryOf(idle, step, "(P a)", "(not (P (f a)))"));
    const used = [...search.refutation().origins()].filter((origin) => origin instanceof Instance);
    expect(used.map(({ quantifier }) => quantifier.qid)).toEqual(["step"]);
  });
});

describe("with instantiation switched off", () => {
  const query = queryOf("(forall ((x U)) (P x))", "(not (P a))");

  it("an easy query stays open", () => {
    expect(solveText(query, { instantiate: false })).toMatchObject({
      answer: "unknown",
      reason: expect.stringContaining("quantifier"),
    });
  });
});

describe("giving up", () => {
  it("comes with a reason when only an infinite model is left", () => {
    const query = queryOf("(forall ((k Int)) (! (> (n k) k) :pattern ((n k))))", "(> (n i) 0)");
    expect(solveText(query, { patience: 50 })).toMatchObject({
      answer: "unknown",
      reason: expect.stringContaining("incomplete"),
    });
  });
});
