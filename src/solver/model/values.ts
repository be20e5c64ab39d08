import { integer, magnitude, ONE, type Rational, ZERO } from "../../checker/kernel/rational.js";
import { ARRAY, BOOL, INT, REAL, type Sort } from "../../checker/kernel/sorts.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";

/**
 * A value is a closed term: `true`, `false`, a numeral, or a constant that `Universe` made. Equal values are
 * one node, and a value can be put in the place of a bound variable.
 */
export type Value = Term;

export interface ArrayValue {
  readonly entries: ReadonlyMap<Value, Value>;
  /** What it holds at every other index. */
  readonly otherwise: Value;
}

/** The most values that a sort may have for them to be listed. */
const MAX_LISTED = 1 << 16;

export const isNumeric = (sort: Sort): boolean => sort === INT || sort === REAL;

/** The values of a model, sort by sort. */
export class Universe {
  /** For each uninterpreted sort. */
  readonly elements = new Map<Sort, Value[]>();
  private readonly positions = new Map<Value, number>();
  private readonly arrays = new Map<Value, ArrayValue>();
  private readonly arraysByContent = new Map<string, Value>();
  private readonly listings = new Map<Sort, Value[] | undefined>();
  /** Above every number given out. */
  private ceiling = 0n;
  private sealed = false;

  constructor(readonly terms: Terms) {}

  /** From now on an uninterpreted sort has just the elements made so far. Until then it has no end of them. */
  seal(): void {
    this.sealed = true;
  }

  isMade(term: Term): boolean {
    return this.positions.has(term) || this.arrays.has(term);
  }

  /** An element's place in its uninterpreted sort. */
  position(element: Value): number {
    return this.positions.get(element)!;
  }

  number(value: Rational, sort: Sort): Value {
    const whole = magnitude(value.num) / value.den;
    if (whole >= this.ceiling) this.ceiling = whole + 1n;
    return this.terms.numeral(value, sort);
  }

  /** A value unlike all before it, if the sort has one to spare. */
  fresh(sort: Sort): Value | undefined {
    if (isNumeric(sort)) return this.number(integer(this.ceiling), sort);
    if (sort === BOOL || this.partsOf(sort)) return undefined;
    const elements = this.elements.get(sort) ?? [];
    if (this.sealed && elements.length > 0) return undefined;
    const element = this.constant(sort);
    this.positions.set(element, elements.push(element) - 1);
    this.elements.set(sort, elements);
    return element;
  }

  /** The value that stands where any would do. */
  first(sort: Sort): Value {
    if (sort === BOOL) return FALSE;
    if (isNumeric(sort)) return this.number(ZERO, sort);
    const parts = this.partsOf(sort);
    if (parts) return this.array(sort, new Map(), this.first(parts[1]));
    return this.elements.get(sort)?.[0] ?? this.fresh(sort)!;
  }

  /** A value other than `first`, unless the sort has no other. */
  second(sort: Sort): Value {
    if (sort === BOOL) return TRUE;
    if (isNumeric(sort)) return this.number(ONE, sort);
    const parts = this.partsOf(sort);
    if (parts) return this.array(sort, new Map(), this.second(parts[1]));
    const first = this.first(sort);
    return this.elements.get(sort)![1] ?? this.fresh(sort) ?? first;
  }

  /** How many values a sort has; `Infinity` may also stand for a number too large to reach. */
  size(sort: Sort): number {
    if (sort === BOOL) return 2;
    if (isNumeric(sort)) return Infinity;
    const parts = this.partsOf(sort);
    if (!parts) return this.sealed ? (this.elements.get(sort)?.length ?? 1) : Infinity;
    const elements = this.size(parts[1]);
    return elements === 1 ? 1 : elements ** this.size(parts[0]);
  }

  /** Every value of a sort, if they are few enough. */
  list(sort: Sort): readonly Value[] | undefined {
    if (!this.listings.has(sort))
      this.listings.set(sort, this.size(sort) <= MAX_LISTED ? this.enumerate(sort) : undefined);
    return this.listings.get(sort);
  }

  contents(array: Value): ArrayValue {
    return this.arrays.get(array)!;
  }

  /**
   * The one value of the array with these contents. In its normal form no entry repeats `otherwise`, which is
   * the commonest element (the least of them, on a tie). It may change `entries`, and keeps them.
   */
  array(sort: Sort, entries: Map<Value, Value>, otherwise: Value): Value {
    const [indexSort] = this.partsOf(sort)!;
    if (2 * entries.size >= this.size(indexSort)) {
      for (const index of this.enumerate(indexSort)) if (!entries.has(index)) entries.set(index, otherwise);
      otherwise = commonest(entries.values())!;
    }
    for (const [index, element] of entries) if (element === otherwise) entries.delete(index);
    const key = `${sort} ${otherwise} ${[...entries].sort(([i], [j]) => i - j).join()}`;
    let array = this.arraysByContent.get(key);
    if (array === undefined) {
      this.arraysByContent.set(key, (array = this.constant(sort)));
      this.arrays.set(array, { entries, otherwise });
    }
    return array;
  }

  /** An array sort's index and element. */
  partsOf(sort: Sort): readonly Sort[] | undefined {
    const { head, args } = this.terms.sorts.info(sort);
    return head === ARRAY ? args : undefined;
  }

  private constant(sort: Sort): Value {
    return this.terms.make(this.terms.declare({ name: "value", kind: "opaque", params: [], result: sort }));
  }

  private enumerate(sort: Sort): Value[] {
    if (sort === BOOL) return [FALSE, TRUE];
    const first = this.first(sort);
    const parts = this.partsOf(sort);
    if (!parts) return this.elements.get(sort)!;
    if (this.size(sort) === 1) return [first];
    const elements = this.enumerate(parts[1]);
    let tables = [new Map<Value, Value>()];
    for (const index of this.enumerate(parts[0]))
      tables = tables.flatMap((table) => elements.map((element) => new Map(table).set(index, element)));
    return tables.map((table) => this.array(sort, table, elements[0]));
  }
}

export function commonest(values: Iterable<Value>): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a - b)[0]?.[0];
}
