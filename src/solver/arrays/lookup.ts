import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import { by, type Fact, lazily, type ProofNode, prove, shared, supposing } from "../proof/node.js";
import { TRUTH } from "../proof/rewrites.js";
import { Scale } from "./scale.js";
import { chainOf, type Entry, type Span, type Table } from "./tables.js";

/** The least and the greatest of some values. */
export type Extent = readonly [least: bigint, greatest: bigint];

/** That a term is below a literal, or that it is not. */
interface Bound {
  readonly scale: Scale;
  readonly term: Term;
  readonly limit: bigint;
  readonly isUpper: boolean;
}

/**
 * What a read from a table gives, span by span. The proof for a span starts from that for its parent, and drops the
 * entries of the other half. So all proofs together take n log n steps for n entries, in whatever order they were written.
 */
export class Lookup {
  readonly index: Term;
  private readonly values: Scale | undefined;
  private readonly narrowings = new Map<Span, ProofNode>();

  constructor(
    private readonly terms: Terms,
    readonly table: Table,
    readonly read: Term,
  ) {
    this.index = terms.arg(read, 1);
    this.values = Scale.of(terms, terms.sort(read));
  }

  /** The formula that puts the index in the lower half of a span. */
  test({ middle }: Span): Term {
    const { indices } = this.table;
    return indices.less(this.index, indices.literal(middle!));
  }

  /** Of the values of the whole table or of a long run of keys, if all are literals. */
  extent({ entries, parent, isFull }: Span): Extent | undefined {
    if (parent && (!isFull || entries.length < heuristics.arrays.tableEntries)) return undefined;
    const numbers = entries.map(({ value }) => this.values?.valueOf(value));
    if (!numbers.every((number) => number !== undefined)) return undefined;
    return [numbers.reduce((a, b) => (a < b ? a : b)), numbers.reduce((a, b) => (a < b ? b : a))];
  }

  /**
   * What holds if the index is in the span. For one without halves, that is the value. For the others it is their extent,
   * if that says anything, unless the index has no entry.
   */
  lemma(span: Span): Fact | undefined {
    const { terms, read } = this;
    const isLeaf = span.middle === undefined;
    const bounds = isLeaf ? [] : this.boundsOf(this.extent(span));
    if (!isLeaf && bounds.length === 0) return undefined;
    const last = span.entries.at(-1);
    const hits = isLeaf
      ? last && terms.make(Op.Eq, last.value, read)
      : bounds.map((bound) => this.stated(bound)).reduce((a, b) => terms.make(Op.And, a, b));
    const misses = terms.make(Op.Eq, read, terms.make(Op.Select, this.table.base, this.index));
    const condition = this.condition(span);
    const justify = (p: ProofBuilder): Proof => {
      const narrowing = prove(p, this.narrowing(span));
      if (hits === undefined) return narrowing;
      return p.assume(condition, (within) => {
        const refutation = p.hypothesis((denied) =>
          p.scope(() => {
            const differs = isLeaf ? () => denied : this.outside(p, bounds, denied);
            const entries = isLeaf ? span.entries.slice(-1) : span.entries;
            const passed = this.pass(p, span, p.rule("mp", narrowing, within), entries.length, differs);
            return span.isFull ? this.exhaust(p, span, within, passed.misses) : passed.rest;
          }),
        );
        return p.rule(span.isFull ? "by" : "unless", p.term(hits), refutation);
      });
    };
    const conclusion = hits === undefined ? misses : span.isFull ? hits : terms.make(Op.Or, hits, misses);
    return { formula: terms.make(Op.Implies, condition, conclusion), proof: justify };
  }

  /** For bit-vectors: the lemma of a span without halves. If that is one key, its condition is an equation, which takes a far smaller circuit. */
  entry(span: Span): Fact {
    const { terms, index } = this;
    const lemma = this.lemma(span)!;
    const key = span.entries[0]?.index;
    if (key === undefined) return lemma;
    const isKey = terms.make(Op.Eq, key, index);
    const derive = (same: ProofNode): ProofNode => {
      const sort = terms.sort(index);
      const holds = (part: Span): ProofNode => {
        if (!part.parent) return TRUTH;
        const bound = { ...this.lastBound(part), term: key };
        return by(
          "and_intro",
          this.restated(bound, by("eval", bound.isUpper ? TRUE : terms.make(Op.Not, FALSE))),
          holds(part.parent),
        );
      };
      const condition = terms.lambda(sort, this.condition(span, terms.variable(0, sort)));
      return by("mp", lemma.proof, by("mp", by("eq_sub", same, condition), holds(span)));
    };
    return {
      formula: terms.make(Op.Implies, isKey, terms.arg(lemma.formula, 1)),
      proof: lazily(() => supposing("assume", isKey, derive)),
    };
  }

