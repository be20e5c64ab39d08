import { Op } from "../../checker/kernel/symbols.js";
import { invariant } from "../debug.js";
import type { EGraph } from "./graph.js";
import { type ENode, NO_NODE, TRUE_NODE } from "./view.js";

/** Throws unless the graph is a congruence closure whose forest can explain it. No merge may be queued. */
export function checkGraph(graph: EGraph): void {
  const parents = new Map<ENode, Set<ENode>>();
  for (const node of graph.active)
    if (graph.root(node) === node) parents.set(node, new Set(graph.parents(node)));
  let trees = 0;
  for (const node of graph.active) {
    const root = graph.root(node);
    const isInClass = (other: ENode): boolean => other === NO_NODE || graph.root(other) === root;
    invariant(parents.has(root), "a root is active, and its own root");
    invariant(isInClass(graph.value(root)), "a class holds its value");
    invariant(isInClass(graph.arithmeticMember(root)), "a class holds its arithmetic member");
    invariant(isInClass(graph.forest.target(node)), "an edge of the proof forest stays in its class");
    if (graph.forest.target(node) === NO_NODE) trees++;
    if (graph.arity(node) === 0) continue;

    const args = Array.from({ length: graph.arity(node) }, (_, i) => graph.root(graph.arg(node, i)));
    const twin = graph.lookup(graph.op(node), args);
    invariant(twin !== NO_NODE && isInClass(twin), "congruent nodes are in one class");
    for (const arg of args) invariant(!!parents.get(arg)?.has(twin), "a class lists its parents");
    if (graph.op(node) === Op.Eq && args[0] === args[1])
      invariant(isInClass(TRUE_NODE), "an equality between equal sides is true");
  }
  invariant(trees === parents.size, "each class is one tree of the proof forest");
}
