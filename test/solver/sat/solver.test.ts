import { expect, test } from "vitest";
import { ClauseLog } from "../../../src/solver/sat/log.js";
import { SatSolver } from "../../../src/solver/sat/solver.js";
import { seeded } from "../../support/random.js";

const GIVEN = { state: () => "" };

function randomLiterals(random, count, variables) {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(random.between(1, variables));
  return [...chosen].map((variable) => 2 * variable + random.below(2));
}

/** Whether each derived clause of the log follows by unit propagation from the clauses that it names, and units. */
function isSound({ log, database }) {
  for (let entry = 0; entry < log.size; entry++) {
    const [conflict, ...steps] = log.data.toArray(log.header(entry), log.end(entry));
    if (log.source(entry)) continue;
    const clauses = [conflict, ...steps.filter((_, i) => i % 2 === 1)].map((named) => log.literals(named));
    const isFalse = new Set(log.literals(entry));
    const open = (clause) =>
      clause.filter(
        (l) => !isFalse.has(l) && !(database.sat.isFixed(l ^ 1) && database.units[l >> 1] !== entry),
      );
    for (let size = -1; size < isFalse.size;) {
      size = isFalse.size;
      for (const left of clauses.toReversed().map(open)) if (left.length === 1) isFalse.add(left[0] ^ 1);
    }
    if (!clauses.some((clause) => open(clause).length === 0)) return false;
  }
  return true;
}

test("answers stay right while clauses are simplified, added and assumed", { timeout: 60_000 }, () => {
  const random = seeded(1);
  const solver = new SatSolver(new ClauseLog(), () => {});
  const clauses = [];
  const add = (...literals) => (
    clauses.push(literals),
    solver.add(Int32Array.from(literals), literals.length, GIVEN)
  );
  const inputs = 190;
  for (let i = 0; i < inputs; i++) solver.newVariable(false);
  // A clause goes through a gate, which elimination can take out.
  const constrain = () => {
    const [a, b, c] = randomLiterals(random, 3, inputs);
    const either = 2 * solver.newVariable(false);
    add(either ^ 1, a, b);
    add(either, a ^ 1);
    add(either, b ^ 1);
    add(either, c);
    if (random.chance(0.05)) add(a, b, c);
  };
  for (let i = 0; i < 3.9 * inputs; i++) constrain();
  const answers = new Set();
  for (let round = 0; round < 8; round++) {
    for (let i = 0; i < 9; i++) constrain();
    const assumptions = randomLiterals(random, round % 4, solver.variables - 1);
    const answer = solver.solve(assumptions);
    answers.add(answer);
    if (answer === "sat") {
      const broken = [...clauses, ...assumptions.map((literal) => [literal])].filter((clause) =>
        clause.every((literal) => solver.model[literal] <= 0),
      );
      expect(broken).toEqual([]);
    } else {
      const { literals, entry } = solver.failure;
      expect(literals.filter((literal) => !assumptions.includes(literal ^ 1))).toEqual([]);
      expect(solver.log.literals(entry)).toEqual(literals);
    }
  }
  expect(answers).toEqual(new Set(["sat", "unsat"]));
  expect(isSound(solver)).toBe(true);
  expect(Object.entries(solver.statistics()).filter(([, count]) => count === 0)).toEqual([]);
});