  /** The tests that lead to a span, the last one first. */
  private condition(span: Span, term = this.index): Term {
    if (!span.parent) return TRUE;
    return this.terms.make(
      Op.And,
      this.stated({ ...this.lastBound(span), term }),
      this.condition(span.parent, term),
    );
  }

  private lastBound(span: Span): Bound {
    const limit = span.parent!.middle!;
    return { scale: this.table.indices, term: this.index, limit, isUpper: span.to === limit };
  }

  private boundsOf(extent: Extent | undefined): Bound[] {
    if (!extent) return [];
    const [scale, term, [least, greatest]] = [this.values!, this.read, extent];
    return [
      ...(scale.has(least - 1n) ? [{ scale, term, limit: least, isUpper: false }] : []),
      ...(scale.has(greatest + 1n) ? [{ scale, term, limit: greatest + 1n, isUpper: true }] : []),
    ];
  }

  private stated({ scale, term, limit, isUpper }: Bound): Term {
    const less = scale.less(term, scale.literal(limit));
    return isUpper ? less : this.terms.make(Op.Not, less);
  }

  /** The bound as `fold` can decide it for a literal. */
  private inNumbers({ scale, term, limit, isUpper }: Bound): Term {
    const less = this.terms.make(Op.Lt, scale.number(term), scale.number(scale.literal(limit)));
    return isUpper ? less : this.terms.make(Op.Not, less);
  }

  /** From the proof of a bound as it is `stated`, that of the same `inNumbers`. */
  private counted({ scale, term, limit, isUpper }: Bound, proof: ProofNode): ProofNode {
    const meaning = scale.meaning(scale.less(term, scale.literal(limit)));
    return isUpper ? by("iff_mp", meaning, proof) : by("iff_mt", by("eq_symm", meaning), proof);
  }

  /** The other way round. For a literal, the bound in numbers has been folded. */
  private restated({ scale, term, limit, isUpper }: Bound, proof: ProofNode): ProofNode {
    const meaning = scale.meaning(scale.less(term, scale.literal(limit)));
    return isUpper ? by("iff_mp", by("eq_symm", meaning), proof) : by("iff_mt", meaning, proof);
  }

  /** Proves that under the span's condition, the read is one from just its entries. */
  private narrowing(span: Span): ProofNode {
    const { narrowings } = this;
    const { parent } = span;
    const derive = (within: ProofNode): ProofNode => {
      if (!parent) return by("eq_refl", this.read);
      const halving = this.halving(span, this.counted(this.lastBound(span), by("elim_and1", within)));
      return by("eq_trans", by("mp", this.narrowing(parent), by("elim_and2", within)), halving);
    };
    if (!narrowings.has(span))
      narrowings.set(span, shared(lazily(() => supposing("assume", this.condition(span), derive))));
    return narrowings.get(span)!;
  }

  /** The last test that leads to a span, in numbers. */
  side(span: Span, term = this.index): Term {
    return this.inNumbers({ ...this.lastBound(span), term });
  }

  /** From a proof of its `side`: that a read from the entries of the span's parent is one from its own. */
  halving(span: Span, side: ProofNode): ProofNode {
    const { terms, index } = this;
    const { entries } = span.parent!;
    const { limit, isUpper } = this.lastBound(span);
    const sort = terms.sort(index);
    const predicate = terms.lambda(sort, this.side(span, terms.variable(0, sort)));
    const isKept = ({ key }: Entry): boolean => key < limit === isUpper;
    const start = entries.findIndex((entry) => !isKept(entry));
    const common = entries.slice(0, start < 0 ? undefined : start);
    let proof: ProofNode = by(
      "eq_refl",
      terms.make(Op.Select, chainOf(terms, this.table.base, common), index),
    );
    for (const entry of entries.slice(common.length))
      proof = isKept(entry)
        ? by("array.keep", proof, entry.index, entry.value)
        : by("array.skip", proof, by("array.apart", side, predicate, entry.index, index), entry.value);
    return proof;
  }

