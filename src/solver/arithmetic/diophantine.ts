import { abs, add, compare, content, div, floor, isInteger, mul, neg, numerator, ratio } from "./rational.js";
import type { Integer, Rational } from "./rational.js";
import type { Row } from "./tableau.js";
import { leavesOf, type Variable, type Weighted } from "./variable.js";

/*
 * Both tests take some variables as fixed at their current values, and look for an obstacle: a weighted
 * sum of them that is a whole number wherever the integer leaves are, and yet has a fractional value.
 */

/** The GCD test: the free part of a row is a multiple of its coefficients' divisor, so the fixed part must be. */
export function rowObstacle(row: Row): Weighted | null {
  const variables: Variable[] = [];
  const fixed: Integer[] = [];
  const loose = [row.scale];
  let total: Rational = 0;
  for (const [i, variable] of row.variables.entries()) {
    if (variable.isFixed) {
      variables.push(variable);
      fixed.push(row.coefficients[i]);
      total = add(total, mul(row.coefficients[i], variable.value));
    } else if (variable.isInteger) {
      loose.push(row.coefficients[i]);
    } else {
      return null;
    }
  }
  const divisor = content(loose);
  return isInteger(div(total, divisor))
    ? null
    : { variables, coefficients: fixed.map((c) => div(c, divisor)) };
}

type Vector = Map<Variable, Rational>;

/** `Σ unknowns = constant`, which is the sum `origin` of the given equations, up to a change of variables. */
interface Equation {
  unknowns: Vector;
  constant: Rational;
  origin: Vector;
}

/** Coefficients that one call may touch before it gives up. */
const MAX_WORK = 200_000;

/**
 * Solves the equations `variable = its value` by elimination, real unknowns first, and returns the obstacle if
 * there is no solution. It favours the early equations. Changes of variables are unimodular, so they keep the
 * divisor of every sum.
 */
export function systemObstacle(fixed: readonly Variable[], poll: () => void): Weighted | null {
  const system = new System(fixed, poll);
  for (const equation of system.equations) {
    const real = [...equation.unknowns.keys()].find((unknown) => !unknown.isInteger);
    if (real !== undefined && system.work < MAX_WORK) system.eliminate(equation, real);
  }
  for (const equation of system.equations) {
    const { unknowns, origin } = equation;
    while (unknowns.size > 0) {
      if (system.work >= MAX_WORK) return null;
      divide(equation, content(unknowns.values()));
      if (!isInteger(equation.constant))
        return { variables: [...origin.keys()], coefficients: [...origin.values()] };
      const [unknown, least] = [...unknowns].reduce((a, b) => (compare(abs(b[1]), abs(a[1])) < 0 ? b : a));
      if (abs(least) !== 1) {
        system.shrink(equation, unknown);
      } else {
        system.eliminate(equation, unknown);
        break;
      }
    }
  }
  return null;
}

class System {
  readonly equations: Set<Equation>;
  work = 0;

  constructor(
    fixed: readonly Variable[],
    private readonly poll: () => void,
  ) {
    this.equations = new Set(fixed.map(equationOf));
  }

  /** Uses the equation up, to take the unknown out of all others. */
  eliminate(equation: Equation, unknown: Variable): void {
    this.equations.delete(equation);
    for (const other of this.mentioning(unknown)) {
      const factor = neg(div(other.unknowns.get(unknown)!, equation.unknowns.get(unknown)!));
      this.addMultiple(other.unknowns, equation.unknowns, factor);
      this.addMultiple(other.origin, equation.origin, factor);
      other.constant = add(other.constant, mul(equation.constant, factor));
    }
  }

  /** A step of Euclid's algorithm: changes the unknown, so that the equation's other coefficients become remainders. */
  shrink({ unknowns }: Equation, unknown: Variable): void {
    const quotients: Vector = new Map();
    for (const [other, coefficient] of unknowns) {
      if (other !== unknown) quotients.set(other, floor(add(div(coefficient, unknowns.get(unknown)!), HALF)));
    }
    for (const other of this.mentioning(unknown)) {
      this.addMultiple(other.unknowns, quotients, neg(other.unknowns.get(unknown)!));
    }
  }

  private mentioning(unknown: Variable): Equation[] {
    this.work += this.equations.size >> 2;
    return [...this.equations].filter((equation) => equation.unknowns.has(unknown));
  }

  private addMultiple(target: Vector, source: Vector, factor: Rational): void {
    this.poll();
    this.work += source.size * (typeof numerator(factor) === "number" ? 1 : LARGE_NUMBER_WORK);
    for (const [key, value] of source) {
      const total = add(target.get(key) ?? 0, mul(value, factor));
      if (total === 0) target.delete(key);
      else target.set(key, total);
    }
  }
}

const HALF = ratio(1, 2);
const LARGE_NUMBER_WORK = 50;

function equationOf(variable: Variable): Equation {
  const { variables, coefficients } = leavesOf(variable);
  return {
    unknowns: new Map(variables.map((leaf, i) => [leaf, coefficients[i]])),
    // Any small fraction will do for the infinitesimal: it only has to show that a value is not whole.
    constant: add(variable.value, div(variable.delta, 1009)),
    origin: new Map([[variable, 1]]),
  };
}

function divide(equation: Equation, divisor: Rational): void {
  if (divisor === 1) return;
  for (const vector of [equation.unknowns, equation.origin]) {
    for (const [key, value] of vector) vector.set(key, div(value, divisor));
  }
  equation.constant = div(equation.constant, divisor);
}
