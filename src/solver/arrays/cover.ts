// Equations between arrays whose stores write every index of a bit-vector sort.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import { conjunction } from "../premises.js";
import type { Poll } from "../preprocess/simplifier.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import { by, byCases, lazily, type ProofNode, prove, shared, supposing } from "../proof/node.js";
import { congruence, equation, type Rewrite } from "../proof/rewrites.js";
import { agreeAt, agreement, extensionality } from "./axioms.js";
import { isArray } from "./families.js";
import { LiteralReads } from "./literal-reads.js";
import { Lookup } from "./lookup.js";
import { Scale } from "./scale.js";
import { covering } from "./spare.js";
import { type Entry, Span, type Table } from "./tables.js";

/** The stores at the top of an array, the first written first, and the array below them. */
interface Side {
  readonly stores: Term[];
  readonly base: Term;
}

/** An equation with at least as many different indices in the stores of its sides as their sort has `values`. */
interface Cover {
  readonly scale: Scale;
  readonly sides: Side[];
  readonly indices: Term[];
  readonly values: Term[];
}

function coverOf(terms: Terms, term: Term, poll: Poll, onlyLiterals: boolean): Cover | undefined {
  const sort = terms.op(term) === Op.Eq && terms.sort(terms.arg(term, 0));
  const scale =
    sort !== false && isArray(terms.sorts, sort) && Scale.of(terms, terms.sorts.info(sort).args[0]);
  if (!scale) return undefined;
  const length = Number(scale.ends[1] ?? Infinity);
  if (length < heuristics.arrays.tableEntries || length > terms.size) return undefined;
  const counts = (store: Term): boolean => !onlyLiterals || scale.valueOf(terms.arg(store, 1)) !== undefined;
  const sides = terms.args(term).map((base) => {
    const stores: Term[] = [];
    for (; terms.op(base) === Op.Store && counts(base); base = terms.arg(base, 0)) stores.push(base);
    poll(stores.length >> 2);
    return { stores: stores.reverse(), base };
  });
  const indices = [...new Set(sides.flatMap(({ stores }) => stores.map((store) => terms.arg(store, 1))))];
  if (indices.length < length) return undefined;
  return { scale, sides, indices, values: Array.from({ length }, (_, key) => scale.literal(BigInt(key))) };
}

/** Whether some equation in the formulas is one for `entrywise`. */
export const hasLiteralCover = (terms: Terms, formulas: readonly Term[], poll: Poll): boolean =>
  subterms(terms, formulas).some((term) => coverOf(terms, term, poll, true));

/** Where there are enough stores to hide two fills: equations that give each its own index. */
export function coverGuesses(terms: Terms, formulas: readonly Term[], poll: Poll): Term[] {
  return subterms(terms, formulas).flatMap((term) => {
    const cover = terms.isClosed(term) && coverOf(terms, term, poll, false);
    if (!cover) return [];
    const fills = cover.sides
      .map(({ base }) => base)
      .filter((base) => terms.familyName(base) === "array.const");
    if (new Set(fills).size < 2) return [];
    return [...covering(cover.indices, cover.values, () => undefined)]
      .filter(([index, value]) => index !== value)
      .map((pair) => terms.make(Op.Eq, ...pair));
  });
}

/** A rewrite rule. If stores at literals write every index, on one side or the other, the sides are compared entry by entry. */
export function entrywise(terms: Terms, equality: Term, poll: Poll): Rewrite | undefined {
  const cover = coverOf(terms, equality, poll, true);
  if (!cover) return undefined;
  const { scale, sides, values } = cover;
  const entryOf = (store: Term): Entry => {
    const [, index, value] = terms.args(store);
    return { key: scale.valueOf(index)!, index, value };
  };
  const tables = sides.map(({ stores, base }): Table => ({
    base,
    indices: scale,
    root: new Span(stores.map(entryOf), ...scale.ends),
  }));
  const reads = tables.map((table) => new LiteralReads(terms, table));
  const cells = values.map((index) => {
    poll(8);
    const cell = congruence(
      terms,
      agreeAt(terms, equality, index),
      reads.map((side) => side.at(index)),
    );
    return { index, term: cell.term, proof: shared(equation(cell)) };
  });
  const all = conjunction(
    terms,
    cells.map(({ term }) => term),
  );

  const forwards = (equal: ProofNode): ProofNode =>
    cells
      .map(({ index, proof }) =>
        by("iff_mp", proof, by("mp", agreement(terms, equality, index).proof, equal)),
      )
      .reduceRight((rest, one) => by("and_intro", one, rest));

  /** The sides could differ only at an index that is none of the values. */
  const backwards = (p: ProofBuilder, rest: Proof): Proof => {
    const { formula, proof } = extensionality(terms, equality, p.witnesses);
    const there = terms.arg(formula, 0);
    const lookup = new Lookup(terms, tables[0], terms.arg(there, 0));
    const sort = terms.sort(lookup.index);
    const agreeing = terms.lambda(sort, agreeAt(terms, equality, terms.variable(0, sort)));
    const absurdity = (denied: Proof): Proof => {
      const misses = new Map<bigint, Proof>();
      cells.forEach((cell, key) => {
        const isLast = key === cells.length - 1;
        const agrees = by("iff_mp", by("eq_symm", cell.proof), isLast ? rest : by("elim_and1", rest));
        const miss = supposing("refute", terms.make(Op.Eq, cell.index, lookup.index), (same) =>
          by("contra", by("mp", by("eq_sub", same, agreeing), agrees), denied),
        );
        misses.set(BigInt(key), p.keep(prove(p, miss)));
        if (!isLast) rest = p.keep(p.rule("elim_and2", rest));
      });
      return lookup.exhaust(p, tables[0].root, "", misses);
    };
    const refutation = p.hypothesis((denied) => p.scope(() => absurdity(denied)));
    return p.rule("mp", prove(p, proof), p.rule("by", p.term(there), refutation));
  };

  const derive = (holds: boolean, given: ProofNode): ProofNode => {
    if (holds) return by("iff_both", given, forwards(given));
    const equal = (each: ProofNode): ProofNode => by((p, [text]) => backwards(p, text), each);
    return by("iff_neither", given, by("mt", supposing("assume", all, equal), given));
  };
  return { term: all, proof: lazily(() => byCases(equality, terms.make(Op.Eq, equality, all), derive)) };
}
