import { describe, expect, test } from "vitest";
import { setHeuristics } from "../../../src/solver/heuristics.js";
import { NO_CLAUSE } from "../../../src/solver/sat/clauses.js";
import { ClauseDatabase } from "../../../src/solver/sat/database.js";
import { Eliminator } from "../../../src/solver/sat/eliminate.js";
import { Propagator } from "../../../src/solver/sat/propagator.js";
import { seeded, seeds } from "../../support/random.js";
import { certified, converse, solveText } from "../../support/solving.js";

const OFTEN = {
  "sat.restartUnit": 2,
  "sat.vivifyInterval": 3,
  "sat.eliminateInterval": 2,
  "inprocessing.vivifyEffort": 10,
};
const NEVER = { "sat.vivifyInterval": 1e9, "sat.eliminateInterval": 1e9 };

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const DECLARATIONS = `(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (Bool) U)
  ${range(24, (i) => `(declare-const p${i} Bool)`).join(" ")}
  ${range(6, (i) => `(declare-const x${i} Int) (declare-const u${i} U)`).join(" ")}`;

/** Clauses over constants, gates and the atoms of two theories. Some formulas are arguments too. */
function assertions(random, count) {
  const [p, x, u] = [() => `p${random.below(24)}`, () => `x${random.below(6)}`, () => `u${random.below(6)}`];
  const atoms = [
    ...range(8, () => p),
    () => `(xor ${p()} ${p()})`,
    () => `(and ${p()} (or ${p()} ${p()}))`,
    () => `(< (- ${x()} ${x()}) ${random.below(2)})`,
    () => `(= ${u()} ${random.chance(0.1) ? `(g ${p()})` : `(f ${u()})`})`,
  ];
  const literal = () => (random.chance(0.5) ? random.pick(atoms)() : `(not ${random.pick(atoms)()})`);
  return range(count, () => `(assert (or ${range(3, literal).join(" ")}))`).join("\n");
}

const total = (results, counter) => results.reduce((sum, { statistics }) => sum + statistics[counter], 0);

describe("inprocessing in a search with theories", () => {
  test("changes no answer, and its proofs check", () => {
    const results = seeds(20).map((seed) => {
      const text = `${DECLARATIONS} ${assertions(seeded(seed), 165)} (check-sat)`;
      const { answer, verdict, search } = solveText(text, { heuristics: OFTEN });
      expect([answer, verdict], text).toEqual(
        solveText(text, { heuristics: NEVER }).answer === "sat" ? ["sat", undefined] : ["unsat", "valid"],
      );
      return { answer, statistics: search.statistics() };
    });
    expect(new Set(results.map(({ answer }) => answer))).toEqual(new Set(["sat", "unsat"]));
    for (const counter of ["eliminated", "subsumed", "shortened"])
      expect(total(results, counter)).toBeGreaterThan(0);
  });

  test("goes on across assertions, pushes and pops", () => {
    const results = seeds(6).flatMap((seed) => {
      const random = seeded(seed);
      const check = (count) => `${assertions(random, count)} (check-sat)`;
      // Variables are eliminated before the first push, and later assertions bring them back.
      const text = `${DECLARATIONS} ${[5, 130, 5, 5].map(check).join(" ")}
        ${range(3, () => `(push) ${check(10)} (push) ${check(15)} (pop 2)`).join(" ")}`;
      setHeuristics(NEVER);
      const expected = converse(text).map(({ answer }) => answer);
      setHeuristics(OFTEN);
      expect(expected).not.toContain("unknown");
      expect(certified(text), text).toEqual(expected);
      return converse(text)
        .slice(1)
        .map(({ search }) => ({ statistics: search.statistics() }));
    });
    for (const counter of ["eliminated", "shortened"]) expect(total(results, counter)).toBeGreaterThan(0);
  });
});

describe("an eliminated variable in mid-search", () => {
  const [gate, a, b] = [2, 4, 6];

  /** With `gate => a` and `gate or b` taken out, `a` false and `b` true. */
  function searching() {
    const sat = new Propagator(undefined);
    for (let i = 0; i < 4; i++) sat.newVariable();
    sat.addClause([gate ^ 1, a], {}, 0);
    sat.addClause([gate, b], {}, 0);
    const eliminator = new Eliminator(
      new ClauseDatabase(sat, () => {}),
      (variable) => variable === gate >> 1,
    );
    eliminator.run(Infinity);
    const decide = (literal) => (sat.decide(literal), sat.propagate(), sat.conflict === NO_CLAUSE);
    expect([decide(a ^ 1), sat.value(gate), sat.value(b)]).toEqual([true, 0, 1]);
    return { sat, eliminator, decide };
  }

  test("is decided as its clauses want", () => {
    const { sat, eliminator, decide } = searching();
    expect([eliminator.complete(decide), sat.value(gate), eliminator.complete(decide)]).toEqual([
      false,
      -1,
      true,
    ]);
  });

  test("gets its clauses back if it was given the other value", () => {
    const { sat, eliminator, decide } = searching();
    expect([decide(gate), eliminator.complete(decide)]).toEqual([true, false]);
    expect(sat.conflict).not.toBe(NO_CLAUSE);
  });
});
