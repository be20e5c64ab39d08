import { IntStack } from "../sat/buffers.js";
import type { NodeStore } from "./nodes.js";
import { type ENode, NO_NODE, TRUE_NODE } from "./view.js";

/** Why two nodes were merged: a true literal, or one of the negative codes below. */
export type MergeCause = number;
/** They have the same head and equal arguments. */
export const CONGRUENT: MergeCause = -1;
/** They are equalities, and the left side of each equals the right side of the other. */
export const CROSSED: MergeCause = -2;
/** One is `TRUE_NODE`, and the other an equality between equal sides. */
export const EQUAL_SIDES: MergeCause = -3;

/** The edges that an explanation used, as triples (node, the next node toward its tree's root, cause). */
export type Edges = readonly number[];

/**
 * One edge for each merge, so that exactly one path joins any two equal nodes. From Nieuwenhuis and Oliveras,
 * "Proof-producing congruence closure".
 */
export class ProofForest {
  private readonly targets: ENode[] = [];
  private readonly causes: MergeCause[] = [];
  /** By node: the last search for a common ancestor that passed it, and the last explanation that took its edge. */
  private readonly visits: number[] = [];
  private readonly uses: number[] = [];
  private visit = 0;
  private use = 0;
  private readonly pairs = new IntStack<ENode>();

  constructor(private readonly nodes: NodeStore) {}

  /** Makes room for one more node. */
  grow(): void {
    this.targets.push(NO_NODE);
    this.causes.push(0);
    this.visits.push(0);
    this.uses.push(0);
  }

  /** The next node toward the root of its tree, or `NO_NODE` at the root. */
  target(node: ENode): ENode {
    return this.targets[node];
  }

  /** Makes `from` the root of its tree, and hangs it under `to`. */
  link(from: ENode, to: ENode, cause: MergeCause): void {
    const { targets, causes } = this;
    while (from !== NO_NODE) {
      const next = targets[from];
      const nextCause = causes[from];
      targets[from] = to;
      causes[from] = cause;
      to = from;
      from = next;
      cause = nextCause;
    }
  }

  /** Removes an edge, whichever way it points by now. */
  unlink(a: ENode, b: ENode): void {
    this.targets[this.targets[a] === b ? a : b] = NO_NODE;
  }

  /** The edges that make `ends[0]` equal to `ends[1]`, `ends[2]` to `ends[3]`, and so on. */
  explain(ends: readonly ENode[]): Edges {
    const { pairs } = this;
    const edges: number[] = [];
    this.use++;
    for (const end of ends) pairs.push(end);
    while (pairs.size > 0) {
      const a = pairs.pop();
      const b = pairs.pop();
      if (a === b) continue;
      const ancestor = this.commonAncestor(a, b);
      this.climb(a, ancestor, edges);
      this.climb(b, ancestor, edges);
    }
    return edges;
  }

  /** Climbs from both nodes in turn, so that the cost is that of the path between them. */
  private commonAncestor(a: ENode, b: ENode): ENode {
    const { targets, visits } = this;
    const visit = ++this.visit;
    for (;;) {
      if (a !== NO_NODE) {
        if (visits[a] === visit) return a;
        visits[a] = visit;
        a = targets[a];
      }
      const other = a;
      a = b;
      b = other;
    }
  }

  private climb(from: ENode, ancestor: ENode, edges: number[]): void {
    const { targets, uses, nodes, pairs } = this;
    for (let node = from; node !== ancestor; node = targets[node]) {
      if (uses[node] === this.use) continue;
      uses[node] = this.use;
      const target = targets[node];
      const cause = this.causes[node];
      edges.push(node, target, cause);
      if (cause >= 0) continue;
      if (cause === EQUAL_SIDES) {
        const equation = node === TRUE_NODE ? target : node;
        pairs.push(nodes.arg(equation, 0));
        pairs.push(nodes.arg(equation, 1));
      } else {
        for (let i = nodes.arity(node) - 1; i >= 0; i--) {
          pairs.push(nodes.arg(node, i));
          pairs.push(nodes.arg(target, cause === CROSSED ? 1 - i : i));
        }
      }
    }
  }
}
