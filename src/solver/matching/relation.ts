// The active applications of one head, as a table of classes, with hash indexes on any of its columns.
//
//   row:  | STATE | NODE | CLASS | ARGS + 0 | ARGS + 1 | ... |
//
// A row holds roots and never changes: a merge kills it and appends its successor. So what is new is a
// suffix of the table, and backtracking is truncation.

import { EMPTY, grown, zeros } from "./buffers.js";

export const STATE = 0;
export const NODE = 1;
export const CLASS = 2;
export const ARGS = 3;

/** Some class in the row has since lost a merge. */
export const DEAD = 0;
/** No earlier row has these arguments. */
export const FRESH = 1;
/** The successor of a row that differs in its own class alone, which the top of a pattern ignores. */
export const MOVED = 2;

export const NONE = -1;

/** One-to-one in `value`, so that keys of one column are equal exactly when their hashes are. */
const mix = (hash: number, value: number): number =>
  Math.imul((hash ^ (hash >>> 15)) + value + 1, 0x9e3779b1);

export class Relation {
  readonly stride: number;
  cells = EMPTY;
  size = 0;
  /** Rows from here on were made in this round. Between rounds it equals `size`. */
  firstNew = 0;
  /** How many of `nodes` have been given a row, or found congruent to one. */
  loaded = 0;
  /** How many running triggers read it. With none, nodes are not loaded. */
  readers = 0;
  /** The last round that saved its state for backtracking. */
  savedIn = NONE;
  private readonly indexes: Index[] = [];
  /** By all arguments. The newest row of a key is the live one. */
  readonly signatures: Index;

  constructor(
    readonly id: number,
    readonly arity: number,
    readonly nodes: number[],
  ) {
    this.stride = ARGS + arity;
    const columns: number[] = [];
    for (let column = ARGS; column < this.stride; column++) columns.push(column);
    this.signatures = this.index(columns);
  }

  cell(row: number, column: number): number {
    return this.cells[row * this.stride + column];
  }

  /** Whether there is such a row, with `root` in that column. */
  holds(row: number, column: number, root: number): boolean {
    return row < this.size && this.cell(row, column) === root;
  }

  /** The class of a ground term: its relation has one live row, the last. */
  groundClass(): number {
    return this.cell(this.size - 1, CLASS);
  }

  /** The index by `columns`. With `finer`, it lists one row for each key of that index. */
  index(columns: readonly number[], finer?: Index): Index {
    let index = this.indexes.find((known) => known.finer === finer && known.hasColumns(columns));
    if (!index) this.indexes.push((index = new Index(this, columns, finer)));
    return index;
  }

  truncate(size: number): void {
    this.size = this.firstNew = size;
    for (const index of this.indexes) index.truncate(size);
  }
}

// What an index keeps for each row.
const PREVIOUS = 0;
const COUNT = 1;
const HASH = 2;
const LINK = 3;

/**
 * Lists a relation's rows by key, newest first, dead ones included. It catches up with the relation when
 * it is asked, so an idle index costs nothing. Rows leave in the reverse order of their arrival, which
 * lets linear probing do without tombstones.
 */
export class Index {
  private slots = EMPTY;
  private shift = 0;
  private links = EMPTY;
  private size = 0;

  constructor(
    readonly relation: Relation,
    private readonly columns: readonly number[],
    readonly finer: Index | undefined,
  ) {}

  hasColumns(columns: readonly number[]): boolean {
    return columns.length === this.columns.length && columns.every((column, i) => column === this.columns[i]);
  }

  /** The newest row whose i-th indexed column is `values[at[i]]`, or NONE. */
  find(values: Int32Array, at: readonly number[]): number {
    const { relation, columns } = this;
    if (this.size < relation.size) this.catchUp();
    if (this.size === 0) return NONE;
    const { slots, links } = this;
    let hash = 0;
    for (let i = 0; i < at.length; i++) hash = mix(hash, values[at[i]]);
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const row = slots[slot];
      if (row === NONE) return NONE;
      if (links[row * LINK + HASH] !== hash) continue;
      const { cells } = relation;
      const base = row * relation.stride;
      let i = 0;
      while (i < at.length && cells[base + columns[i]] === values[at[i]]) i++;
      if (i === at.length) return row;
    }
  }

  /** `find`, for an index on one column. */
  findOne(value: number): number {
    if (this.size < this.relation.size) this.catchUp();
    if (this.size === 0) return NONE;
    const { slots, links } = this;
    const hash = mix(0, value);
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const row = slots[slot];
      if (row === NONE || links[row * LINK + HASH] === hash) return row;
    }
  }

  /** The next older row with the same key, or NONE. */
  previous(row: number): number {
    return this.links[row * LINK + PREVIOUS];
  }

  /** How many rows the list that starts at `row` has. */
  count(row: number): number {
    return this.links[row * LINK + COUNT];
  }

  truncate(size: number): void {
    while (this.size > size) {
      const row = --this.size;
      if (this.count(row) > 0) this.replace(row, row, this.previous(row));
    }
  }

  private catchUp(): void {
    const { relation, columns, finer } = this;
    const { cells, stride, size } = relation;
    if (finer && finer.size < size) finer.catchUp();
    if (2 * size > this.slots.length) this.resize(size);
    const { slots, links, shift } = this;
    for (let row = this.size; row < size; row++) {
      if (finer && finer.previous(row) !== NONE) {
        links[row * LINK + COUNT] = 0;
        continue;
      }
      let hash = 0;
      for (let i = 0; i < columns.length; i++) hash = mix(hash, cells[row * stride + columns[i]]);
      let slot = hash >>> shift;
      let previous = slots[slot];
      while (previous !== NONE && !(links[previous * LINK + HASH] === hash && this.sameKey(row, previous))) {
        slot = (slot + 1) & (slots.length - 1);
        previous = slots[slot];
      }
      slots[slot] = row;
      links[row * LINK + PREVIOUS] = previous;
      links[row * LINK + COUNT] = previous === NONE ? 1 : links[previous * LINK + COUNT] + 1;
      links[row * LINK + HASH] = hash;
    }
    this.size = size;
  }

  private sameKey(row: number, other: number): boolean {
    const { relation, columns } = this;
    for (let i = 0; i < columns.length; i++) {
      if (relation.cell(row, columns[i]) !== relation.cell(other, columns[i])) return false;
    }
    return true;
  }

  private resize(rows: number): void {
    this.shift = Math.clz32(Math.max(15, 4 * rows - 1));
    this.slots = zeros(1 << (32 - this.shift)).fill(NONE);
    this.links = grown(this.links, (this.slots.length / 4) * LINK);
    for (let row = 0; row < this.size; row++) {
      if (this.count(row) > 0) this.replace(row, this.previous(row), row);
    }
  }

  /** Overwrites the first slot that holds `content` on the probe sequence of `row`. */
  private replace(row: number, content: number, replacement: number): void {
    const { slots } = this;
    let slot = this.links[row * LINK + HASH] >>> this.shift;
    while (slots[slot] !== content) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = replacement;
  }
}
