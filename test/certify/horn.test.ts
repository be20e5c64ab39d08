import { describe, expect, it } from "vitest";
import { CheckNames } from "../../src/certify/bundle/names.js";
import { answerOne } from "../../src/certify/single.js";
import { commandsIn } from "../../src/input/commands.js";
import { shippedRules, source } from "../support/checking.js";
import { solveText } from "../support/solving.js";
import { replies, routeOn } from "./support.js";

const PREDICATES = "(declare-fun inv (Int) Bool) (declare-const |bad| Bool)";
const STEP = "(assert (forall ((n Int) (m Int)) (=> (and (inv n) (= m (ite (< n 9) (+ n 1) 0))) (inv m))))";
const COUNTER = `${PREDICATES} (assert (inv 0)) ${STEP} (assert (forall ((n Int)) (=> (inv n) (<= n 9))))`;

describe("the record marks a check as Horn", () => {
  function marksIn(script) {
    const names = new CheckNames();
    const commands = [...commandsIn(source("input", script.replaceAll("?", "(check-sat)")))];
    return commands.flatMap((command) => names.note(command) ?? []).map(({ about }) => about?.horn === true);
  }

  it.each([
    ["by its logic, until a reset", "(set-logic HORN) ? (reset-assertions) ? (reset) ?", [true, true, false]],
    ["by its tactic", "(check-sat-using (then simplify horn)) ?", [true, false]],
    ["by its shape", `(set-logic ALL) ${COUNTER} ?`, [true]],
    [
      "however its clauses are written",
      `${PREDICATES} (define-fun small ((n Int)) Bool (< n 5)) (assert (not bad))
       (assert (! (forall ((n Int)) (let ((i (inv n))) (or (not i) (small n) bad))) :named a))
       (assert (not (exists ((n Int)) (and (inv n) (< n 0))))) ?`,
      [true],
    ],
    [
      "level by level",
      `${PREDICATES} (push 2) ${STEP} ? (push) (declare-const x Int) ? (pop) ? (pop 1) ?`,
      [true, false, true, false],
    ],
  ])("%s", (_, script, marks) => expect(marksIn(script)).toEqual(marks));

  it.each([
    ["names another logic", `(set-logic UFLIA) ${COUNTER}`],
    ["has an uninterpreted sort", `(declare-sort U 0) ${COUNTER}`],
    ["has a function", `${COUNTER} (declare-fun f (Bool) Int)`],
    ["has a trigger", `${COUNTER} (assert (forall ((n Int)) (! (inv n) :pattern ((inv n)))))`],
    ["has a clause with two heads", `${COUNTER} (assert (or bad (inv 3)))`],
    ["has a predicate in an equation", `${COUNTER} (assert (= bad (inv 3)))`],
    ["has a predicate in a definition", `${COUNTER} (define-fun two () Bool (inv 2))`],
    ["has an existential head", `${COUNTER} (assert (exists ((n Int)) (inv n)))`],
    [
      "derives nothing from anything",
      `${PREDICATES} (assert (forall ((n Int)) (inv n))) (assert (not (inv 1)))`,
    ],
    ["has no quantifier", `${PREDICATES} (assert (=> (inv 0) bad))`],
  ])("but not if it %s", (_, script) => expect(marksIn(`${script} ?`)).toEqual([false]));
});

describe("our solver", () => {
  const answers = (script) =>
    replies(`${script} (check-sat) (get-info :reason-unknown) (get-info :explanation)`, {
      rules: shippedRules(),
    });

  it("says that it has no invariant for a safe program", async () => {
    const unbounded = "(assert (forall ((n Int)) (=> (inv n) (inv (+ n 2)))))";
    const script = `(set-logic HORN) ${PREDICATES} (assert (inv 0)) ${unbounded} (assert (not (inv 7)))`;
    expect(await answers(script)).toEqual([
      "unknown",
      "(:reason-unknown incomplete)",
      expect.stringContaining("Horn clauses"),
    ]);
  });

  it("still proves what has the shape, and doubts that a query about one fact is Horn", async () => {
    const rising = `${PREDICATES} (assert (inv 0)) (assert (forall ((n Int)) (=> (inv n) (inv (+ n 2)))))`;
    const kinds = [];
    for (const goal of ["(not (inv 40))", "(forall ((n Int)) (=> (inv n) (< n 40)))"]) {
      const { text, checkSat } = await answerOne(routeOn(`${rising} (assert ${goal}) (check-sat)`));
      kinds.push([text, checkSat.horn]);
    }
    expect(kinds).toEqual([
      ["unsat", "doubtful"],
      ["unsat", "shaped"],
    ]);
  });

  it.each([
    [
      "at values that only constraints fix",
      `(declare-fun far (Int Int) Bool) (assert (forall ((a Int) (b Int)) (=> (> b (+ a 2)) (far a b))))
       (assert (forall ((a Int) (c Int)) (=> (and (far a 20) (< (+ c 1) a)) (inv c)))) (assert (not (inv 12)))`,
    ],
    [
      "through two facts of one predicate, and a denied existential",
      `(assert (forall ((a Int)) (=> (< 100 (* 7 a) 200) (inv a))))
       (assert (forall ((a Int) (b Int)) (=> (and (inv a) (inv b) (= (* 3 a) (+ (* 2 b) 41))) bad)))
       (assert (not (exists ((c Int)) (and bad (> (* 5 c) 77)))))`,
    ],
  ])("proves that an error is reached %s", async (_, clauses) => {
    const { answer, search } = solveText(`${PREDICATES} ${clauses} (check-sat)`, { workLimit: 100_000 });
    expect([answer, search !== undefined]).toEqual(["unknown", true]);
    expect((await answers(`(set-logic HORN) ${PREDICATES} ${clauses}`))[0]).toBe("unsat");
  });
});
