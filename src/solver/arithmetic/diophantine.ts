import {
  absInteger,
  add,
  content,
  div,
  floor,
  isInteger,
  mul,
  neg,
  ratio,
  type Integer,
} from "./rational.js";
import type { Rational } from "./rational.js";
import type { Row } from "./tableau.js";
import type { Variable, Weighted } from "./variable.js";

/*
 * Both tests take integer variables as fixed at their current values, and look for an obstacle: a weighted
 * sum of them that is a whole number wherever the leaves are, and yet has a fractional value.
 */

/** The GCD test: the free part of a row is a multiple of its coefficients' divisor, so the fixed part must be. */
export function rowObstacle(row: Row): Weighted | null {
  const variables: Variable[] = [];
  const fixed: Integer[] = [];
  const loose = [row.scale];
  let total: Rational = 0;
  for (const [i, variable] of row.variables.entries()) {
    if (!variable.isInteger) return null;
    if (variable.isFixed) {
      variables.push(variable);
      fixed.push(row.coefficients[i]);
      total = add(total, mul(row.coefficients[i], variable.value));
    } else {
      loose.push(row.coefficients[i]);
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
 * Solves the equations `variable = its value` over the integers by elimination, and returns the obstacle if
 * there is no solution. Changes of variables are unimodular, so they keep the divisor of every sum.
 */
export function systemObstacle(fixed: readonly Variable[]): Weighted | null {
  const equations = fixed.map(equationOf).sort((a, b) => b.unknowns.size - a.unknowns.size);
  for (let work = 0; equations.length > 0 && work < MAX_WORK;) {
    const equation = equations[equations.length - 1];
    const { unknowns } = equation;
    if (unknowns.size === 0) {
      equations.pop();
      continue;
    }
    divide(equation, content(unknowns.values()));
    if (!isInteger(equation.constant)) {
      return { variables: [...equation.origin.keys()], coefficients: [...equation.origin.values()] };
    }
    const [unknown, least] = [...(unknowns as Map<Variable, Integer>)].reduce((a, b) =>
      absInteger(b[1]) < absInteger(a[1]) ? b : a,
    );
    // Either the equation eliminates the unknown, or a step of Euclid's algorithm shrinks its coefficients.
    const eliminates = absInteger(least) === 1;
    if (eliminates) equations.pop();
    const step = eliminates ? scaled(unknowns, least) : quotients(unknowns, unknown, least);
    for (const other of equations) {
      const factor = other.unknowns.get(unknown);
      if (factor === undefined) continue;
      addMultiple(other.unknowns, step, neg(factor));
      work += step.size + equation.origin.size;
      if (!eliminates) continue;
      other.constant = add(other.constant, mul(equation.constant, neg(mul(factor, least))));
      addMultiple(other.origin, equation.origin, neg(mul(factor, least)));
    }
    work += equations.length >> 2;
  }
  return null;
}

function equationOf(variable: Variable): Equation {
  const { variables, coefficients } = variable.definition ?? { variables: [variable], coefficients: [1] };
  return {
    unknowns: new Map(variables.map((leaf, i) => [leaf, coefficients[i]])),
    constant: variable.value,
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

const scaled = (vector: Vector, factor: Rational): Vector =>
  new Map([...vector].map(([key, value]) => [key, mul(value, factor)]));

/** The nearest whole quotients of the other coefficients by `least`. */
function quotients(unknowns: Vector, unknown: Variable, least: Integer): Vector {
  const others = [...unknowns].filter(([key]) => key !== unknown);
  return new Map(others.map(([key, value]) => [key, floor(add(div(value, least), ratio(1, 2)))]));
}

function addMultiple(target: Vector, source: Vector, factor: Rational): void {
  for (const [key, value] of source) {
    const total = add(target.get(key) ?? 0, mul(value, factor));
    if (total === 0) target.delete(key);
    else target.set(key, total);
  }
}
