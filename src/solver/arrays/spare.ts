// What stores can cover of a sort of indices.
import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { by, type Fact, lazily, type ProofNode, supposing } from "../proof/node.js";
import { TRUTH } from "../proof/rewrites.js";
import type { Witnesses } from "../witnesses.js";
import { foldedNumbering, int, numberingByCases } from "./numbering.js";

/** A constant, and the fact that it is none of some indices. */
export interface Spare extends Fact {
  readonly index: Term;
}

/**
 * The pigeonhole principle, without trying which index takes which value: for n `taken` indices and n + 1 `values` that
 * differ, some value is not taken. Nothing if the values are many, and only their pairs show that they differ.
 *
 * A function gives the values the numbers from 0 to n. How many taken indices it puts below m never falls as m grows, and is
 * at most n. So it stays level at one of those n + 1 numbers.
 */
export function spareIndex(
  terms: Terms,
  taken: readonly Term[],
  values: readonly Term[],
  witnesses: Pick<Witnesses, "constant">,
): Spare | undefined {
  const numbering =
    foldedNumbering(terms, values) ??
    (values.length <= heuristics.arrays.pairedValues && numberingByCases(terms, values));
  if (!numbering) return undefined;
  const sort = terms.sort(values[0]);
  const [zero, one, x] = [int(terms, 0), int(terms, 1), terms.variable(0, sort)];
  const witnessOf = (body: Term): Term => witnesses.constant(terms.make(Op.Forall, terms.lambda(sort, body)));
  const isFree = (term: Term): Term =>
    taken.reduce(
      (rest, index) => terms.make(Op.And, terms.make(Op.Not, terms.make(Op.Eq, index, term)), rest),
      TRUE,
    );
  const numbers = taken.map(numbering.of);
  const countBelow = (limit: Term): Term =>
    numbers.reduce(
      (sum, number) =>
        terms.make(Op.Add, sum, terms.make(Op.Ite, terms.make(Op.Lt, number, limit), one, zero)),
      zero,
    );
  const tally = (below: Term, upTo: Term, n: Term, free: Term): Term =>
    [terms.make(Op.Le, zero, below), terms.make(Op.Le, below, upTo), terms.make(Op.Le, upTo, n)].reduceRight(
      (rest, bound) => terms.make(Op.And, bound, rest),
      terms.make(Op.Implies, terms.make(Op.Le, upTo, below), free),
    );
  const [n, m] = [int(terms, taken.length), numbering.of(x)];
  const any = witnessOf(tally(countBelow(m), countBelow(terms.make(Op.Add, m, one)), n, isFree(x)));
  const index = witnessOf(terms.make(Op.Not, isFree(x)));

  const derive = (supposed: ProofNode): ProofNode => {
    const g = terms.lambda(sort, m);
    const onto = numbering
      .prove(supposed)
      .reduce((so, next, k) => by("array.number", so, g, values[k], next), TRUTH);
    const none = by("eval", tally(zero, zero, zero, TRUE));
    const tallied = taken.reduce((so, next) => by("array.tally", so, g, any, next), none);
    const everywhere = by("mp", (p) => p.witness(any), tallied);
    const f = terms.lambda(INT, countBelow(terms.variable(0, INT)));
    const exists = by("array.spare", onto, everywhere, g, f, n, terms.lambda(sort, isFree(x)));
    return by(
      "elim_notnot",
      by("mt", (p) => p.witness(index), by("elim_exists", exists)),
    );
  };
  return {
    index,
    formula: terms.make(Op.Implies, numbering.supposed, isFree(index)),
    proof: lazily(() => supposing("assume", numbering.supposed, derive)),
  };
}

/**
 * A guess at how indices take all the values, which a search would be slow to find. An index keeps its `current` value
 * unless another has that, and some value is left.
 */
export function covering(
  indices: readonly Term[],
  values: readonly Term[],
  current: (index: Term) => Term | undefined,
): Map<Term, Term> {
  const left = new Set(values);
  const guesses = new Map(indices.filter((index) => left.delete(index)).map((index) => [index, index]));
  for (const index of indices) {
    const value = guesses.has(index) ? undefined : current(index);
    if (value !== undefined && left.delete(value)) guesses.set(index, value);
  }
  const open = [...left];
  for (const index of indices)
    if (!guesses.has(index)) guesses.set(index, open.pop() ?? current(index) ?? values[0]);
  return guesses;
}
