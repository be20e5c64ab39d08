// Small questions about the shape of terms.
import { BOOL } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import { subterms } from "../terms/walks.js";

export const isBinder = (op: Op): boolean => op === Op.Forall || op === Op.Exists;
export const isComparison = (op: Op): boolean => op >= Op.Le && op <= Op.Gt;

/** The body of a `Forall` or an `Exists`, in which variable 0 is free. */
export const bodyOf = (terms: Terms, binder: Term): Term => terms.arg(terms.arg(binder, 0), 0);

export const isIff = (terms: Terms, term: Term): boolean =>
  terms.op(term) === Op.Eq && terms.sort(terms.arg(term, 0)) === BOOL;

/** An application that no theory takes apart, so that the E-graph knows all there is to know of its shape. */
export function isUninterpreted(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  if (op === Op.Mul) return !terms.isClosed(terms.arg(term, 0)) && !terms.isClosed(terms.arg(term, 1));
  return op > Op.Skol || op === Op.Select || op === Op.Store || op === Op.Div || op === Op.Mod;
}

/** The subterms outside nested quantifiers, without the parts of closed terms. */
export const openSubterms = (terms: Terms, roots: readonly Term[]): Term[] =>
  subterms(terms, roots, (term) => !terms.isClosed(term) && !isBinder(terms.op(term)));
