import { addIntegers, gcd, mulIntegers, negInteger, quotient, absInteger } from "./rational.js";
import type { Integer } from "./rational.js";
import type { Variable } from "./variable.js";

/**
 * The equation `scale * basic = Σ coefficients[i] * variables[i]`, in coprime integers with `scale > 0`,
 * so that a pivot makes no fractions. The `variables` are not basic in any row.
 *
 * Rows and columns point at each other, which makes removing an entry O(1): if `v = variables[i]` and
 * `j = slots[i]`, then `v.rows[j]` is this row and `v.slots[j]` is `i`.
 */
export class Row {
  scale: Integer = 1;
  readonly variables: Variable[] = [];
  readonly coefficients: Integer[] = [];
  private readonly slots: number[] = [];
  /** How often the row was updated since its basic variable last had a bound. */
  idleUpdates = 0;
  /** Not 0 while the row is waiting for bound propagation. */
  touched = 0;

  constructor(public basic: Variable) {
    basic.row = this;
  }

  append(variable: Variable, coefficient: Integer): void {
    this.slots.push(variable.rows.length);
    variable.rows.push(this);
    variable.slots.push(this.variables.length);
    this.variables.push(variable);
    this.coefficients.push(coefficient);
  }

  /** Takes the row out of the tableau. */
  dissolve(): void {
    for (let i = this.variables.length - 1; i >= 0; i--) this.remove(i);
    this.basic.row = null;
  }

  /** Solves the row for its variable at `index`, which is left in the other rows for `substitute`. */
  solveFor(index: number): void {
    const { coefficients, basic: leaving, scale } = this;
    const entering = this.variables[index];
    const pivot = coefficients[index];
    this.remove(index);
    if (pivot > 0)
      for (let i = 0; i < coefficients.length; i++) coefficients[i] = negInteger(coefficients[i]);
    this.append(leaving, pivot > 0 ? scale : negInteger(scale));
    this.scale = absInteger(pivot);
    this.basic = entering;
    leaving.row = null;
    entering.row = this;
  }

  /** Replaces the variable at `index` by the right side of `source`, the row in which it is basic. */
  substitute(index: number, source: Row): void {
    const { variables, coefficients } = this;
    let factor = coefficients[index];
    this.remove(index);
    if (source.scale !== 1) {
      const common = gcd(factor, source.scale);
      factor = quotient(factor, common);
      this.multiply(quotient(source.scale, common));
    }
    for (let i = 0; i < variables.length; i++) variables[i].position = i;
    for (let j = 0; j < source.variables.length; j++) {
      const variable = source.variables[j];
      const term = mulIntegers(factor, source.coefficients[j]);
      const i = variable.position;
      if (i >= variables.length || variables[i] !== variable) {
        this.append(variable, term);
      } else if ((coefficients[i] = addIntegers(coefficients[i], term)) === 0) {
        variables[variables.length - 1].position = i;
        this.remove(i);
      }
    }
    if (this.scale !== 1) this.reduce();
  }

  private multiply(factor: Integer): void {
    if (factor === 1) return;
    const { coefficients } = this;
    this.scale = mulIntegers(this.scale, factor);
    for (let i = 0; i < coefficients.length; i++) coefficients[i] = mulIntegers(coefficients[i], factor);
  }

  private reduce(): void {
    const { coefficients } = this;
    let common = this.scale;
    for (let i = 0; i < coefficients.length && common !== 1; i++) common = gcd(coefficients[i], common);
    if (common === 1) return;
    this.scale = quotient(this.scale, common);
    for (let i = 0; i < coefficients.length; i++) coefficients[i] = quotient(coefficients[i], common);
  }

  /** Moves the last entry of the row, and the last of the column, into the hole. */
  private remove(index: number): void {
    const column = this.variables[index];
    const slot = this.slots[index];
    const lastRow = column.rows.pop()!;
    const lastIndex = column.slots.pop()!;
    if (slot < column.rows.length) {
      column.rows[slot] = lastRow;
      column.slots[slot] = lastIndex;
      lastRow.slots[lastIndex] = slot;
    }
    const lastVariable = this.variables.pop()!;
    const lastCoefficient = this.coefficients.pop()!;
    const lastSlot = this.slots.pop()!;
    if (index < this.variables.length) {
      this.variables[index] = lastVariable;
      this.coefficients[index] = lastCoefficient;
      this.slots[index] = lastSlot;
      lastVariable.slots[lastSlot] = index;
    }
  }
}
