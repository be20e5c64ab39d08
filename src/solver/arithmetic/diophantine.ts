import { abs, add, compare, content, div, isInteger, mul, neg, numerator, round } from "./rational.js";
import { addTerm, type Integer, type Rational } from "./rational.js";
import type { Row } from "./tableau.js";
import { leavesOf, type Variable, type Weighted } from "./variable.js";
import { heuristics } from "../heuristics.js";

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

/**
 * Solves the equations `variable = its value` by elimination, real unknowns first, and returns the obstacle if
 * there is no solution. It favours the early equations. Changes of variables are unimodular, so they keep the
 * divisor of every sum.
 */
export function systemObstacle(fixed: readonly Variable[], poll: Poll): Weighted | null {
  return new System(fixed, [], poll).solve();
}

/** Given the equations, an integer variable is a multiple of `modulus` plus the sum `rest` of fixed variables. */
export interface Stride {
  readonly variable: Variable;
  readonly modulus: Rational;
  readonly rest: Weighted;
}

/**
 * Solves the same equations, and finds the `bounded` integers that they leave only every n-th value.
 * That is how `x mod 8 = 0` is seen to survive `mod 2^32`, without a branch on the quotients.
 */
export function strides(
  fixed: readonly Variable[],
  bounded: readonly Variable[],
  poll: Poll,
): { obstacle: Weighted | null; strides: Stride[] } {
  const system = new System(fixed, bounded, poll);
  const obstacle = system.solve();
  const found = system.passengers.flatMap(({ unknowns, origin }, i) => {
    const variable = bounded[i];
    const modulus = content(unknowns.values());
    if (compare(modulus, 1) <= 0 || [...unknowns.keys()].some((leaf) => !leaf.isInteger)) return [];
    const variables = [...origin.keys()].filter((other) => other !== variable);
    const coefficients = variables.map((other) => neg(origin.get(other)!));
    return [{ variable, modulus, rest: { variables, coefficients } }];
  });
  return { obstacle, strides: obstacle ? [] : found };
}

type Poll = (work: number) => void;

class System {
  /** Sums that are rewritten along with the equations, and never used to rewrite. */
  readonly passengers: readonly Equation[];
  private readonly equations: Set<Equation>;
  /** For each unknown, the equations and passengers that may hold it. */
  private readonly holders = new Map<Variable, Set<Equation>>();
  private work = 0;

  constructor(
    fixed: readonly Variable[],
    bounded: readonly Variable[],
    private readonly poll: Poll,
  ) {
    this.equations = new Set(fixed.map(equationOf));
    this.passengers = bounded.map(equationOf);
    for (const equation of [...this.equations, ...this.passengers]) this.enlist(equation, equation.unknowns);
  }

  solve(): Weighted | null {
    for (const equation of this.equations) {
      const real = [...equation.unknowns.keys()].find((unknown) => !unknown.isInteger);
      if (real !== undefined && this.work < heuristics.integers.diophantineWork)
        this.eliminate(equation, real);
    }
    for (const equation of this.equations) {
      const { unknowns, origin } = equation;
      while (unknowns.size > 0) {
        if (this.work >= heuristics.integers.diophantineWork) return null;
        divide(equation, content(unknowns.values()));
        if (!isInteger(equation.constant))
          return { variables: [...origin.keys()], coefficients: [...origin.values()] };
        const [unknown, least] = [...unknowns].reduce((a, b) => (compare(abs(b[1]), abs(a[1])) < 0 ? b : a));
        if (abs(least) !== 1) {
          this.shrink(equation, unknown);
        } else {
          this.eliminate(equation, unknown);
          break;
        }
      }
    }
    return null;
  }

  /** Uses the equation up, to take the unknown out of all others. */
  private eliminate(equation: Equation, unknown: Variable): void {
    this.equations.delete(equation);
    for (const held of equation.unknowns.keys()) this.holders.get(held)!.delete(equation);
    for (const other of this.mentioning(unknown)) {
      const factor = neg(div(other.unknowns.get(unknown)!, equation.unknowns.get(unknown)!));
      this.addMultiple(other.unknowns, equation.unknowns, factor);
      this.enlist(other, equation.unknowns);
      this.addMultiple(other.origin, equation.origin, factor);
      other.constant = add(other.constant, mul(equation.constant, factor));
    }
  }

  /** A step of Euclid's algorithm: changes the unknown, so that the equation's other coefficients become remainders. */
  private shrink({ unknowns }: Equation, unknown: Variable): void {
    const quotients: Vector = new Map();
    for (const [other, coefficient] of unknowns) {
      const quotient = round(div(coefficient, unknowns.get(unknown)!));
      if (other !== unknown && quotient !== 0) quotients.set(other, quotient);
    }
    for (const other of this.mentioning(unknown)) {
      this.addMultiple(other.unknowns, quotients, neg(other.unknowns.get(unknown)!));
      this.enlist(other, quotients);
    }
  }

  private mentioning(unknown: Variable): Equation[] {
    return [...this.holders.get(unknown)!];
  }

  /** Keeps `holders` right for the `changed` unknowns of an equation. */
  private enlist(equation: Equation, changed: Vector): void {
    for (const unknown of changed.keys()) {
      if (!equation.unknowns.has(unknown)) this.holders.get(unknown)!.delete(equation);
      else if (!this.holders.get(unknown)?.add(equation)) this.holders.set(unknown, new Set([equation]));
    }
  }

  private addMultiple(target: Vector, source: Vector, factor: Rational): void {
    this.poll(source.size);
    this.work += source.size * (typeof numerator(factor) === "number" ? 1 : LARGE_NUMBER_WORK);
    for (const [key, value] of source) addTerm(target, key, mul(value, factor));
  }
}

const LARGE_NUMBER_WORK = 8;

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
