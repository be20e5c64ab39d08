import { isArithmetic, Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { isInequality } from "../../../terms/operators.js";
import { TrailedStack } from "../../backtrack/containers.js";
import type { ENode } from "../../equality/view.js";
import { isNegative, type Literal } from "../../sat/literal.js";
import { isNumeric } from "../../syntax.js";
import type { Core, TheorySolver } from "../../theory.js";
import { compare, type Rational } from "../rational.js";
import type { Sums } from "../sums.js";
import type { Constraint } from "./projection.js";

/** Listens to a search for the comparisons that its assignment rests on. */
export class Implicant implements TheorySolver {
  private readonly literals: TrailedStack<Literal>;

  constructor(private readonly core: Core) {
    this.literals = new TrailedStack(core.trail);
  }

  claim(atom: Term): boolean {
    const { terms } = this.core;
    const op = terms.op(atom);
    return isInequality(op) || (op === Op.Eq && this.isNumber(terms.arg(atom, 0)));
  }

  /** Every number needs a value, and arithmetic gives one only to the operands of its operators. */
  added(node: ENode): void {
    const { core } = this;
    const term = core.graph.term(node);
    const op = core.graph.op(node);
    if (this.isNumber(term) && op !== Op.Numeral && !isArithmetic(op))
      core.addTerm(core.terms.make(Op.Neg, term));
  }

  assign(literal: Literal): void {
    this.literals.push(literal);
  }

  /** A disequality becomes the inequality that the values satisfy. */
  constraints(sums: Sums, valueOf: (term: Term) => Rational): Constraint[] {
    const { core } = this;
    return this.literals.items.map((literal) => {
      const atom = core.atom(literal);
      const op = core.terms.op(atom);
      const [a, b] = core.terms.args(atom);
      const holds = !isNegative(literal);
      if (op === Op.Eq && holds) return { sum: sums.difference(a, b), op };
      const ascends =
        op === Op.Eq ? compare(valueOf(a), valueOf(b)) < 0 : (op === Op.Le || op === Op.Lt) === holds;
      const isStrict = op === Op.Eq || (op === Op.Lt || op === Op.Gt) === holds;
      return { sum: ascends ? sums.difference(a, b) : sums.difference(b, a), op: isStrict ? Op.Lt : Op.Le };
    });
  }

  private isNumber(term: Term): boolean {
    return isNumeric(this.core.terms.sort(term));
  }
}
