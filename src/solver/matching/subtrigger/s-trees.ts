import { grown } from "../buffers.js";

/**
 * A set of equally long sequences of classes, as a hash-consed trie: equal sets are equal numbers. The
 * edges that leave one level form a big-endian Patricia tree instead of the paper's sorted list, so
 * adding a few sequences to a large set costs a logarithm, not the set's width.
 *
 *   edge:    | class        | the rest of the sequences | EDGE         |
 *   branch:  | prefix + bit | classes without the bit   | those with it |
 */
export type STree = number;

export const NOTHING: STree = 0;
/** The set that holds the empty sequence. */
export const UNIT: STree = 1;

const EDGE = -1;
const NODE = 3;

const enum Operation {
  Product,
  Union,
  Difference,
}
const OPERATIONS = 3;
const CACHE_BITS = 12;

const hash = (a: number, b: number, c: number): number =>
  Math.imul(Math.imul(Math.imul(a, 0x85ebca6b) + b, 0xc2b2ae35) + c, 0x9e3779b1);

export class STrees {
  size = 2;
  private nodes = new Int32Array(64 * NODE);
  private slots = new Int32Array(128);
  private shift = 32 - 7;
  /** Memoized results: an operation with its epoch, two operands, the result. A collision overwrites. */
  private readonly cache = new Int32Array(4 << CACHE_BITS);
  private epoch = OPERATIONS;

  isEdge(tree: STree): boolean {
    return this.right(tree) === EDGE;
  }
  key(tree: STree): number {
    return this.nodes[tree * NODE];
  }
  left(tree: STree): STree {
    return this.nodes[tree * NODE + 1];
  }
  right(tree: STree): STree {
    return this.nodes[tree * NODE + 2];
  }

  /** The sequences of `rest`, each with `root` in front. */
  edge(root: number, rest: STree): STree {
    return rest === NOTHING ? NOTHING : this.intern(root, rest, EDGE);
  }

  /** What follows `root` in the sequences that begin with it. */
  follow(tree: STree, root: number): STree {
    while (!this.isEdge(tree)) tree = root < this.key(tree) ? this.left(tree) : this.right(tree);
    return this.key(tree) === root ? this.left(tree) : NOTHING;
  }

  /** Each sequence of `a` followed by each of `b`. */
  product(a: STree, b: STree): STree {
    if (a === NOTHING || b === UNIT) return a;
    if (b === NOTHING || a === UNIT) return b;
    return this.memoized(Operation.Product, a, b);
  }

  union(a: STree, b: STree): STree {
    if (a === b || b === NOTHING) return a;
    return a === NOTHING ? b : this.memoized(Operation.Union, a, b);
  }

  difference(a: STree, b: STree): STree {
    if (a === b || a === NOTHING) return NOTHING;
    return b === NOTHING ? a : this.memoized(Operation.Difference, a, b);
  }

  /** Frees the trees made since `size` had this value. */
  truncate(size: number): void {
    if (this.size > size) this.epoch += OPERATIONS;
    while (this.size > size) this.slots[this.slotOf(--this.size)] = NOTHING;
  }

  private memoized(operation: Operation, a: STree, b: STree): STree {
    const { cache } = this;
    const tag = (this.epoch + operation) | 0;
    const at = 4 * (hash(operation, a, b) >>> (32 - CACHE_BITS));
    if (cache[at] === tag && cache[at + 1] === a && cache[at + 2] === b) return cache[at + 3];
    let result: STree;
    if (operation === Operation.Product) result = this.stack(a, b);
    else result = operation === Operation.Union ? this.merge(a, b) : this.subtract(a, b);
    cache[at] = tag;
    cache[at + 1] = a;
    cache[at + 2] = b;
    return (cache[at + 3] = result);
  }

  private stack(a: STree, b: STree): STree {
    const right = this.isEdge(a) ? EDGE : this.product(this.right(a), b);
    return this.intern(this.key(a), this.product(this.left(a), b), right);
  }

  private merge(a: STree, b: STree): STree {
    if (this.bit(a) < this.bit(b)) return this.merge(b, a);
    const key = this.key(a);
    const other = this.key(b);
    if (key === other && this.bit(a) === this.bit(b)) {
      const right = this.isEdge(a) ? EDGE : this.union(this.right(a), this.right(b));
      return this.intern(key, this.union(this.left(a), this.left(b)), right);
    }
    if (!this.spans(a, b)) {
      const bit = 1 << (31 - Math.clz32(key ^ other));
      const fork = (key & -bit) | bit;
      return key < other ? this.intern(fork, a, b) : this.intern(fork, b, a);
    }
    if (other < key) return this.intern(key, this.union(this.left(a), b), this.right(a));
    return this.intern(key, this.left(a), this.union(this.right(a), b));
  }

  private subtract(a: STree, b: STree): STree {
    const key = this.key(a);
    const other = this.key(b);
    if (key === other && this.bit(a) === this.bit(b)) {
      const left = this.difference(this.left(a), this.left(b));
      if (this.isEdge(a)) return this.edge(key, left);
      return this.branch(key, left, this.difference(this.right(a), this.right(b)));
    }
    if (this.spans(b, a)) return this.difference(a, key < other ? this.left(b) : this.right(b));
    if (!this.spans(a, b)) return a;
    if (other < key) return this.branch(key, this.difference(this.left(a), b), this.right(a));
    return this.branch(key, this.left(a), this.difference(this.right(a), b));
  }

  /** The bit that a branch tests, and 0 for an edge. */
  private bit(tree: STree): number {
    return this.isEdge(tree) ? 0 : this.key(tree) & -this.key(tree);
  }

  /** Whether all of `inner` belongs on one side of the branch `outer`. */
  private spans(outer: STree, inner: STree): boolean {
    const bit = this.bit(outer);
    return bit > this.bit(inner) && (this.key(outer) ^ this.key(inner)) < 2 * bit;
  }

  private branch(key: number, left: STree, right: STree): STree {
    if (left === NOTHING) return right;
    return right === NOTHING ? left : this.intern(key, left, right);
  }

  private intern(key: number, left: STree, right: STree): STree {
    if (2 * this.size >= this.slots.length) this.grow();
    const slot = this.probe(key, left, right);
    if (this.slots[slot] !== NOTHING) return this.slots[slot];
    const at = this.size * NODE;
    this.nodes[at] = key;
    this.nodes[at + 1] = left;
    this.nodes[at + 2] = right;
    return (this.slots[slot] = this.size++);
  }

  /** The slot that holds the node, or else the free one where it belongs. */
  private probe(key: number, left: STree, right: STree): number {
    const { slots } = this;
    for (let slot = hash(key, left, right) >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const tree = slots[slot];
      if (tree === NOTHING) return slot;
      if (this.key(tree) === key && this.left(tree) === left && this.right(tree) === right) return slot;
    }
  }

  private slotOf(tree: STree): number {
    return this.probe(this.key(tree), this.left(tree), this.right(tree));
  }

  private grow(): void {
    this.nodes = grown(this.nodes, this.nodes.length);
    this.slots = new Int32Array(2 * this.slots.length);
    this.shift--;
    for (let tree = UNIT + 1; tree < this.size; tree++) this.slots[this.slotOf(tree)] = tree;
  }
}
