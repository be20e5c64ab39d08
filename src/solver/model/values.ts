import { integer, magnitude, ONE, type Rational, ZERO } from "../../checker/kernel/rational.js";
import { ARRAY, BOOL, INT, REAL, type Sort } from "../../checker/kernel/sorts.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { wordLiteral } from "../../checker/smtlib/words.js";
import { fieldsOf, type Variant } from "../../checker/theories/datatypes.js";
import { Anatomy, applyMember, variantsOf } from "../anatomy.js";
import { heuristics } from "../heuristics.js";

/**
 * A value is a closed term: `true`, `false`, a numeral, a word's literal, a constructor applied to values, or a
 * constant that `Universe` made. Equal values are one node, and a value can be put in the place of a bound variable.
 */
export type Value = Term;

export interface ArrayValue {
  readonly entries: ReadonlyMap<Value, Value>;
  /** What it holds at every other index. */
  readonly otherwise: Value;
}

export const isNumeric = (sort: Sort): boolean => sort === INT || sort === REAL;

/** The values of a model, sort by sort. */
export class Universe {
  /** For each uninterpreted sort. */
  readonly elements = new Map<Sort, Value[]>();
  readonly anatomy: Anatomy;
  private readonly positions = new Map<Value, number>();
  private readonly arrays = new Map<Value, ArrayValue>();
  private readonly arraysByContent = new Map<string, Value>();
  private readonly listings = new Map<Sort, Value[]>();
  // For datatypes.
  private readonly firsts = new Map<Sort, Value>();
  private readonly seconds = new Map<Sort, Value>();
  private readonly sizes = new Map<Sort, number>();
  private readonly wordsGiven = new Set<Value>();
  /** For each word sort: all below it are given out. */
  private readonly nextWords = new Map<Sort, bigint>();
  /** Above every number given out. */
  private ceiling = 0n;
  private sealed = false;

  constructor(readonly terms: Terms) {
    this.anatomy = Anatomy.of(terms);
  }

