// Small questions about the shape of terms.
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";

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

/** The distinct subterms of `roots`, arguments first. Terms that `enter` refuses are listed, but not their parts. */
export function subterms(terms: Terms, roots: readonly Term[], enter: (term: Term) => boolean): Term[] {
  const seen = new Set<Term>();
  const order: Term[] = [];
  for (const pending = roots.toReversed(); pending.length > 0;) {
    const term = pending.pop()!;
    if (term < 0) order.push(~term);
    else if (!seen.has(term)) {
      seen.add(term);
      pending.push(~term);
      if (enter(term)) for (let i = terms.arity(term); i-- > 0;) pending.push(terms.arg(term, i));
    }
  }
  return order;
}

/** The subterms outside nested quantifiers, without the parts of closed terms. */
export const openSubterms = (terms: Terms, roots: readonly Term[]): Term[] =>
  subterms(terms, roots, (term) => !terms.isClosed(term) && !isBinder(terms.op(term)));

/** A formula and the value that it has or should have. */
export type Signed = readonly [formula: Term, holds: boolean];

/** If a connective is a conjunction or a disjunction at this sign, its two parts. */
export function junction(
  terms: Terms,
  [formula, holds]: Signed,
): { all: boolean; parts: Signed[] } | undefined {
  const op = terms.op(formula);
  if (op !== Op.And && op !== Op.Or && op !== Op.Implies) return undefined;
  const first: Signed = [terms.arg(formula, 0), op === Op.Implies ? !holds : holds];
  return { all: (op === Op.And) === holds, parts: [first, [terms.arg(formula, 1), holds]] };
}

/** The parts of a nest of conjunctions (`all`) or of disjunctions, negations pushed in, each part once. */
export function flatten(terms: Terms, signed: Signed, all: boolean): Signed[] {
  const seen = new Set<number>();
  const parts: Signed[] = [];
  for (const pending = [signed]; pending.length > 0;) {
    const next = pending.pop()!;
    const [formula, holds] = next;
    if (seen.has(holds ? formula : ~formula)) continue;
    seen.add(holds ? formula : ~formula);
    const split = junction(terms, next);
    if (terms.op(formula) === Op.Not) pending.push([terms.arg(formula, 0), !holds]);
    else if (split?.all === all) pending.push(split.parts[1], split.parts[0]);
    else parts.push(next);
  }
  return parts;
}
