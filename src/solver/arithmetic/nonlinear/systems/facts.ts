import type { Term } from "../../../../checker/kernel/terms.js";
import type { Literal } from "../../../sat/literal.js";
import { abs, ceil, content, div, floor, type Rational, sign, sub } from "../../rational.js";
import { workOf } from "../../work.js";
import { addMultiple, constantOf, type Monomial, plus, type Polynomial } from "../polynomial.js";
import { scaled, single, times } from "../polynomial.js";

export type Relation = ">" | ">=" | "=";

/** A true literal, or one direction of a true equation, which puts `greater` above `lesser`. */
export interface Premise {
  readonly literal: Literal;
  readonly lesser: Term;
  readonly greater: Term;
  /** The literal is the equation `(= greater lesser)`. */
  readonly isReversed: boolean;
}

/** How a fact follows from its parts. */
export type Step =
  | { readonly rule: "premise"; readonly premise: Premise }
  | { readonly rule: "hypothesis" | "constant" | "product" | "antisymmetry" }
  | { readonly rule: "sum"; readonly weights: readonly Rational[] }
  | { readonly rule: "multiple"; readonly multiplier: Polynomial }
  | { readonly rule: "negation"; readonly hypothesis: Fact }
  | { readonly rule: "rounding"; readonly divisor: Rational };

let facts = 0;

/** That a polynomial stands in a relation to 0, with its derivation. */
export class Fact {
  /** Greater than those of its parts. */
  readonly id = ++facts;
  /** Those that it still rests on, the outermost first. */
  readonly hypotheses: readonly Fact[];

  constructor(
    readonly polynomial: Polynomial,
    readonly relation: Relation,
    readonly step: Step,
    readonly parts: readonly Fact[] = [],
  ) {
    if (step.rule === "hypothesis") this.hypotheses = [this];
    else if (step.rule === "negation") this.hypotheses = parts[0].hypotheses.slice(0, -1);
    else this.hypotheses = parts.map((part) => part.hypotheses).reduce(union, []);
  }

  get isStrict(): boolean {
    return this.relation === ">";
  }

  get isEquation(): boolean {
    return this.relation === "=";
  }

  /** Whether it holds where its polynomial has this sign. */
  allows(valueSign: number): boolean {
    return valueSign === 0 ? !this.isStrict : valueSign > 0 && !this.isEquation;
  }
}

function union(a: readonly Fact[], b: readonly Fact[]): readonly Fact[] {
  if (a.length === 0 || a === b) return b;
  return b.length === 0 ? a : [...new Set([...a, ...b])].sort((x, y) => x.id - y.id);
}

/** A refutation, and all that it rests on, each after its parts. */
export function ancestry(root: Fact): Fact[] {
  const all = new Set([root]);
  for (const fact of all) for (const part of fact.parts) all.add(part);
  return [...all].sort((a, b) => a.id - b.id);
}

/** The inferences that certificate.ts can prove, and some that are made of those. A false constant fact is *absurd*. */
export class Inferences {
  constructor(
    readonly one: Monomial,
    readonly isInteger: (atom: Term) => boolean,
    readonly poll: (work: number) => void,
  ) {}

  /** Counts the work of making a polynomial, each of whose terms took so many operations. */
  paidFor<Made extends Polynomial>(polynomial: Made, operations = 1): Made {
    let work = 0;
    for (const coefficient of polynomial.values()) work += workOf(coefficient);
    this.poll(1 + work * operations);
    return polynomial;
  }

  times(a: Polynomial, b: Polynomial): Polynomial {
    this.poll((a.size * b.size) >> 2);
    const product = times(a, b);
    return this.paidFor(product, (a.size * b.size) / (product.size || 1));
  }

  /** `atom - value`. */
  offset(atom: Term, value: Rational): Polynomial {
    return plus(single(this.one.of([atom])), single(this.one, value), -1);
  }

  /** For a value that is not negative. */
  constant(value: Rational): Fact {
    return new Fact(single(this.one, value), value === 0 ? ">=" : ">", { rule: "constant" });
  }

  /** It must be discharged by `negation` before any that is older. */
  hypothesis(polynomial: Polynomial, relation: ">" | ">="): Fact {
    return new Fact(polynomial, relation, { rule: "hypothesis" });
  }

  /** From an absurd fact that rests on the hypothesis. */
  negation(hypothesis: Fact, absurd: Fact): Fact {
    const step: Step = { rule: "negation", hypothesis };
    return new Fact(scaled(hypothesis.polynomial, -1), hypothesis.isStrict ? ">=" : ">", step, [absurd]);
  }

