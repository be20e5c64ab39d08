import type { Term } from "../../checker/kernel/terms.js";
import type { Bound } from "./bound.js";
import { add, compare, isInteger, mul, toNumber } from "./rational.js";
import type { Integer, Rational } from "./rational.js";
import type { Row } from "./tableau.js";

/** Σ coefficients[i] * variables[i]. */
export interface Weighted<Coefficient extends Rational = Rational> {
  readonly variables: readonly Variable[];
  readonly coefficients: readonly Coefficient[];
}

/** The number `value + delta * ε`, for an infinitesimal ε > 0. That is how strict bounds become weak ones. */
export interface Point {
  readonly value: Rational;
  readonly delta: Rational;
}

export const comparePoints = (a: Point, b: Point): number =>
  compare(a.value, b.value) || compare(a.delta, b.delta);

/** Stands in for the infinitesimal. */
const EPSILON = 2 ** -20;

export const approximate = ({ value, delta }: Point): number =>
  delta === 0 ? toNumber(value) : toNumber(value) + EPSILON * toNumber(delta);

/**
 * An unknown of the simplex, with its current value: a leaf, which stands for a term, or a slack, which stands
 * for a sum of leaves. A slack is in the tableau only while it is of use, and has no current value otherwise.
 */
export class Variable implements Point {
  value: Rational = 0;
  delta: Rational = 0;
  lower: Bound | null = null;
  upper: Bound | null = null;
  /** Every bound that some literal would assert, in ascending order. */
  readonly possibleLowers: Bound[] = [];
  readonly possibleUppers: Bound[] = [];

  /** The row in which the variable is basic. */
  row: Row | null = null;
  /** Its column: see `Row`. */
  readonly rows: Row[] = [];
  readonly slots: number[] = [];
  /** Scratch space for adding rows. */
  position = 0;
  /** Whether the simplex has it on the list of variables that may be out of bounds. */
  suspect = false;

  constructor(
    readonly id: number,
    readonly isInteger: boolean,
    /** 0 for a slack. */
    readonly term: Term,
    /** A slack's sum, in coprime integers. */
    readonly definition: Weighted<Integer> | null,
  ) {}

  get inTableau(): boolean {
    return this.definition === null || this.row !== null || this.rows.length > 0;
  }

  get isFree(): boolean {
    return this.lower === null && this.upper === null;
  }

  get isFixed(): boolean {
    return this.lower !== null && this.upper !== null && comparePoints(this.lower, this.upper) === 0;
  }

  get hasIntegerValue(): boolean {
    return isInteger(this.value) && this.delta === 0;
  }

  /** The bound that the value sits on, if any. */
  get tightBound(): Bound | null {
    if (this.lower !== null && comparePoints(this, this.lower) === 0) return this.lower;
    return this.upper !== null && comparePoints(this, this.upper) === 0 ? this.upper : null;
  }

  get violatedBound(): Bound | null {
    if (this.lower !== null && comparePoints(this, this.lower) < 0) return this.lower;
    return this.upper !== null && comparePoints(this, this.upper) > 0 ? this.upper : null;
  }

  bound(isUpper: boolean): Bound | null {
    return isUpper ? this.upper : this.lower;
  }
}

/** The current value of a sum of variables that are in the tableau. */
export function evaluate({ variables, coefficients }: Weighted, constant: Rational = 0): Point {
  let value = constant;
  let delta: Rational = 0;
  for (let i = 0; i < variables.length; i++) {
    const variable = variables[i];
    value = add(value, mul(coefficients[i], variable.value));
    if (variable.delta !== 0) delta = add(delta, mul(coefficients[i], variable.delta));
  }
  return { value, delta };
}

export const leavesOf = (variable: Variable): Weighted<Integer> =>
  variable.definition ?? { variables: [variable], coefficients: [1] };

export const currentValue = (variable: Variable): Point =>
  variable.inTableau ? variable : evaluate(variable.definition!);
