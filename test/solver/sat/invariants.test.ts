import { expect, test } from "vitest";
import { LITERALS } from "../../../src/solver/sat/clauses.js";
import { checkInvariants } from "../../../src/solver/sat/invariants.js";
import { Propagator } from "../../../src/solver/sat/propagator.js";

const [a, b, c, d, e] = [0, 2, 4, 6, 8];
const not = (literal) => literal ^ 1;

/** `a` is decided and implies `b`. The first clause in the arena, `c or d or e`, is open. */
function settled() {
  const sat = new Propagator(undefined);
  for (let i = 0; i < 5; i++) sat.newVariable();
  sat.addClause([c, d, e], {}, 0);
  sat.addClause([not(a), b], {}, 0);
  sat.decide(a);
  sat.propagate();
  checkInvariants(sat);
  return sat;
}

// prettier-ignore
test.each([
  ["a variable has the level of its place on the trail", (sat) => (sat.levels[b >> 1] = 0)],
  ["a reason is unit where its literal is on the trail", (sat) => sat.trail.set([b, a])],
  ["the true literals are those on the trail", (sat) => (sat.values[c] = 1)],
  ["no clause is unit or false", (sat) => sat.suppose([not(c), not(d)])],
  ["a clause is watched by its first two literals", (sat) => sat.clauses.arena.set([e, d, c], LITERALS)],
  ["each clause has two watches", (sat) => (sat.clauses.lists[3 * c + 1] -= 2)],
])("it is noticed unless %s", (statement, corrupt) => {
  const sat = settled();
  corrupt(sat);
  expect(() => checkInvariants(sat)).toThrow(statement);
});

test("propagation checks them in the tests", () => {
  const sat = new Propagator(undefined);
  sat.newVariable();
  sat.values[a] = 1;
  expect(() => sat.propagate()).toThrow("broken invariant");
});
