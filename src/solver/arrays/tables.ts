import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import type { Poll } from "../preprocess/simplifier.js";
import { Scale } from "./scale.js";

/** A store at a literal. */
export interface Entry {
  readonly key: bigint;
  readonly index: Term;
  readonly value: Term;
}

/** The indices from `from` below `to`, and a table's entries there, the first written first. An open end has no bound. */
export class Span {
  private halves?: readonly [Span, Span];
  /** Where its upper half begins. It has no halves if it is one key, or has none. */
  readonly middle: bigint | undefined;
  /** Whether every index in it has an entry. */
  readonly isFull: boolean;

  constructor(
    readonly entries: readonly Entry[],
    readonly from?: bigint,
    readonly to?: bigint,
    readonly parent?: Span,
  ) {
    const keys = [...new Set(entries.map(({ key }) => key))].sort((a, b) => (a < b ? -1 : 1));
    // Runs of keys are parted from the gaps first, since much more can be said of a span that is full.
    const edges = keys.flatMap((key, i) => [
      ...(key === (i > 0 ? keys[i - 1] + 1n : from) ? [] : [key]),
      ...(key + 1n === (keys[i + 1] ?? to) ? [] : [key + 1n]),
    ]);
    const cuts = edges.length > 0 ? edges : keys.slice(1);
    this.isFull = keys.length > 0 && edges.length === 0;
    this.middle = cuts[cuts.length >> 1];
  }

  half(isLower: boolean): Span {
    const { entries, from, to } = this;
    const middle = this.middle!;
    const part = (lower: boolean): Entry[] => entries.filter(({ key }) => key < middle === lower);
    this.halves ??= [new Span(part(true), from, middle, this), new Span(part(false), middle, to, this)];
    return this.halves[isLower ? 0 : 1];
  }
}

/** A long chain of stores at literals. A read finds its entry by bisection, and not by trying one store after another. */
export interface Table {
  /** The array below the chain. */
  readonly base: Term;
  readonly indices: Scale;
  readonly root: Span;
}

export const chainOf = (terms: Terms, base: Term, entries: readonly Entry[]): Term =>
  entries.reduce((array, { index, value }) => terms.make(Op.Store, array, index, value), base);

export const isLiteral = (terms: Terms, term: Term): boolean =>
  terms.op(term) === Op.Numeral || terms.familyName(term) === "bv.of";

/** Finds the tables that reads go into. */
export class Tables {
  private readonly known = new Map<Term, Table | undefined>();
  /** By store: how many tables have it. */
  private readonly shares = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly poll: Poll,
  ) {}

  /** The table that `array` is, unless the index is a literal, which passes each store without a search. */
  readAt(array: Term, index: Term): Table | undefined {
    const { terms, known } = this;
    if (terms.op(array) !== Op.Store || isLiteral(terms, index)) return undefined;
    if (!known.has(array)) known.set(array, this.tabulate(array));
    return known.get(array);
  }

  private tabulate(array: Term): Table | undefined {
    const { terms, shares } = this;
    const { tableEntries, tablesPerStore } = heuristics.arrays;
    const sort = terms.sort(terms.arg(array, 1));
    const indices = Scale.of(terms, sort);
    if (!indices) return undefined;
    const stores: Term[] = [];
    const entries: Entry[] = [];
    let base = array;
    for (
      ;
      terms.op(base) === Op.Store && (shares.get(base) ?? 0) < tablesPerStore;
      base = terms.arg(base, 0)
    ) {
      const [, index, value] = terms.args(base);
      const key = indices.valueOf(index);
      if (key === undefined) break;
      stores.push(base);
      entries.push({ key, index, value });
    }
    this.poll(entries.length);
    if (entries.length < tableEntries) return undefined;
    for (const store of stores) shares.set(store, (shares.get(store) ?? 0) + 1);
    return { base, indices, root: new Span(entries.reverse(), ...indices.ends) };
  }
}
