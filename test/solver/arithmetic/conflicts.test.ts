import { describe, expect, test } from "vitest";
import { seeded, seeds } from "../../support/random.js";
import { solveText } from "../../support/solving.js";

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const number = (value) => (value < 0 ? `(- ${-value})` : `${value}`);
const declare = (sort, name, count) => range(count, (i) => `(declare-const ${name}${i} ${sort})`).join(" ");

const AT_ONCE = {
  "simplex.plainConflicts": 0,
  "simplex.equalityConflicts": 0,
  "simplex.summedLeaves": 3,
  "simplex.summedConflicts": 0,
  "simplex.greedyConflicts": 0,
  "differences.debt": 0,
};
const NEVER = { "simplex.plainConflicts": 1e9, "simplex.greedyConflicts": 1e9, "differences.reward": 0 };

/** Compares the answers with and without the techniques, and returns how often a counter moved in all. */
function compared(queries, counter) {
  const results = queries.map((text) => {
    const { answer, verdict, search } = solveText(text, { heuristics: AT_ONCE });
    const isSatisfiable = solveText(text, { heuristics: NEVER }).answer === "sat";
    expect([answer, verdict], text).toEqual(isSatisfiable ? ["sat", undefined] : ["unsat", "valid"]);
    return { answer, count: search.statistics()[counter] };
  });
  expect(new Set(results.map(({ answer }) => answer))).toEqual(new Set(["sat", "unsat"]));
  return results.reduce((sum, { count }) => sum + count, 0);
}

describe("negative cycles", () => {
  function differences(random, sort, unit) {
    const x = () => `x${random.below(9)}`;
    const limit = () => `(* ${unit} ${number(random.between(-6, 6))})`;
    const atom = () =>
      `(${random.pick(["<", "<=", ">", ">=", "<=", "="])} ${random.chance(0.1) ? x() : `(- ${x()} ${x()})`} ${limit()})`;
    return `${declare(sort, "x", 9)} ${range(random.between(35, 55), () => `(assert (or ${atom()} ${atom()}))`).join(" ")} (check-sat)`;
  }

  test.each([
    ["Int", "1"],
    ["Real", "(/ 1 3)"],
    ["Int", `${10n ** 30n + 1n}`],
    ["Real", `${10n ** 400n}`],
  ])("%#: atoms that would close one are propagated over %s, with proofs", (sort, unit) => {
    const queries = seeds(8).map((seed) => differences(seeded(seed), sort, unit));
    const propagated = compared(queries, "cyclePropagations");
    // Past the range of machine numbers, no path is found.
    if (unit.length < 300) expect(propagated).toBeGreaterThan(queries.length);
  });

  test("they spare the conflicts of a schedule", () => {
    const apart = (i, j) => `(assert (or (>= (- x${i} x${j}) ${2 + j}) (>= (- x${j} x${i}) ${2 + i})))`;
    const text = `${declare("Int", "x", 6)} (declare-const start Int)
      ${range(6, (i) => `(assert (<= 0 (- x${i} start) ${24 - i})) ${range(i, (j) => apart(i, j)).join(" ")}`).join(" ")}
      (check-sat)`;
    const [on, off] = [{ "differences.debt": 0 }, { "differences.reward": 0 }].map((heuristics) =>
      solveText(text, { heuristics }),
    );
    expect([on.verdict, off.verdict]).toEqual(["valid", "valid"]);
    expect(on.search.statistics().conflicts).toBeLessThan(0.8 * off.search.statistics().conflicts);
  });
});

describe("more general conflicts", () => {
  function choices(random, sort) {
    const cases = (i) => range(3, () => `(= x${i} ${random.below(9)})`).join(" ");
    const sum = () =>
      `(+ ${range(6, (i) => `(* ${number(random.pick([-2, -1, 1, 2, 3]))} x${i})`).join(" ")})`;
    const [first, least] = [sum(), random.between(0, 30)];
    return `${declare(sort, "x", 5)} (declare-const x5 Int) ${range(6, (i) => `(assert (or ${cases(i)}))`).join(" ")}
      (assert (< ${least} ${first} ${least + 3})) (assert (<= ${sum()} ${random.between(0, 20)})) (check-sat)`;
  }

  test.each(["Int", "Real"])("they change no answer over %s, and their proofs check", (sort) => {
    const queries = seeds(16).map((seed) => choices(seeded(seed), sort));
    expect(compared(queries, "summaries")).toBeGreaterThan(queries.length);
  });

  test("a partial sum that is also a sum of the query leaves that one's bound in the conflict", () => {
    const sum = `(+ ${range(4, (i) => `x${i}`).join(" ")})`;
    const text = `${declare("Int", "x", 4)} ${range(4, (i) => `(assert (or (= x${i} 1) (= x${i} 4)))`).join(" ")}
      (assert (<= 11 ${sum} 12)) (check-sat)`;
    expect(solveText(text, { heuristics: AT_ONCE }).verdict).toBe("valid");
  });

  test("partial sums show that a ripple-carry adder adds, without trying all inputs", () => {
    const width = 12;
    const bit = (name, i) =>
      `(assert (=> ${name}${i} (= n${name}${i} ${2 ** i}))) (assert (or ${name}${i} (= n${name}${i} 0)))`;
    const cell = (i) => `(assert (= s${i} (xor a${i} b${i} c${i})))
      (assert (= c${i + 1} (or (and a${i} b${i}) (and c${i} (or a${i} b${i})))))`;
    const [names, value] = [
      ["a", "b", "s"],
      (name) => `(+ ${range(width, (i) => `n${name}${i}`).join(" ")})`,
    ];
    const text = `${declare("Bool", "c", width + 1)}
      ${names.map((name) => `${declare("Bool", name, width)} ${declare("Int", `n${name}`, width)} ${range(width, (i) => bit(name, i)).join(" ")}`).join(" ")}
      ${range(width, cell).join(" ")} (assert (not c0)) (assert (not c${width}))
      (assert (distinct (+ ${value("a")} ${value("b")}) ${value("s")})) (check-sat)`;
    const { verdict, search } = solveText(text, { workLimit: 3_000_000 });
    expect(verdict).toBe("valid");
    expect(search.statistics().conflicts).toBeLessThan(2 ** (width + 1));
  });
});
