import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { isCore, isDeclared, isQuantifier } from "../../terms/operators.js";
import type { Formulas } from "../formulas.js";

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
      const op = terms.op(term);
      if (isDeclared(op)) features.add(-op);
      if (!isCore(op) && !isQuantifier(op) && op !== Op.Lambda && op !== Op.Variable) features.add(term);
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
  const offer = (term: Term): boolean =>
    offers.set(term, (offers.get(term) ?? 0) + 1).get(term)! <= heuristics.replay.partners;
  return pairs
    .sort((x, y) => y.score - x.score)
    .filter(({ a, b }) => [offer(a), offer(b)].includes(true))
    .map(({ a, b }) => [a, b]);
}
