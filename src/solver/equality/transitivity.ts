import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { addTo } from "../multimap.js";
import type { Justification } from "../proof/builder.js";
import { type Literal, NO_LITERAL } from "../sat/literal.js";
import type { Core } from "../theory.js";
import type { Edges } from "./forest.js";
import { type ENode, FALSE_NODE } from "./view.js";

/**
 * Dynamic transitivity lemmas, a case of the dynamic Ackermannization of Dutertre and de Moura, "The Yices SMT solver".
 * A chain of n diamonds has 2^n paths, and so as many conflicts, unless clauses can speak of
 * the equality between the two tips of a diamond. So where conflicts keep passing through a node that few equalities
 * mention, a lemma equates its two neighbours, and later conflicts cite that equality instead.
 */
export class TransitivityLemmas {
  /** By node: how many equalities it is a side of. */
  private readonly degrees: number[] = [];
  private readonly detours = new Map<string, { count: number; literal: Literal }>();

  constructor(private readonly core: Core) {}

  /** Call it for each new node. */
  count(node: ENode): void {
    const { graph } = this.core;
    while (this.degrees.length <= node) this.degrees.push(0);
    if (graph.op(node) === Op.Eq) for (const side of [0, 1]) this.degrees[graph.arg(node, side)]++;
  }

  /** The edges of a conflict between `true` and `false`, with detours cut out where a lemma allows. */
  shorten(edges: Edges): Edges {
    if (edges.length < 3 * heuristics.equality.detourEdges) return edges;
    const junctions = this.junctions(edges);
    if (junctions.size === 0) return edges;
    const shorter = edges.slice();
    const isTouched = new Set<number>();
    for (const [middle, at] of junctions) {
      if (at.length !== 2 || isTouched.has(at[0]) || isTouched.has(at[1])) continue;
      // The edge that leads up to the middle comes first.
      const [first, second] = edges[at[0]] === middle ? [at[1], at[0]] : at;
      const from = edges[first] as ENode;
      const to = edges[edges[second] === middle ? second + 1 : second] as ENode;
      const literal = this.bypass([from, middle, to], [edges[first + 2], edges[second + 2]] as Literal[]);
      if (literal === NO_LITERAL) continue;
      isTouched.add(first).add(second);
      [shorter[first + 1], shorter[first + 2], shorter[second]] = [to, literal, -1];
    }
    return shorter.filter((_, at) => shorter[at - (at % 3)] >= 0);
  }

  /** For each node that might be bypassed, where the edges that meet it are. */
  private junctions(edges: Edges): Map<ENode, number[]> {
    const { graph } = this.core;
    const junctions = new Map<ENode, number[]>();
    for (let at = 0; at < edges.length; at += 3) {
      if (edges[at + 2] < 0 || edges[at] <= FALSE_NODE || edges[at + 1] <= FALSE_NODE) continue;
      for (let end = at; end < at + 2; end++) {
        const node = edges[end] as ENode;
        if (this.degrees[node] > heuristics.equality.detourDegree) continue;
        addTo(junctions, node, at);
      }
    }
    for (let at = 0; at < edges.length && junctions.size > 0; at += 3) {
      if (edges[at + 2] >= 0) continue;
      for (const node of [edges[at], edges[at + 1]] as ENode[]) {
        junctions.delete(node);
        for (let i = 0; i < graph.arity(node); i++) junctions.delete(graph.arg(node, i));
      }
    }
    return junctions;
  }

  /** A true literal that equates the ends of a detour, or `NO_LITERAL`. */
  private bypass([from, middle, to]: ENode[], premises: Literal[]): Literal {
    const { core, degrees } = this;
    if (degrees[middle] >= Math.max(degrees[from], degrees[to])) return NO_LITERAL;
    const key = `${Math.min(...premises)} ${Math.max(...premises)}`;
    let detour = this.detours.get(key);
    if (!detour) this.detours.set(key, (detour = { count: 0, literal: NO_LITERAL }));
    if (++detour.count < heuristics.equality.detourConflicts) return NO_LITERAL;
    if (detour.count > heuristics.equality.detourConflicts)
      return core.value(detour.literal) > 0 ? detour.literal : NO_LITERAL;
    const equation = (a: ENode, b: ENode): Term =>
      core.terms.make(Op.Eq, core.graph.term(a), core.graph.term(b));
    const justify: Justification = (proof) =>
      proof.rule("eq_trans", proof.fact(equation(from, middle)), proof.fact(equation(middle, to)));
    core.lemma(premises, equation(from, to), justify, { scoped: true });
    detour.literal = core.literal(equation(from, to));
    return NO_LITERAL;
  }
}