  /** Given that the read breaks one of the bounds: proves it unlike any literal within them. */
  private outside(p: ProofBuilder, bounds: readonly Bound[], denied: Proof): (value: Term) => Proof {
    const { terms, read } = this;
    const sort = terms.sort(read);
    const all = (term: Term): Term =>
      bounds.map((bound) => this.inNumbers({ ...bound, term })).reduce((a, b) => terms.make(Op.And, a, b));
    const absurdity = (inside: ProofNode): ProofNode => {
      const parts = bounds.map((bound, i) =>
        this.restated(bound, bounds.length === 1 ? inside : by(`elim_and${i + 1}`, inside)),
      );
      return by("contra", parts.length === 1 ? parts[0] : by("and_intro", ...parts), denied);
    };
    const known = p.keep(prove(p, supposing("refute", all(read), absurdity)));
    const predicate = p.term(terms.lambda(sort, terms.make(Op.Not, all(terms.variable(0, sort)))));
    return (value) => p.rule("array.apart", known, predicate, p.term(value), p.term(read));
  }

  /**
   * A read that `differs` from the values of a span's last `count` entries passes them. Returns the proofs that the index
   * is not their keys, and that the read is one from the array below them.
   */
  private pass(
    p: ProofBuilder,
    span: Span,
    narrowed: Proof,
    count: number,
    differs: (value: Term) => Proof,
  ): { misses: Map<bigint, Proof>; rest: Proof } {
    const { terms, index } = this;
    const sort = terms.sort(index);
    const misses = new Map<bigint, Proof>();
    let rest = p.keep(narrowed);
    for (
      let store = chainOf(terms, this.table.base, span.entries), left = count;
      left > 0;
      store = terms.arg(store, 0), left--
    ) {
      const [, written, value] = terms.args(store);
      const reading = terms.lambda(sort, terms.make(Op.Select, store, terms.variable(0, sort)));
      const hit = (same: Proof): Proof => {
        const found = p.rule("eq_trans", rest, p.rule("eq_symm", p.rule("cong", same, p.term(reading))));
        const stored = p.rule("eq_trans", found, p.rule("select_same", p.term(store)));
        return p.rule("contra", p.rule("eq_symm", stored), differs(value));
      };
      const miss = p.keep(p.rule("refute", p.term(terms.make(Op.Eq, written, index)), p.hypothesis(hit)));
      misses.set(this.table.indices.valueOf(written)!, miss);
      const below = p.rule("res", p.rule("select_other", p.term(store), p.term(index)), miss);
      rest = p.keep(p.rule("eq_trans", rest, below));
    }
    return { misses, rest };
  }

  /** Proves `false` of an index that is in a full span, and `misses` each key. */
  exhaust(p: ProofBuilder, span: Span, within: Proof, misses: ReadonlyMap<bigint, Proof>): Proof {
    const { terms, index } = this;
    const { indices } = this.table;
    const number = indices.number(index);
    const numberOf = (key: bigint): Term => indices.number(indices.literal(key));
    const clash = (a: Proof, b: Proof): Proof =>
      p.rule("lin_absurd", p.rule("lin_add", p.rule("lin", a), p.rule("lin", b)));
    let beyond = prove(p, this.end(span, within, false));
    for (let key = span.from!; key < span.to!; key++) {
      const reached = p.hypothesis((less) => clash(less, beyond));
      const notBelow = p.rule("refute", p.term(terms.make(Op.Gt, numberOf(key), number)), reached);
      const meaning = prove(p, indices.meaning(terms.make(Op.Eq, indices.literal(key), index)));
      const unlike = p.rule("iff_mt", p.rule("eq_symm", meaning), misses.get(key)!);
      beyond = p.keep(p.rule("res2", p.rule("lin_split", unlike), notBelow));
    }
    return clash(beyond, prove(p, this.end(span, within, true)));
  }

  /** From a span's condition, one of its ends in numbers. If no test sets that, it is an end of the sort. */
  private end(span: Span, within: ProofNode, isUpper: boolean): ProofNode {
    if (!span.parent) return by(isUpper ? "elim_and2" : "elim_and1", by("bv.range", this.index));
    const bound = this.lastBound(span);
    return bound.isUpper === isUpper
      ? this.counted(bound, by("elim_and1", within))
      : this.end(span.parent, by("elim_and2", within), isUpper);
  }
}