  /** From now on an uninterpreted sort has just the elements made so far. Until then it has no end of them. */
  seal(): void {
    this.sealed = true;
    this.sizes.clear();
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

  word(value: bigint, sort: Sort): Value {
    const word = wordLiteral(this.terms, value, this.terms.sorts.width(sort));
    this.wordsGiven.add(word);
    return word;
  }

  /** A value unlike all before it, if the sort has one to spare. */
  fresh(sort: Sort): Value | undefined {
    if (isNumeric(sort)) return this.number(integer(this.ceiling), sort);
    if (sort === BOOL || this.partsOf(sort)) return undefined;
    if (this.terms.sorts.width(sort) > 0) return this.freshWord(sort);
    if (this.variantsOf(sort)) return this.freshTree(sort);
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
    if (this.terms.sorts.width(sort) > 0) return this.word(0n, sort);
    const parts = this.partsOf(sort);
    if (parts) return this.array(sort, new Map(), this.first(parts[1]));
    if (this.variantsOf(sort))
      return this.upwards(sort, this.firsts, (part) => this.built(part, this.anatomy.simplest(part)!));
    return this.elements.get(sort)?.[0] ?? this.fresh(sort)!;
  }

  /** A value other than `first`, unless the sort has no other. */
  second(sort: Sort): Value {
    if (sort === BOOL) return TRUE;
    if (isNumeric(sort)) return this.number(ONE, sort);
    if (this.terms.sorts.width(sort) > 0) return this.word(1n, sort);
    const parts = this.partsOf(sort);
    if (parts) return this.array(sort, new Map(), this.second(parts[1]));
    if (this.variantsOf(sort)) return this.upwards(sort, this.seconds, (part) => this.secondTree(part));
    const first = this.first(sort);
    return this.elements.get(sort)![1] ?? this.fresh(sort) ?? first;
  }

  /** How many values a sort has; `Infinity` may also stand for a number too large to reach. */
  size(sort: Sort): number {
    if (sort === BOOL) return 2;
    if (isNumeric(sort)) return Infinity;
    if (this.terms.sorts.width(sort) > 0) return 2 ** this.terms.sorts.width(sort);
    if (this.variantsOf(sort))
      return this.anatomy.isRecursive(sort)
        ? Infinity
        : this.upwards(sort, this.sizes, (part) => this.count(part));
    const parts = this.partsOf(sort);
    if (!parts) return this.sealed ? (this.elements.get(sort)?.length ?? 1) : Infinity;
    const elements = this.size(parts[1]);
    return elements === 1 ? 1 : elements ** this.size(parts[0]);
  }

  /** Every value of a sort, if they are few enough. */
  list(sort: Sort): readonly Value[] | undefined {
    return this.size(sort) <= heuristics.models.listed ? this.enumerate(sort) : undefined;
  }

  /** A value of each constructor, if the sort is a datatype. */
  specimens(sort: Sort): Value[] {
    return this.variantsOf(sort)?.map((variant) => this.built(sort, variant)) ?? [];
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
    if (entries.size > 0 && 2 * entries.size >= this.size(indexSort)) {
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

  /** A codatatype whose values are not all made of finite ones counts as uninterpreted, and `isForeign` says so. */
  private variantsOf(sort: Sort): readonly Variant[] | undefined {
    const variants = variantsOf(this.terms, sort);
    return variants && this.anatomy.simplest(sort) && variants;
  }

  private constant(sort: Sort): Value {
    return this.terms.make(this.terms.declare({ name: "value", kind: "opaque", params: [], result: sort }));
  }

  /** Computes something of a datatype, and first of those that it is made of, so that the stack stays shallow. */
  private upwards<T>(sort: Sort, known: Map<Sort, T>, compute: (part: Sort) => T): T {
    if (!known.has(sort)) {
      for (const part of this.anatomy.bottomUp(sort))
        if (!known.has(part) && this.variantsOf(part)) known.set(part, compute(part));
    }
    return known.get(sort)!;
  }

  private fieldsOf(sort: Sort, variant: Variant): Sort[] {
    return fieldsOf(this.terms.sorts, sort, variant);
  }

  private built(sort: Sort, variant: Variant, valueOf = (field: Sort) => this.first(field)): Value {
    return applyMember(this.terms, variant.maker, this.fieldsOf(sort, variant).map(valueOf), sort);
  }

  private secondTree(sort: Sort): Value {
    const simplest = this.anatomy.simplest(sort)!;
    const other = this.variantsOf(sort)!.find((variant) => variant !== simplest);
    return other ? this.built(sort, other) : this.built(sort, simplest, (field) => this.second(field));
  }

  private freshTree(sort: Sort): Value | undefined {
    const path = this.anatomy.pathToSpare(sort);
    let value = path && this.fresh(path.at(-1)!);
    for (let i = (path?.length ?? 0) - 2; value !== undefined && i >= 0; i--) {
      const [outer, inner, held] = [path![i], path![i + 1], value];
      const holder = variantsOf(this.terms, outer)!.find((variant) =>
        this.fieldsOf(outer, variant).includes(inner),
      )!;
      value = this.built(outer, holder, (field) => (field === inner ? held : this.first(field)));
    }
    return value;
  }

  private freshWord(sort: Sort): Value | undefined {
    const width = this.terms.sorts.width(sort);
    let next = this.nextWords.get(sort) ?? 0n;
    const isLeft = (): boolean => next >> BigInt(width) === 0n;
    while (isLeft() && this.wordsGiven.has(wordLiteral(this.terms, next, width))) next++;
    this.nextWords.set(sort, next);
    return isLeft() ? this.word(next, sort) : undefined;
  }

  private count(sort: Sort): number {
    if (this.anatomy.isRecursive(sort)) return Infinity;
    const ways = (variant: Variant): number =>
      this.fieldsOf(sort, variant).reduce((product: number, field) => product * this.size(field), 1);
    return this.variantsOf(sort)!.reduce((sum, variant) => sum + ways(variant), 0);
  }

  private enumerate(sort: Sort): Value[] {
    if (!this.listings.has(sort))
      this.listings.set(sort, this.size(sort) === 1 ? [this.first(sort)] : this.all(sort));
    return this.listings.get(sort)!;
  }

  private all(sort: Sort): Value[] {
    if (sort === BOOL) return [FALSE, TRUE];
    if (this.terms.sorts.width(sort) > 0)
      return Array.from({ length: this.size(sort) }, (_, n) => this.word(BigInt(n), sort));
    const tuples = (columns: Value[][]): Value[][] =>
      columns.reduce(
        (rows: Value[][], column) => rows.flatMap((row) => column.map((value) => [...row, value])),
        [[]],
      );
    const trees = this.variantsOf(sort)?.flatMap((variant) =>
      tuples(this.fieldsOf(sort, variant).map((field) => this.enumerate(field))).map((fields) =>
        applyMember(this.terms, variant.maker, fields, sort),
      ),
    );
    const parts = this.partsOf(sort);
    if (!parts) return trees ?? this.elements.get(sort)!;
    const [indices, elements] = parts.map((part) => this.enumerate(part));
    return tuples(indices.map(() => elements)).map((row) =>
      this.array(sort, new Map(row.map((element, i) => [indices[i], element])), elements[0]),
    );
  }
}

export function commonest(values: Iterable<Value>): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a - b)[0]?.[0];
}
