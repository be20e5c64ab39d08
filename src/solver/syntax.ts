// Small questions about the shape of terms.
import { BOOL, INT, REAL, type Sort } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import { isDeclared, isQuantifier } from "../terms/operators.js";
import { subterms } from "../terms/walks.js";

export const isNumeric = (sort: Sort): boolean => sort === INT || sort === REAL;

/** The body of a `Forall` or an `Exists`, in which variable 0 is free. */
export const bodyOf = (terms: Terms, binder: Term): Term => terms.arg(terms.arg(binder, 0), 0);

export const isIff = (terms: Terms, term: Term): boolean =>
  terms.op(term) === Op.Eq && terms.sort(terms.arg(term, 0)) === BOOL;

/** An application that no theory takes apart, so that the E-graph knows all there is to know of its shape. */
export function isUninterpreted(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  if (op === Op.Mul) return !terms.isClosed(terms.arg(term, 0)) && !terms.isClosed(terms.arg(term, 1));
  return isDeclared(op) || op === Op.Select || op === Op.Store || op === Op.Div || op === Op.Mod;
}

/** The subterms outside nested quantifiers, without the parts of closed terms. */
export const openSubterms = (terms: Terms, roots: readonly Term[]): Term[] =>
  subterms(terms, roots, (term) => !terms.isClosed(term) && !isQuantifier(terms.op(term)));

export const isVariable = (terms: Terms, term: Term, index: number): boolean =>
  terms.op(term) === Op.Variable && terms.index(term) === index;

/** The variables of binders of these sorts, outermost first, as the innermost body has them. */
export const boundVariables = (terms: Terms, sorts: readonly Sort[]): Term[] =>
  sorts.map((sort, i) => terms.variable(sorts.length - 1 - i, sort));

/** What a function is, in terms of its parameters: the last of them is variable 0. */
export interface Definition {
  readonly body: Term;
  /** Where this is false, the function may be anything. */
  readonly guard?: Term;
}

/** Whether a symbol is from a `define-fun-rec` which is in scope. */
export const isRecursive = (terms: Terms, op: Op): boolean =>
  terms.symbols[op].definition !== undefined && terms.symbols[op].written === undefined;

/** That of such a symbol, or of a cardinality constraint. */
export function recursiveDefinition(terms: Terms, op: Op): Definition | undefined {
  let axiom = terms.symbols[op].definition;
  if (axiom === undefined) return undefined;
  while (terms.op(axiom) === Op.Forall) axiom = terms.arg(terms.arg(axiom, 0), 0);
  return { body: terms.arg(axiom, 1) };
}
