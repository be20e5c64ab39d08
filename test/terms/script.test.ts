import { describe, expect, test } from "vitest";
import { Printer } from "../../src/terms/printer.js";
import { Reading } from "../fuzz/answers.js";

const MAPS = "(forall ((m (-> Int Int))) true)";

/** All that later commands can depend on. */
function stateOf({ script }) {
  script.next();
  const { scope, live } = script;
  const formula = new Printer(scope).term(script.formula());
  return [formula, scope.modes, scope.mark, [...scope.sorts.keys()], live.depth, live.replay()];
}

describe.each([
  ["at the start", []],
  ["after a check", ["(declare-const p Bool)", "(push)", "(check-sat-assuming (p))"]],
])("%s", (_, before) => {
  const started = () => {
    const reading = new Reading();
    expect(before.every((command) => reading.runs(command))).toBe(true);
    return reading;
  };

  test.each([
    `(assert (and ${MAPS} 1))`,
    "(assert (and (! true :named n) (! true :named true)))",
    "(declare-const a (Array Int Int Int) extra)",
    "(declare-datatype D ((c (f (-> Int Int)) (g D))))",
    "(define-sort S (T) (Array T nothing))",
    "(define-fun-rec f ((x Int)) Int (f true))",
    "(declare-sort-parameter T extra)",
    "(set-logic QF_LRA extra)",
    "(set-option :global-declarations true extra)",
    "(check-sat-using (using-params smt :smtlib2_compliant true :hi_div0 false))",
    "(check-sat-assuming (false 1))",
    "(pop 2)",
    "(reset now)",
    "(exit 0)",
  ])("%s is refused, and changes nothing", (command) => {
    const reading = started();
    expect(reading.runs(command)).toBe(false);
    expect(stateOf(reading)).toEqual(stateOf(started()));
  });

  test("reading the term of a question changes nothing", () => {
    const reading = started();
    reading.offer(`(eval ${MAPS})`);
    reading.script.next();
    reading.script.reader.next();
    reading.script.reader.lexer.close();
    expect(stateOf(reading)).toEqual(stateOf(started()));
  });
});
