import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { type ENode, FALSE_NODE, TRUE_NODE } from "../equality/view.js";
import { addTo } from "../multimap.js";
import type { Core } from "../theory.js";

/** The classes of the E-graph at one moment, by sort. A class is given by its oldest member of least generation. */
export class Domains {
  private readonly bySort = new Map<Sort, ENode[]>([[BOOL, [TRUE_NODE, FALSE_NODE]]]);

  constructor({ graph, terms }: Core) {
    const seen = new Uint8Array(graph.nodeCount);
    const nodes = graph.active.toSorted((a, b) => graph.generation(a) - graph.generation(b) || a - b);
    for (const node of nodes) {
      const sort = terms.sort(graph.term(node));
      if (sort === BOOL || seen[graph.root(node)]) continue;
      seen[graph.root(node)] = 1;
      addTo(this.bySort, sort, node);
    }
  }

  /** By generation, and then by age. */
  of(sort: Sort): readonly ENode[] {
    return this.bySort.get(sort) ?? [];
  }
}
