import type { Term } from "../../checker/kernel/terms.js";
import { addTo } from "../multimap.js";

/** A true atom of an order, and what its arguments stand for. */
export interface Edge<Node> {
  readonly atom: Term;
  readonly from: Node;
  readonly to: Node;
}

/** Shortest paths, found from each start on demand. */
export class Paths<Node> {
  private readonly leaving = new Map<Node, Edge<Node>[]>();
  private readonly trees = new Map<Node, Map<Node, Edge<Node> | undefined>>();

  constructor(
    edges: readonly Edge<Node>[],
    private readonly poll?: () => void,
  ) {
    for (const edge of edges) addTo(this.leaving, edge.from, edge);
  }

  /** Every node leads to itself. */
  leads(from: Node, to: Node): boolean {
    return this.tree(from).has(to);
  }

  /** How many nodes `from` leads to. */
  reach(from: Node): number {
    return this.tree(from).size;
  }

  /** The atoms along the way. */
  between(from: Node, to: Node): Term[] {
    const atoms: Term[] = [];
    for (let edge; (edge = this.tree(from).get(to)); to = edge.from) atoms.push(edge.atom);
    return atoms.reverse();
  }

  private tree(start: Node): Map<Node, Edge<Node> | undefined> {
    let tree = this.trees.get(start);
    if (tree) return tree;
    this.trees.set(start, (tree = new Map([[start, undefined]])));
    for (const node of tree.keys()) {
      for (const edge of this.leaving.get(node) ?? []) {
        this.poll?.();
        if (!tree.has(edge.to)) tree.set(edge.to, edge);
      }
    }
    return tree;
  }
}
