import { Binders } from "../checker/kernel/binders.js";
import { BOOL, type Sort } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import { isQuantifier } from "../terms/operators.js";
import { subterms } from "../terms/walks.js";

/** Ways to build formulas and to take quantifiers apart, over one term store. */
export class Formulas {
  readonly binders: Binders;

  constructor(readonly terms: Terms) {
    this.binders = new Binders(terms);
  }

  not(formula: Term): Term {
    return this.terms.make(Op.Not, formula);
  }

  equal(left: Term, right: Term): Term {
    return this.terms.make(Op.Eq, left, right);
  }

  /** `premises` one after the other imply `conclusion`. */
  implies(premises: readonly Term[], conclusion: Term): Term {
    return premises.reduceRight((rest, premise) => this.terms.make(Op.Implies, premise, rest), conclusion);
  }

  /** The sorts are listed from the outermost variable inward. */
  quantify(op: Op, sorts: readonly Sort[], body: Term): Term {
    return sorts.reduceRight(
      (inner: Term, sort) => this.terms.make(op, this.terms.lambda(sort, inner)),
      body,
    );
  }

  isQuantifier(term: Term): boolean {
    return isQuantifier(this.terms.op(term));
  }

  isEquivalence(formula: Term): boolean {
    return this.terms.op(formula) === Op.Eq && this.terms.sort(this.terms.arg(formula, 0)) === BOOL;
  }

  boundSort(quantifier: Term): Sort {
    return this.terms.boundSort(this.terms.arg(quantifier, 0));
  }

  body(quantifier: Term): Term {
    return this.terms.arg(this.terms.arg(quantifier, 0), 0);
  }

  /** The leading binders of one kind, `limit` at most, and what stands under them. */
  block(quantifier: Term, limit = Infinity): { sorts: Sort[]; body: Term } {
    const sorts: Sort[] = [];
    let body = quantifier;
    while (
      sorts.length < limit &&
      this.isQuantifier(body) &&
      this.terms.op(body) === this.terms.op(quantifier)
    ) {
      sorts.push(this.boundSort(body));
      body = this.body(body);
    }
    return { sorts, body };
  }

  /** What a quantifier says of these values, one for each of its leading variables. */
  at(quantifier: Term, values: readonly Term[]): Term {
    return this.binders.instantiate(this.block(quantifier, values.length).body, values);
  }

  /** The `forall` that has the same witnesses: itself, or "for all x, not p" for "for some x, p". */
  universal(quantifier: Term): Term {
    if (this.terms.op(quantifier) === Op.Forall) return quantifier;
    return this.quantify(Op.Forall, [this.boundSort(quantifier)], this.not(this.body(quantifier)));
  }

  /** The subterms of `roots`, themselves included, as far as `enters` agrees. */
  subterms(roots: readonly Term[], enters?: (term: Term) => boolean): Set<Term> {
    return new Set(subterms(this.terms, roots, enters));
  }

  /** `term` with other arguments of the same sorts. */
  withArguments(term: Term, args: readonly Term[]): Term {
    return this.terms.rebuild(
      this.terms.op(term),
      this.terms.sort(term),
      Int32Array.from(args),
      0,
      args.length,
    );
  }
}
