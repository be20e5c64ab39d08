import { INT, REAL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import {
  abs,
  add,
  ceil,
  compare,
  content,
  denominator,
  div,
  floor,
  mul,
  neg,
  type Rational,
  sign,
  sub,
} from "../rational.js";
import { type Sum, SumBuilder, type Sums } from "../sums.js";
import type { Variable } from "../variable.js";

/** `sum = 0`, `sum <= 0` or `sum < 0`. */
export interface Constraint {
  readonly sum: Sum;
  readonly op: Op.Eq | Op.Le | Op.Lt;
}

/** What a constraint says of one unknown: it is at most (or least) `limit`. */
interface Limit {
  readonly constraint: Constraint;
  readonly limit: Sum;
  readonly value: Rational;
}

const HALF = div(1, 2);

const combined = (...parts: [Sum, Rational][]): Sum =>
  parts.reduce((total, [sum, factor]) => total.addSum(sum, factor), new SumBuilder()).build();
const constantSum = (constant: Rational): Sum => ({ variables: [], coefficients: [], constant });
const sumOf = (variable: Variable): Sum => ({ variables: [variable], coefficients: [1], constant: 0 });
const coefficientOf = ({ variables, coefficients }: Sum, variable: Variable): Rational =>
  coefficients[variables.indexOf(variable)] ?? 0;

/**
 * Model-based projection (Bjørner and Janota, "Playing with Quantified Satisfaction").
 * Given constraints and values that satisfy them, it solves for the unknowns in terms of the other
 * leaves, so that the constraints still hold at those values. One system has finitely many such solutions.
 */
export class Projection {
  private readonly values = new Map<Variable, Rational>();
  private solutions: Sum[] = [];

  constructor(
    private readonly sums: Sums,
    private constraints: readonly Constraint[],
    private readonly isUnknown: (leaf: Term) => boolean,
    private readonly firstValue: (leaf: Term) => Rational,
    private readonly poll: (work: number) => void,
  ) {}

  /** A term without unknowns for each of the `wanted` unknowns. */
  solve(wanted: readonly Term[]): Term[] {
    const { sums } = this;
    this.solutions = wanted.map((term) => sums.of(term));
    for (;;) {
      this.constraints = this.constraints.flatMap((constraint) => this.normalized(constraint));
      this.poll(10 * this.constraints.length);
      if (this.constraints.length === 0) break;
      this.eliminateOne();
    }
    return this.solutions.map((solution, i) =>
      sums.termOf(this.split(solution).known, sums.terms.sort(wanted[i])),
    );
  }

  /** The reals go first, since nothing has to be rounded for them. Equations go before inequalities. */
  private eliminateOne(): void {
    const unknownsOf = ({ sum }: Constraint): readonly Variable[] => this.split(sum).unknown.variables;
    const equations = this.constraints.filter(({ op }) => op === Op.Eq);
    const unknowns = [...new Set(this.constraints.flatMap(unknownsOf))];
    const real = unknowns.find((unknown) => !unknown.isInteger);
    if (real) {
      const equation = equations.find(({ sum }) => sum.variables.includes(real));
      this.replace(real, equation ? this.limitOf(equation, real).limit : this.realBetween(real));
    } else if (equations.length > 0) {
      const choices = equations.flatMap((equation) =>
        unknownsOf(equation).map((unknown) => ({
          equation,
          unknown,
          size: abs(coefficientOf(equation.sum, unknown)),
        })),
      );
      const { equation, unknown } = least(choices);
      this.reduce(equation, unknown);
    } else {
      const choices = unknowns.flatMap((unknown) =>
        [false, true].flatMap((isUpper) => {
          const nearest = this.nearest(unknown, isUpper);
          return nearest
            ? [{ unknown, nearest, isUpper, size: abs(coefficientOf(nearest.constraint.sum, unknown)) }]
            : [];
        }),
      );
      const { unknown, nearest, isUpper } = least(choices);
      // The unknown moves as near to the limit as it can, and the gap that is left makes an equation.
      this.values.set(unknown, isUpper ? floor(nearest.value) : ceil(nearest.value));
      const { sum } = nearest.constraint;
      const equation = combined([sum, 1], [constantSum(this.valueOf(sum)), -1]);
      this.constraints = [{ sum: equation, op: Op.Eq }, ...this.constraints];
    }
  }

  /** A value for a real: a weak bound, or else a point between the nearest two. */
  private realBetween(unknown: Variable): Sum {
    const [lower, upper] = [false, true].map((isUpper) => this.nearest(unknown, isUpper));
    const weak = [lower, upper].find((limit) => limit?.constraint.op === Op.Le);
    if (weak) return weak.limit;
    if (lower && upper) return combined([lower.limit, HALF], [upper.limit, HALF]);
    return combined([(lower ?? upper)!.limit, 1], [constantSum(lower ? 1 : -1), 1]);
  }

  /** Solves for an integer whose coefficient is 1 or -1. For any other, takes a step of Euclid's algorithm. */
  private reduce(equation: Constraint, unknown: Variable): void {
    const own = coefficientOf(equation.sum, unknown);
    if (abs(own) === 1) return this.replace(unknown, this.limitOf(equation, unknown).limit);
    const { variables, coefficients } = this.split(equation.sum).unknown;
    const shift = new SumBuilder();
    variables.forEach((other, i) => {
      if (other !== unknown) shift.addVariable(other, floor(add(div(coefficients[i], own), HALF)));
    });
    this.values.set(unknown, this.valueOf(combined([sumOf(unknown), 1], [shift.build(), 1])));
    this.replace(unknown, combined([sumOf(unknown), 1], [shift.build(), -1]));
  }

  private nearest(unknown: Variable, isUpper: boolean): Limit | undefined {
    const direction = isUpper ? 1 : -1;
    let best: Limit | undefined;
    for (const constraint of this.constraints) {
      if (sign(coefficientOf(constraint.sum, unknown)) !== direction) continue;
      const next = this.limitOf(constraint, unknown);
      const order = best ? direction * compare(next.value, best.value) : -1;
      if (order < 0 || (order === 0 && constraint.op === Op.Lt)) best = next;
    }
    return best;
  }

  private limitOf(constraint: Constraint, unknown: Variable): Limit {
    const limit = combined(
      [sumOf(unknown), 1],
      [constraint.sum, div(-1, coefficientOf(constraint.sum, unknown))],
    );
    return { constraint, limit, value: this.valueOf(limit) };
  }

  private replace(unknown: Variable, replacement: Sum): void {
    const change = combined([replacement, 1], [sumOf(unknown), -1]);
    const replaced = (sum: Sum): Sum =>
      sum.variables.includes(unknown) ? combined([sum, 1], [change, coefficientOf(sum, unknown)]) : sum;
    this.constraints = this.constraints.map(({ sum, op }) => ({ sum: replaced(sum), op }));
    this.solutions = this.solutions.map(replaced);
  }

  /** Drops a constraint without unknowns. One on integers gets coprime coefficients, and the rest of it is rounded. */
  private normalized(constraint: Constraint): Constraint[] {
    const { unknown, known } = this.split(constraint.sum);
    if (unknown.variables.length === 0) return [];
    if (!unknown.variables.every((variable) => variable.isInteger)) return [constraint];
    const scale = div(1, content(unknown.coefficients));
    const { op } = constraint;
    if (op === Op.Lt) {
      const sum = combined(
        [unknown, scale],
        [this.floorOf(combined([known, scale])), 1],
        [constantSum(1), 1],
      );
      return [{ sum, op: Op.Le }];
    }
    return [{ sum: combined([unknown, scale], [this.floorOf(combined([known, neg(scale)])), -1]), op }];
  }

  /** The floor of a sum without unknowns, as a sum of integers. What is not whole in it becomes a new leaf. */
  private floorOf(sum: Sum): Sum {
    const { sums } = this;
    const { terms } = sums;
    const areIntegers = sum.variables.every((variable) => variable.isInteger);
    const divisor = denominator(content(sum.coefficients));
    if (areIntegers && divisor === 1) return { ...sum, constant: floor(sum.constant) };
    const multiple = combined([sum, divisor]);
    const term = areIntegers
      ? terms.make(Op.Div, sums.integerTerm(multiple, floor(multiple.constant)), sums.number(divisor, INT))
      : terms.make(Op.ToInt, sums.termOf(sum, REAL));
    this.values.set(sums.of(term).variables[0], floor(this.valueOf(sum)));
    return sums.of(term);
  }

  private split(sum: Sum): { unknown: Sum; known: Sum } {
    const [unknown, known] = [new SumBuilder(), new SumBuilder().addConstant(sum.constant)];
    sum.variables.forEach((leaf, i) =>
      (this.isUnknown(leaf.term) ? unknown : known).addVariable(leaf, sum.coefficients[i]),
    );
    return { unknown: unknown.build(), known: known.build() };
  }

  private valueOf({ variables, coefficients, constant }: Sum): Rational {
    const valueOf = (leaf: Variable): Rational => this.values.get(leaf) ?? this.firstValue(leaf.term);
    return variables.reduce((total, leaf, i) => add(total, mul(coefficients[i], valueOf(leaf))), constant);
  }
}

const least = <Choice extends { size: Rational }>(choices: readonly Choice[]): Choice =>
  choices.reduce((best, next) => (sign(sub(next.size, best.size)) < 0 ? next : best));
