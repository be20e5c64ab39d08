// Walks over the graph of a term. None recurses, and each visits a shared part once.
import type { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import { isDeclared } from "./operators.js";

export const isAnnotation = (terms: Terms, op: Op): boolean =>
  isDeclared(op) && terms.symbols[op].kind === "annotation";

/** The distinct subterms of `roots`, arguments first. Terms that `enter` refuses are listed, but not their parts. */
export const subterms = (terms: Terms, roots: readonly Term[], enter?: (term: Term) => boolean): Term[] =>
  walk(terms, roots, (term) => (enter?.(term) === false ? 0 : terms.arity(term)));

/** The arguments that bear on a term's value: an annotation's patterns do not. */
export const operands = (terms: Terms, term: Term): Term[] =>
  isAnnotation(terms, terms.op(term)) ? [terms.arg(term, 0)] : terms.args(term);

/** The subterms that bear on the values of `roots`, the oldest first. */
export const meaningfulSubterms = (terms: Terms, roots: readonly Term[]): Int32Array =>
  Int32Array.from(
    walk(terms, roots, (term) => (isAnnotation(terms, terms.op(term)) ? 1 : terms.arity(term))),
  ).sort();

/** `entered` says how many of a term's arguments to go into. */
function walk(terms: Terms, roots: readonly Term[], entered: (term: Term) => number): Term[] {
  const seen = new Set<Term>();
  const order: Term[] = [];
  for (const pending = roots.toReversed(); pending.length > 0;) {
    const term = pending.pop()!;
    if (term < 0) order.push(~term);
    else if (!seen.has(term)) {
      seen.add(term);
      pending.push(~term);
      for (let i = entered(term); i-- > 0;) pending.push(terms.arg(term, i));
    }
  }
  return order;
}
