import { BOOL } from "../../checker/kernel/sorts.js";
import { isCore, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Annotations } from "../../terms/annotations.js";
import { isQuantifier } from "../../terms/operators.js";
import type { Deadline } from "../deadline.js";

// The bits of a formula: an existential lies in it if it is true, or if it is false; it has a quantifier at all.
const IF_TRUE = 1;
const IF_FALSE = 2;
const QUANTIFIED = 4;

const isLogical = (op: Op): boolean => isCore(op) || isQuantifier(op) || op === Op.Lambda;

const negated = (bits: number): number =>
  (bits & QUANTIFIED) | ((bits & IF_TRUE) << 1) | ((bits & IF_FALSE) >> 1);

/** Where the quantifiers lie among the connectives of some formulas. Most of a prelude has no existential. */
export class Census {
  private readonly bits = new Map<Term, number>();
  /** By the formula without its annotations, for those that have a quantifier. */
  private readonly uses = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly annotations: Annotations,
    formulas: readonly Term[],
    deadline: Deadline,
  ) {
    for (const pending = [...formulas]; pending.length > 0;) {
      const term = pending.pop()!;
      if (term < 0) this.finish(~term);
      else if (!this.bits.has(term)) {
        deadline.poll();
        const count = this.partCount(term);
        if (count > 0) pending.push(~term);
        for (let i = 0; i < count; i++) pending.push(terms.arg(term, i));
      }
    }
    for (const formula of formulas) this.use(formula);
  }

  /** Whether `and`, `or`, `=>`, `not` and quantifiers lead from the formula, at this sign, to an existential. */
  hasExistential(formula: Term, holds: boolean): boolean {
    return (this.bitsOf(formula) & (holds ? IF_TRUE : IF_FALSE)) !== 0;
  }

  isShared(formula: Term): boolean {
    return this.uses.get(this.annotations.strip(formula))! > 1;
  }

  private bitsOf(formula: Term): number {
    return this.bits.get(formula) ?? 0;
  }

  /** How many of its arguments are formulas that it connects or binds. */
  private partCount(term: Term): number {
    const { terms } = this;
    const op = terms.op(term);
    if (!isLogical(op)) return this.annotations.of(term) ? 1 : 0;
    if (op === Op.Distinct || (op === Op.Eq && terms.sort(terms.arg(term, 0)) !== BOOL)) return 0;
    return terms.arity(term);
  }

  private finish(term: Term): void {
    const { terms } = this;
    const op = terms.op(term);
    let bits = op === Op.Forall ? QUANTIFIED | IF_FALSE : op === Op.Exists ? QUANTIFIED | IF_TRUE : 0;
    for (let i = 0, count = this.partCount(term); i < count; i++) {
      const part = terms.arg(term, i);
      const isNegated = op === Op.Not || (op === Op.Implies && i === 0);
      bits |= isNegated ? negated(this.bitsOf(part)) : this.bitsOf(part);
      if (isLogical(op)) this.use(part);
    }
    this.bits.set(term, op === Op.Eq || op === Op.Xor || op === Op.Ite ? bits & QUANTIFIED : bits);
  }

  private use(formula: Term): void {
    if (this.bitsOf(formula) === 0) return;
    const plain = this.annotations.strip(formula);
    this.uses.set(plain, (this.uses.get(plain) ?? 0) + 1);
  }
}
