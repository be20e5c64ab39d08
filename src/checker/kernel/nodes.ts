import type { Budget } from "./budget.js";
import { HashIndex } from "./hash-index.js";
import { PROOF, type Sort } from "./sorts.js";
import { isLeaf, Op } from "./symbols.js";

/** A handle to a node. Equal terms are equal handles, and an argument is less than its parent. 0 is no term. */
export type Term = number & { readonly brand?: "term" };

/** A term, or the theorem `~formula`. Being negative, a theorem is never part of a term. */
export type Value = number & { readonly brand?: "term" };

/** Calls `visit` on every value that must survive a collection, and stores what it returns. */
export type Roots = (visit: (value: Value) => Value) => void;

/**
 * A saved store has no table, since each process hashes in its own way. It lists the terms to enter in one: all but
 * those with a pattern variable in them, which only the loader of rules can make.
 */
export interface Saved {
  readonly findable: readonly Term[];
}

// Node n is the four words at nodes[4n]. Its items, which are arguments or a leaf's numbers,
// run from its FIRST to the next node's FIRST in `items`.
const OP = 0;
const SORT = 1;
const REACH = 2; // how many binders it takes to close the term
const FIRST = 3;

/** The hash-consed storage of terms. It checks no sorts: `Terms` does. */
export class Nodes extends HashIndex {
  /** How many nodes were ever made. */
  made = 0;
  private nodes: Int32Array;
  private items: Int32Array;

  constructor(budget: Budget, base?: Nodes) {
    super(budget, base?.table.length ?? 4096);
    this.nodes = budget.words(Math.max(8192, (base?.nodes.length ?? 0) + 8));
    this.items = budget.words(Math.max(4096, base?.items.length ?? 0));
    if (!base) return;
    this.size = base.size;
    this.nodes.set(base.nodes);
    this.items.set(base.items);
    if (base instanceof Nodes) this.table.set(base.table);
    else for (const term of (base as Saved).findable) this.table[this.probe(term, 0)] = term;
  }

  op(term: Term): Op {
    return this.nodes[4 * term + OP];
  }

  sort(value: Value): Sort {
    return value < 0 ? PROOF : this.nodes[4 * value + SORT];
  }

  /** One more than the greatest de Bruijn index that is free in `term`. */
  reach(term: Term): number {
    return this.nodes[4 * term + REACH];
  }

  isClosed(term: Term): boolean {
    return this.reach(term) === 0;
  }

  arity(term: Term): number {
    return isLeaf(this.op(term)) ? 0 : this.length(term);
  }

  arg(term: Term, position: number): Term {
    return this.items[this.nodes[4 * term + FIRST] + position];
  }

  args(term: Term): Term[] {
    const args: Term[] = [];
    for (let i = 0, arity = this.arity(term); i < arity; i++) args.push(this.arg(term, i));
    return args;
  }

  /** Words in use, garbage included. */
  get words(): number {
    return 4 * this.size + this.nodes[4 * this.size + FIRST];
  }

  /** Bytes allocated. The store never shrinks, so this is also its peak. */
  get bytes(): number {
    return 4 * (this.nodes.length + this.items.length + this.table.length);
  }

  protected length(term: Term): number {
    return this.nodes[4 * term + 4 + FIRST] - this.nodes[4 * term + FIRST];
  }

  /** The one node with this head, this sort and the items `source[from .. from + count]`. */
  intern(op: Op, sort: Sort, source: Int32Array, from: number, count: number): Term {
    const { table, nodes, items } = this;
    const mask = table.length - 1;
    for (let slot = hash(op, sort, source, from, count) & mask; ; slot = (slot + 1) & mask) {
      const term = table[slot];
      if (term === 0) return this.append(slot, op, sort, source, from, count);
      const first = nodes[4 * term + FIRST];
      if (nodes[4 * term + OP] !== op || nodes[4 * term + SORT] !== sort) continue;
      if (nodes[4 * term + 4 + FIRST] - first !== count) continue;
      let same = 0;
      while (same < count && items[first + same] === source[from + same]) same++;
      if (same === count) return term;
    }
  }

  private append(slot: number, op: Op, sort: Sort, source: Int32Array, from: number, count: number): Term {
    const term = this.size;
    const first = this.nodes[4 * term + FIRST];
    if (4 * term + 8 > this.nodes.length) this.nodes = this.budget.grown(this.nodes, 4 * term + 8);
    if (first + count > this.items.length) this.items = this.budget.grown(this.items, first + count);
    const { nodes, items } = this;
    let reach = op === Op.Variable ? source[from] + 1 : 0;
    for (let i = 0; i < count; i++) {
      const item = (items[first + i] = source[from + i]);
      if (!isLeaf(op) && nodes[4 * item + REACH] > reach) reach = nodes[4 * item + REACH];
    }
    nodes[4 * term + OP] = op;
    nodes[4 * term + SORT] = sort;
    nodes[4 * term + REACH] = op === Op.Lambda && reach > 0 ? reach - 1 : reach;
    nodes[4 * term + 4 + FIRST] = first + count;
    this.made++;
    return this.add(slot);
  }

  protected hashOf(term: Term): number {
    return hash(this.op(term), this.sort(term), this.items, this.nodes[4 * term + FIRST], this.length(term));
  }

  /**
   * Frees every node from `floor` up that no root reaches, and slides the others down in order.
   * Afterwards, only handles below `floor` and those that `roots` stored mean anything.
   */
  collect(floor: Term, roots: Roots): void {
    const { nodes, items } = this;
    // The table is rebuilt anyway, so meanwhile it holds each node's mark, and then its new handle.
    const moved = this.table.fill(0);
    roots((value) => {
      moved[value < 0 ? ~value : value] = 1;
      return value;
    });
    for (let term = this.size - 1; term >= floor; term--) {
      if (moved[term] !== 0) for (let i = this.arity(term); i-- > 0;) moved[this.arg(term, i)] = 1;
    }

    const forward = (term: Term): Term => (term < floor ? term : moved[term]);
    let next = floor;
    let free = nodes[4 * floor + FIRST];
    for (let term = floor; term < this.size; term++) {
      if (moved[term] === 0) continue;
      const op = this.op(term);
      const first = nodes[4 * term + FIRST];
      const count = this.length(term);
      nodes[4 * next + OP] = op;
      nodes[4 * next + SORT] = nodes[4 * term + SORT];
      nodes[4 * next + REACH] = nodes[4 * term + REACH];
      nodes[4 * next + FIRST] = free;
      for (let i = first; i < first + count; i++) items[free++] = isLeaf(op) ? items[i] : forward(items[i]);
      moved[term] = next++;
    }
    nodes[4 * next + FIRST] = free;
    this.size = next;
    roots((value) => (value < 0 ? ~forward(~value) : forward(value)));
    this.rehash();
  }
}

/** Starts every hash, so that no input can be made to collide. No handle or verdict depends on it. */
export const SEED = (Math.random() * 2 ** 30) | 0;

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hash(op: Op, sort: Sort, source: Int32Array, from: number, count: number): number {
  let result = mix(SEED ^ (sort << 20), op);
  for (let i = from; i < from + count; i++) result = mix(result, source[i]);
  return result;
}
