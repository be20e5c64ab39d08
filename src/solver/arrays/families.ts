import { ARRAY, type Sort, type Sorts } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { EGraphView, ENode } from "../equality/view.js";
import { addTo } from "../multimap.js";

export const isArray = (sorts: Sorts, sort: Sort): boolean =>
  sort !== ARRAY && sorts.info(sort).head === ARRAY;

/** A constant or lambda array: its term says what it holds at every index. */
export const isWhole = (terms: Terms, term: Term): boolean => isWholeSymbol(terms, terms.op(term));

export function isWholeSymbol(terms: Terms, op: Op): boolean {
  const { family, name } = terms.symbols[op];
  return family !== undefined && (name === "array.const" || name === "array.lambda");
}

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

/** The wholes of each family that has different ones: these must agree wherever no store comes between them. */
export function rivalWholes(graph: EGraphView, wholes: readonly ENode[]): ENode[][] {
  if (wholes.length < 2) return [];
  const family = familiesOf(graph);
  const groups = new Map<ENode, ENode[]>();
  for (const whole of wholes.filter((node) => graph.isRepresentative(node)))
    addTo(groups, family(graph.root(whole)), whole);
  return [...groups.values()].filter((group) => group.length > 1);
}

/**
 * The classes whose value follows from that of another class, each with the store that defines it. Such a class
 * holds no other store and none of `wholes`, and nor does any that is made from it, so reads need never go up into it.
 */
export function definitionsIn(graph: EGraphView, wholes: readonly ENode[]): Map<ENode, ENode> {
  const definitions = new Map<ENode, ENode>();
  const baseOf = (store: ENode): ENode => graph.root(graph.arg(store, 0));
  const overdefined = wholes.map((whole) => graph.root(whole));
  for (const store of graph.applications(Op.Store)) {
    if (!graph.isRepresentative(store)) continue;
    if (definitions.has(graph.root(store))) overdefined.push(graph.root(store), baseOf(store));
    else definitions.set(graph.root(store), store);
  }
  const reachedFrom = new Map<ENode, ENode>();
  for (const start of definitions.keys()) {
    let root = start;
    for (; definitions.has(root) && !reachedFrom.has(root); root = baseOf(definitions.get(root)!))
      reachedFrom.set(root, start);
    const isCycle = reachedFrom.get(root) === start;
    if (isCycle) overdefined.push(root);
  }
  for (let root of overdefined)
    for (let store; (store = definitions.get(root)) !== undefined; root = baseOf(store))
      definitions.delete(root);
  return definitions;
}