  /** The weight of an inequality is positive. */
  sum(...summands: (readonly [weight: Rational, fact: Fact])[]): Fact {
    const total = new Map<Monomial, Rational>();
    for (const [weight, { polynomial }] of summands) addMultiple(total, polynomial, weight);
    const parts = summands.map(([, fact]) => fact);
    const weak = parts.every((part) => part.isEquation) ? "=" : ">=";
    const step: Step = { rule: "sum", weights: summands.map(([weight]) => weight) };
    return new Fact(this.paidFor(total, 2), parts.some((part) => part.isStrict) ? ">" : weak, step, parts);
  }

  scaled(fact: Fact, weight: Rational): Fact {
    return weight === 1 ? fact : this.sum([weight, fact]);
  }

  /** With coprime integers for coefficients. */
  primitive(fact: Fact): Fact {
    return this.scaled(fact, div(1, content(fact.polynomial.values()) || 1));
  }

  /** That `weight` times the polynomial of an equation is at least 0. */
  half(equation: Fact, weight: Rational): Fact {
    return new Fact(scaled(equation.polynomial, weight), ">=", { rule: "sum", weights: [weight] }, [
      equation,
    ]);
  }

  /** From `p >= 0` and `-p >= 0`. */
  antisymmetry(above: Fact, below: Fact): Fact {
    return new Fact(above.polynomial, "=", { rule: "antisymmetry" }, [above, below]);
  }

  multiple(equation: Fact, multiplier: Polynomial): Fact {
    const weight = constantOf(multiplier);
    if (weight !== undefined) return this.scaled(equation, weight);
    const product = this.times(equation.polynomial, multiplier);
    return new Fact(product, "=", { rule: "multiple", multiplier }, [equation]);
  }

  product(a: Fact, b: Fact): Fact {
    if (b.isEquation) [a, b] = [b, a];
    if (a.isEquation) return this.multiple(a, b.polynomial);
    if (constantOf(b.polynomial) !== undefined) [a, b] = [b, a];
    const weight = constantOf(a.polynomial);
    if (weight !== undefined && sign(weight) > 0) return this.scaled(b, weight);
    const relation = a.isStrict && b.isStrict ? ">" : ">=";
    return new Fact(this.times(a.polynomial, b.polynomial), relation, { rule: "product" }, [a, b]);
  }

  /** A negative square would contradict either sign of its base. */
  square(base: Polynomial): Fact {
    const negative = this.hypothesis(scaled(this.times(base, base), -1), ">");
    const absurd = (signed: Fact): Fact => this.sum([1, this.product(signed, signed)], [1, negative]);
    const positive = this.hypothesis(base, ">=");
    return this.negation(negative, absurd(this.negation(positive, absurd(positive))));
  }

  /** The same relation for the quotient of the fact's polynomial by a `positive` one. */
  cancel(fact: Fact, positive: Fact, quotient: Polynomial): Fact {
    if (fact.isEquation) {
      const [above, below] = [1, -1].map((by) =>
        this.cancel(this.half(fact, by), positive, scaled(quotient, by)),
      );
      return this.antisymmetry(above, below);
    }
    const denial = this.hypothesis(scaled(quotient, -1), fact.isStrict ? ">=" : ">");
    return this.negation(denial, this.sum([1, this.product(positive, denial)], [1, fact]));
  }

  /** For an inequality whose atoms are integers: the weak one with the same solutions and the tightest constant. */
  rounded(fact: Fact): Fact {
    const rest = new Map(fact.polynomial);
    rest.delete(this.one);
    const divisor = content(rest.values());
    const given = div(fact.polynomial.get(this.one) ?? 0, divisor);
    const constant = fact.isStrict ? sub(ceil(given), 1) : floor(given);
    if (constant === given) return this.scaled(fact, div(1, divisor));
    const polynomial = plus(scaled(rest, div(1, divisor)), single(this.one, constant));
    return new Fact(polynomial, ">=", { rule: "rounding", divisor }, [fact]);
  }

  /** The sum of two inequalities in which a monomial cancels. */
  resolve(a: Fact, b: Fact, monomial: Monomial): Fact {
    const [p, q] = [a, b].map(({ polynomial }) => abs(polynomial.get(monomial)!));
    return this.sum([q, a], [p, b]);
  }

  /** A constant fact as an absurd inequality, if it is false. */
  absurdity(fact: Fact): Fact | undefined {
    const valueSign = sign(constantOf(fact.polynomial)!);
    if (fact.allows(valueSign)) return undefined;
    return fact.isEquation ? this.half(fact, -valueSign) : fact;
  }
}
