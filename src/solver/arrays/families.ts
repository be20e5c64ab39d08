import { ARRAY, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import type { EGraphView, ENode } from "../equality/view.js";

export const isArray = (terms: Terms, sort: Sort): boolean => terms.sorts.info(sort).head === ARRAY;

/**
 * A family is a set of array classes that are linked by stores, and so agree at all but finitely many indices.
 * Returns the function from a class's root to the one root that stands for its family now.
 */
export function familiesOf(graph: EGraphView): (root: ENode) => ENode {
  const links = new Map<ENode, ENode>();
  const head = (root: ENode): ENode => {
    let node = root;
    for (let next; (next = links.get(node)) !== undefined; node = next)
      links.set(node, links.get(next) ?? next);
    return node;
  };
  for (const store of graph.applications(Op.Store)) {
    const [after, before] = [head(graph.root(store)), head(graph.root(graph.arg(store, 0)))];
    if (after !== before) links.set(after, before);
  }
  return head;
}
