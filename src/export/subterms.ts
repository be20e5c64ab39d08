import type { Term, Terms } from "../checker/kernel/terms.js";

/** The roots and all below them, each once. */
export function subterms(terms: Terms, ...roots: Term[]): Set<Term> {
  const found = new Set(roots);
  for (const term of found) for (const arg of terms.args(term)) found.add(arg);
  return found;
}
