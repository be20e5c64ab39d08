import type { Sort } from "../checker/kernel/sorts.js";
import type { Term, Terms } from "../checker/kernel/terms.js";

/** The roots and all below them, each once. */
export function subterms(terms: Terms, ...roots: Term[]): Set<Term> {
  const found = new Set(roots);
  for (const term of found) for (const arg of terms.args(term)) found.add(arg);
  return found;
}

/** The sort parameters in `sort`, from left to right. */
export function parametersOf(terms: Terms, sort: Sort): Sort[] {
  const { kind, args } = terms.sorts.info(sort);
  return kind === "parameter" ? [sort] : args.flatMap((arg) => parametersOf(terms, arg));
}
