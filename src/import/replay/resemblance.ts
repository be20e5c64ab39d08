import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Formulas } from "../formulas.js";

/** How many of the most similar partners a term is offered. */
const PARTNERS = 2;

/** Guesses which term of `after` each of `before` was rewritten to, by the symbols and subterms that they share. Best first. */
export function resemblances(
  formulas: Formulas,
  before: readonly Term[],
  after: readonly Term[],
): [Term, Term][] {
  const { terms } = formulas;
  const featuresOf = (root: Term): Set<number> => {
    const features = new Set<number>();
    for (const term of formulas.subterms([root])) {
      if (terms.op(term) > Op.Skol) features.add(-terms.op(term));
      if (terms.op(term) >= Op.Add || terms.op(term) === Op.Numeral) features.add(term);
    }
    return features;
  };
  if (before.length === 0 || after.length === 0) return [];
  const [left, right] = [before.map(featuresOf), after.map(featuresOf)];
  const pairs = left.flatMap((own, i) =>
    right.map((other, j) => {
      let common = 0;
      for (const feature of own) if (other.has(feature)) common++;
      return { a: before[i], b: after[j], score: (common + 1) / (own.size + other.size - common + 1) };
    }),
  );
  const offers = new Map<Term, number>();
  const offer = (term: Term): boolean => offers.set(term, (offers.get(term) ?? 0) + 1).get(term)! <= PARTNERS;
  return pairs
    .sort((x, y) => y.score - x.score)
    .filter(({ a, b }) => [offer(a), offer(b)].includes(true))
    .map(({ a, b }) => [a, b]);
}
