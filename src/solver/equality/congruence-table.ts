import { mix } from "../../checker/kernel/nodes.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { NodeStore } from "./nodes.js";
import { type ENode, NO_NODE } from "./view.js";

const ABSENT = -2 as ENode;

/**
 * One node for each head and list of argument classes, by chained hashing. An equality's sides count in either
 * order. A node must leave the table before the root of any of its arguments changes.
 */
export class CongruenceTable {
  private buckets = new Int32Array(64).fill(NO_NODE);
  /** By node: the next in its bucket, or `ABSENT`. */
  private readonly chain: ENode[] = [];
  private readonly hashes: number[] = [];

  constructor(
    private readonly nodes: NodeStore,
    private readonly roots: readonly ENode[],
  ) {}

  /** Makes room for one more node. */
  grow(): void {
    this.chain.push(ABSENT);
    this.hashes.push(0);
    if (this.chain.length <= this.buckets.length) return;
    this.buckets = new Int32Array(4 * this.buckets.length).fill(NO_NODE);
    for (let node = 0 as ENode; node < this.chain.length; node++) if (this.has(node)) this.link(node);
  }

  has(node: ENode): boolean {
    return this.chain[node] !== ABSENT;
  }

  /** Returns the node that is congruent to `node`. If there is none, that is `node`, which is then stored. */
  insert(node: ENode): ENode {
    const { ops, args, firstArgs } = this.nodes;
    const from = firstArgs[node];
    const count = firstArgs[node + 1] - from;
    const hash = this.hash(ops[node], args, from, count);
    const twin = this.search(hash, ops[node], args, from, count);
    if (twin !== NO_NODE) return twin;
    this.hashes[node] = hash;
    this.link(node);
    return node;
  }

  remove(node: ENode): void {
    const { buckets, chain } = this;
    const bucket = this.hashes[node] & (buckets.length - 1);
    let before = buckets[bucket];
    if (before === node) buckets[bucket] = chain[node];
    else {
      while (chain[before] !== node) before = chain[before];
      chain[before] = chain[node];
    }
    chain[node] = ABSENT;
  }

  lookup(op: Op, args: readonly ENode[]): ENode {
    return this.search(this.hash(op, args, 0, args.length), op, args, 0, args.length);
  }

  private link(node: ENode): void {
    const bucket = this.hashes[node] & (this.buckets.length - 1);
    this.chain[node] = this.buckets[bucket] as ENode;
    this.buckets[bucket] = node;
  }

  /** Thirty bits, so that it is stored as a small integer. */
  private hash(op: Op, args: readonly ENode[], from: number, count: number): number {
    const { roots } = this;
    if (op === Op.Eq) return (mix(op, roots[args[from]]) + mix(op, roots[args[from + 1]])) & 0x3fffffff;
    let hash = mix(0, op);
    for (let i = from; i < from + count; i++) hash = mix(hash, roots[args[i]]);
    return hash & 0x3fffffff;
  }

  private search(hash: number, op: Op, given: readonly ENode[], from: number, count: number): ENode {
    const { roots, chain, hashes } = this;
    const { ops, args, firstArgs } = this.nodes;
    for (let node = this.buckets[hash & (this.buckets.length - 1)] as ENode; node >= 0; node = chain[node]) {
      if (hashes[node] !== hash || ops[node] !== op) continue;
      const first = firstArgs[node];
      let same = 0;
      while (same < count && roots[args[first + same]] === roots[given[from + same]]) same++;
      if (same === count) return node;
      if (op !== Op.Eq || roots[args[first]] !== roots[given[from + 1]]) continue;
      if (roots[args[first + 1]] === roots[given[from]]) return node;
    }
    return NO_NODE;
  }
}
