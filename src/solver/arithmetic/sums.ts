import { Folder } from "../../checker/kernel/fold.js";
import { INT, type Sort } from "../../checker/kernel/sorts.js";
import { isArithmetic, isCore, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isQuantifier } from "../../terms/operators.js";
import {
  add,
  addTerm,
  content,
  div,
  fromExact,
  type Integer,
  isInteger,
  mul,
  neg,
  type Rational,
  sign,
  toExact,
} from "./rational.js";
import { evaluate, type Point, Variable, type Weighted } from "./variable.js";

/** A linear sum of leaves, in ascending order and with no coefficient 0, and a constant. */
export interface Sum extends Weighted {
  readonly constant: Rational;
}

/** Collects a `Sum`, writing out slacks. */
export class SumBuilder {
  private readonly coefficients = new Map<Variable, Rational>();
  private constant: Rational = 0;

  addConstant(value: Rational): this {
    this.constant = add(this.constant, value);
    return this;
  }

  addVariable(variable: Variable, factor: Rational): this {
    if (variable.definition !== null) return this.addWeighted(variable.definition, factor);
    addTerm(this.coefficients, variable, factor);
    return this;
  }

  addWeighted({ variables, coefficients }: Weighted, factor: Rational): this {
    for (let i = 0; i < variables.length; i++) this.addVariable(variables[i], mul(coefficients[i], factor));
    return this;
  }

  addSum(sum: Sum, factor: Rational): this {
    return this.addWeighted(sum, factor).addConstant(mul(sum.constant, factor));
  }

  build(): Sum {
    const variables = [...this.coefficients.keys()].sort((a, b) => a.id - b.id);
    const coefficients = variables.map((leaf) => this.coefficients.get(leaf)!);
    return { variables, coefficients, constant: this.constant };
  }
}

export const divideSum = ({ variables, coefficients, constant }: Sum, divisor: Rational): Sum => ({
  variables,
  coefficients: coefficients.map((coefficient) => div(coefficient, divisor)),
  constant: div(constant, divisor),
});

const isCompound = (op: Op): boolean => isArithmetic(op) || isCore(op) || isQuantifier(op);

/** Translates between terms and sums. It splits terms with the checker's `fold`, so both see the same leaves. */
export class Sums {
  private readonly folder: Folder;
  private readonly sumOfTerm = new Map<Term, Sum>();
  private readonly leafOfTerm = new Map<Term, Variable>();
  private readonly slackOfKey = new Map<string, Variable>();
  private readonly intNumerals = new Map<number | string, Term>();
  private readonly realNumerals = new Map<number | string, Term>();

  constructor(readonly terms: Terms) {
    this.folder = new Folder(terms);
  }

  of(term: Term): Sum {
    let sum = this.sumOfTerm.get(term);
    if (sum === undefined) this.sumOfTerm.set(term, (sum = this.split(term)));
    return sum;
  }

  difference(left: Term, right: Term): Sum {
    return new SumBuilder().addSum(this.of(left), 1).addSum(this.of(right), -1).build();
  }

  /** Whether `fold` takes the term for an unknown. */
  isLeaf(term: Term): boolean {
    return this.of(term).variables[0]?.term === term;
  }

  /** The leaf of a term, if some sum has it. */
  knownLeaf(term: Term): Variable | undefined {
    return this.leafOfTerm.get(term);
  }

  /** The value of a term without unknowns. */
  constant(term: Term): Rational | null {
    const sum = this.of(term);
    return sum.variables.length === 0 ? sum.constant : null;
  }

  valueOf(term: Term): Point {
    const sum = this.of(term);
    return evaluate(sum, sum.constant);
  }

