import { integer } from "../../checker/kernel/rational.js";
import { BOOL, INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { asComparison, CARDINALITY, numbersOf } from "../../checker/smtlib/cardinality.js";
import type { Justification, Proof, ProofBuilder } from "../proof/builder.js";
import { unfolded } from "../proof/unfolded.js";
import { isNegative, type Literal, withSign } from "../sat/literal.js";
import type { Core } from "../theory.js";

/** What a constraint says once it has a value: the weights of the formulas that have the value `counts` add up to `most` at most. */
export interface Row {
  readonly constraint: Constraint;
  /** The constraint's own, which is true. */
  readonly literal: Literal;
  readonly counts: boolean;
  readonly most: number;
  /** For each formula, the literal that makes it count. */
  readonly literals: readonly Literal[];
}

/** A statement about any formula, which folds to true for both truth values. */
type Law = (formula: Term) => Term;

export function isConstraint(terms: Terms, atom: Term): boolean {
  const { written, definition } = terms.symbols[terms.op(atom)];
  return written !== undefined && definition !== undefined;
}

/** An atom that compares a weighted sum of indicators, `(ite p 1 0)`, with a bound. */
export class Constraint {
  readonly weights: readonly number[];
  private readonly terms: Terms;
  private readonly formulas: readonly Term[];
  private readonly relation: Op;
  private readonly bound: number;

  constructor(
    private readonly core: Core,
    private readonly atom: Term,
  ) {
    const { name, written } = core.terms.symbols[core.terms.op(atom)];
    const [bound, ...weights] = numbersOf(written!.indices!).map(Number);
    this.terms = core.terms;
    this.formulas = core.terms.args(atom);
    this.relation = CARDINALITY.get(name)!;
    this.bound = bound;
    this.weights = this.formulas.map((_, i) => weights[i] ?? 1);
  }

  /** None for a false equation. */
  rows(literal: Literal): Row[] {
    const { core, bound, relation } = this;
    const total = this.weights.reduce((sum, weight) => sum + weight, 0);
    const row = (counts: boolean, strictness: number): Row => ({
      constraint: this,
      literal,
      counts,
      most: (counts ? bound : total - bound) - strictness,
      literals: this.formulas.map((formula) => withSign(core.literal(formula), counts)),
    });
    if (relation === Op.Eq) return isNegative(literal) ? [] : [row(true, 0), row(false, 0)];
    return [isNegative(literal) ? row(relation === Op.Ge, 1) : row(relation === Op.Le, 0)];
  }

  /** Hands the constraint to arithmetic, with the bounds by which the simplex sees its linear relaxation. */
  relax(): void {
    const { core, terms, atom } = this;
    const comparison = asComparison(terms, terms.op(atom), this.formulas);
    core.lemma([], terms.make(Op.Eq, atom, comparison), (p) => this.definition(p));
    const state = (law: Law, formula: Term): unknown =>
      core.lemma([], law(formula), (p) => this.byCases(p, law, formula));
    for (let formula of this.formulas) {
      for (; terms.op(formula) === Op.Not; formula = terms.arg(formula, 0))
        state(this.complement, terms.arg(formula, 0));
      state(this.atLeastZero, formula);
      state(this.atMostOne, formula);
    }
  }

  /** Refutes that the formulas at these places all count, if they weigh more than the row allows. */
  overload({ literal, counts }: Row, places: readonly number[]): Justification {
    const { terms, formulas, weights } = this;
    return (p) => {
      const definition = this.definition(p);
      const comparison = isNegative(literal)
        ? p.rule("iff_mt", p.rule("eq_symm", definition), p.premise(literal))
        : p.rule("iff_mp", definition, p.premise(literal));
      const counted = new Set(places);
      const limitOf = (formula: Term, i: number): Proof => {
        if (!counted.has(i))
          return p.rule("lin", this.byCases(p, counts ? this.atLeastZero : this.atMostOne, formula));
        const indicator = p.term(this.indicator(formula));
        return counts
          ? p.rule("lin_ge", p.rule("ite_then", p.fact(formula), indicator))
          : p.rule("lin", p.rule("ite_else", p.fact(terms.make(Op.Not, formula)), indicator));
      };
      const limits = formulas.flatMap((formula, i) => {
        if (weights[i] <= 1) return weights[i] === 0 ? [] : limitOf(formula, i);
        return p.rule("lin_mul", p.term(this.numeral(weights[i])), limitOf(formula, i));
      });
      const whole = p.rule(this.relation === Op.Eq && !counts ? "lin_ge" : "lin", comparison);
      return p.rule("lin_absurd", limits.length > 0 ? p.apply("lin_add", [whole, ...limits]) : whole);
    };
  }

  private readonly definition: Justification = (p) =>
    p.recall(this) ?? p.remember(this, () => unfolded(p, this.terms, this.atom));

  private readonly atLeastZero: Law = (formula) =>
    this.terms.make(Op.Le, this.numeral(0), this.indicator(formula));
  private readonly atMostOne: Law = (formula) =>
    this.terms.make(Op.Le, this.indicator(formula), this.numeral(1));
  private readonly complement: Law = (formula) => {
    const { terms } = this;
    const sum = terms.make(Op.Add, this.indicator(formula), this.indicator(terms.make(Op.Not, formula)));
    return terms.make(Op.Eq, sum, this.numeral(1));
  };

  private byCases(p: ProofBuilder, law: Law, formula: Term): Proof {
    const { terms } = this;
    return p.rule("pre.either", p.term(formula), p.term(terms.lambda(BOOL, law(terms.variable(0, BOOL)))));
  }

  private indicator(formula: Term): Term {
    return this.terms.make(Op.Ite, formula, this.numeral(1), this.numeral(0));
  }

  private numeral(value: number): Term {
    return this.terms.numeral(integer(BigInt(value)), INT);
  }
}
