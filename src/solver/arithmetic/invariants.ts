import { invariant } from "../debug.js";
import { div } from "./rational.js";
import type { Simplex } from "./simplex.js";
import { comparePoints, evaluate, type Variable } from "./variable.js";

/** Throws unless the tableau, the values and the bounds agree, in all that is connected to a bounded variable. */
export function checkSimplex(simplex: Simplex): void {
  const reached = new Set(simplex.trail.map((bound) => bound.variable));
  for (const variable of reached) {
    checkVariable(variable);
    for (const other of variable.row?.variables ?? variable.rows.map((row) => row.basic)) reached.add(other);
  }
}

function checkVariable(variable: Variable): void {
  const { row, rows, slots, lower, upper, definition, violatedBound } = variable;
  invariant(variable.inTableau, "a bounded variable is in the tableau");
  invariant(!lower || !upper || comparePoints(lower, upper) <= 0, "bounds do not cross");
  if (definition) invariant(comparePoints(variable, evaluate(definition)) === 0, "a slack equals its sum");
  for (const [i, user] of rows.entries())
    invariant(user.variables[slots[i]] === variable, "a column points at its entries");
  if (!row) return invariant(!violatedBound, "a variable that is not basic is within its bounds");

  invariant(row.basic === variable && rows.length === 0, "a basic variable is in its own row alone");
  invariant(row.scale > 0 && !row.coefficients.includes(0), "a row has a positive scale and no zero");
  const { value, delta } = evaluate(row);
  const solved = { value: div(value, row.scale), delta: div(delta, row.scale) };
  invariant(comparePoints(variable, solved) === 0, "the values satisfy the rows");
  invariant(!violatedBound || variable.suspect, "a variable that is out of bounds is a suspect");
}
