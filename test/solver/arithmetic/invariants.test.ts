import { expect, test } from "vitest";
import { checkSimplex } from "../../../src/solver/arithmetic/invariants.js";
import { Simplex } from "../../../src/solver/arithmetic/simplex.js";
import { Variable } from "../../../src/solver/arithmetic/variable.js";

const bound = (variable, isUpper, value) => ({ variable, isUpper, value, delta: 0 });

/** With `2x + 3y >= 12` and `y <= 0`, after the pivot that makes x basic. */
function solved() {
  const simplex = new Simplex(() => {});
  const [x, y] = [1, 2].map((id) => new Variable(id, false, id, null));
  const sum = new Variable(3, false, 0, { variables: [x, y], coefficients: [2, 3] });
  simplex.assert(bound(y, true, 0));
  simplex.assert(bound(sum, false, 12));
  simplex.check(10);
  return { simplex, x, y, sum };
}

// prettier-ignore
test.each([
  ["bounds do not cross", ({ y }) => (y.lower = bound(y, false, 1))],
  ["a slack equals its sum", ({ sum }) => (sum.value = 13)],
  ["points at its entries", ({ y }) => (y.slots[0] = 1 - y.slots[0])],
  ["within its bounds", ({ simplex, y }) => simplex.shift(y, 1, 0)],
  ["in its own row alone", ({ x }) => x.row.append(x, 1)],
  ["satisfy the rows", ({ x }) => (x.row.scale = 5)],
  ["is a suspect", ({ x }) => Object.assign(x, { upper: bound(x, true, 1), suspect: false })],
])("a damaged simplex breaks the invariant: %s", (statement, damage) => {
  const parts = solved();
  checkSimplex(parts.simplex);
  damage(parts);
  expect(() => checkSimplex(parts.simplex)).toThrow(statement);
});