  /** Writes a sum, less its constant, as `scale * variable`. All multiples of a sum share the variable. */
  normalize(sum: Weighted): { variable: Variable; scale: Rational } {
    const { variables } = sum;
    if (variables.length === 1) return { variable: variables[0], scale: sum.coefficients[0] };
    const size = variables.length === 0 ? 1 : content(sum.coefficients);
    const scale = variables.length > 0 && sign(sum.coefficients[0]) < 0 ? neg(size) : size;
    const coefficients = sum.coefficients.map((coefficient) => div(coefficient, scale) as Integer);
    const key = variables.map((leaf, i) => `${coefficients[i]}*${leaf.id}`).join();
    let variable = this.slackOfKey.get(key);
    if (variable === undefined) {
      const integral = variables.length > 0 && variables.every((leaf) => leaf.isInteger);
      variable = new Variable(this.nextId(), integral, 0, { variables, coefficients });
      this.slackOfKey.set(key, variable);
    }
    return { variable, scale };
  }

  /** A term for a sum of Int leaves with whole coefficients. */
  integerTerm({ variables, coefficients }: Weighted, constant: Rational = 0): Term {
    return this.termOf({ variables, coefficients, constant }, INT);
  }

  termOf({ variables, coefficients, constant }: Sum, sort: Sort): Term {
    const { terms } = this;
    const parts = variables.map((leaf, i) => {
      const term = leaf.isInteger && sort !== INT ? terms.make(Op.ToReal, leaf.term) : leaf.term;
      if (coefficients[i] === 1) return term;
      return coefficients[i] === -1
        ? terms.make(Op.Neg, term)
        : terms.make(Op.Mul, this.number(coefficients[i], sort), term);
    });
    if (constant !== 0 || parts.length === 0) parts.push(this.number(constant, sort));
    return parts.reduce((left, right) => terms.make(Op.Add, left, right));
  }

  /** A numeral, or a quotient of two. */
  number(value: Rational, sort: Sort): Term {
    if (!isInteger(value))
      return this.terms.make(Op.Divide, this.number(value.num, sort), this.number(value.den, sort));
    const numerals = sort === INT ? this.intNumerals : this.realNumerals;
    // The engine hashes a `bigint` by its lowest word, in which multiples of a large power of two all agree.
    const key = typeof value === "number" ? value : value.toString(32);
    let numeral = numerals.get(key);
    if (numeral === undefined) numerals.set(key, (numeral = this.terms.numeral(toExact(value), sort)));
    return numeral;
  }

  private split(term: Term): Sum {
    const op = this.terms.op(term);
    if (op === Op.Numeral)
      return { variables: [], coefficients: [], constant: fromExact(this.terms.value(term)) };
    // `fold` also evaluates some families, such as the value of a bit-vector's literal.
    if (!isCompound(op) && this.terms.familyName(term) === undefined)
      return { variables: [this.leaf(term)], coefficients: [1], constant: 0 };
    // In a nest of sums that are all asked for, this keeps each from being walked to its end.
    const parts = op === Op.Add || op === Op.Sub ? this.terms.args(term) : [];
    if (
      parts.length > 0 &&
      parts.every((part) => this.sumOfTerm.has(part) || !isCompound(this.terms.op(part)))
    ) {
      return new SumBuilder()
        .addSum(this.of(parts[0]), 1)
        .addSum(this.of(parts[1]), op === Op.Add ? 1 : -1)
        .build();
    }
    const { constant, coefficients } = this.folder.linear(term);
    const sum = new SumBuilder().addConstant(fromExact(constant));
    for (const [leaf, coefficient] of coefficients) sum.addVariable(this.leaf(leaf), fromExact(coefficient));
    return sum.build();
  }

  private leaf(term: Term): Variable {
    let leaf = this.leafOfTerm.get(term);
    if (leaf === undefined) {
      leaf = new Variable(this.nextId(), this.terms.sort(term) === INT, term, null);
      this.leafOfTerm.set(term, leaf);
    }
    return leaf;
  }

  private nextId(): number {
    return this.leafOfTerm.size + this.slackOfKey.size;
  }
}
