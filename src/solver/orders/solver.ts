import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { ORDERS } from "../../checker/theories/definitions.js";
import { type ENode, FALSE_NODE, TRUE_NODE } from "../equality/view.js";
import { LemmaCache } from "../lemmas.js";
import { addTo } from "../multimap.js";
import type { Core, TheorySolver } from "../theory.js";
import { type Edge, Paths } from "./paths.js";

/** Which of z3's orders a symbol is, if any. */
export function orderKind(terms: Terms, op: Op): string | undefined {
  const { name, written } = terms.symbols[op];
  return written?.builtIn && ORDERS.includes(name) ? name : undefined;
}

/** The directions in which an order must not branch: false for what lies below a value, true for above. */
export const unbranched = (kind: string): boolean[] =>
  kind === "tree-order" ? [false] : kind === "piecewise-linear-order" ? [false, true] : [];

/**
 * z3's special relations. At a full assignment it takes the true atoms of each as a graph, and adds the instances of
 * the laws that the paths in that graph violate.
 */
export class OrderSolver implements TheorySolver {
  private readonly relations = new Set<Op>();
  private readonly lemmas: LemmaCache;
  private progress = false;

  constructor(private readonly core: Core) {
    this.lemmas = new LemmaCache(core);
  }

  claim(atom: Term): boolean {
    const { terms } = this.core;
    if (orderKind(terms, terms.op(atom))) this.relations.add(terms.op(atom));
    return false;
  }

  finalCheck(): boolean {
    this.progress = false;
    for (const relation of this.relations) this.check(relation);
    return this.progress;
  }

  statistics(): Record<string, number> {
    return { orderLaws: this.lemmas.size };
  }

  private check(relation: Op): void {
    const { graph, terms } = this.core;
    const kind = orderKind(terms, relation)!;
    const atoms = graph.applications(relation).filter((node) => graph.isRepresentative(node));
    const having = (value: ENode): Edge<ENode>[] =>
      atoms
        .filter((node) => graph.value(graph.root(node)) === value)
        .map((node) => ({
          atom: graph.term(node),
          from: graph.root(graph.arg(node, 0)),
          to: graph.root(graph.arg(node, 1)),
        }));
    const edges = having(TRUE_NODE).filter(({ from, to }) => from !== to);
    const paths = new Paths(edges, () => this.core.poll());
    for (const { atom, from, to } of having(FALSE_NODE)) {
      const [x, y] = terms.args(atom);
      if (from === to) this.law("reflexive", relation, [x], (r) => r(x, x));
      else if (paths.leads(from, to)) this.chain(paths.between(from, to));
      else if (kind === "linear-order")
        this.law("total", relation, [x, y], (r) => terms.make(Op.Or, r(x, y), r(y, x)));
    }
    for (const { atom, from, to } of edges) {
      if (this.progress || !paths.leads(to, from)) continue;
      const [x, y] = terms.args(atom);
      this.chain(paths.between(to, from));
      this.law("antisymmetric", relation, [x, y], (r) =>
        this.implies(r(x, y), r(y, x), terms.make(Op.Eq, x, y)),
      );
    }
    for (const isAbove of this.progress ? [] : unbranched(kind)) this.mendBranches(edges, paths, isAbove);
  }

  /** If the direct neighbours on one side of each class are comparable, then so is all that lies on that side. */
  private mendBranches(edges: readonly Edge<ENode>[], paths: Paths<ENode>, isAbove: boolean): void {
    const { terms } = this.core;
    const [near, far] = isAbove ? (["from", "to"] as const) : (["to", "from"] as const);
    const earlier = new Map<ENode, Edge<ENode>[]>();
    for (const edge of edges) {
      const isApart = (other: Edge<ENode>): boolean =>
        !paths.leads(edge[far], other[far]) && !paths.leads(other[far], edge[far]);
      const rival = earlier.get(edge[near])?.find(isApart);
      addTo(earlier, edge[near], edge);
      if (!rival) continue;
      const [x, y] = [edge, rival].map(({ atom }) => terms.arg(atom, Number(isAbove)));
      const z = terms.arg(edge.atom, Number(!isAbove));
      const formula = (r: Relate): Term =>
        this.implies(r(x, z), r(y, z), terms.make(Op.Or, r(x, y), r(y, x)));
      this.law("branch", terms.op(edge.atom), [x, y, z], formula, isAbove);
    }
  }

  /** Relates the start of a path to each class on it. */
  private chain(path: readonly Term[]): void {
    const { terms } = this.core;
    const x = terms.arg(path[0], 0);
    for (const atom of path.slice(1)) {
      const [y, z] = terms.args(atom);
      this.law("transitive", terms.op(atom), [x, y, z], (r) => this.implies(r(x, y), r(y, z), r(x, z)));
    }
  }

  private implies(first: Term, second: Term, conclusion: Term): Term {
    const { terms } = this.core;
    return terms.make(Op.Implies, terms.make(Op.And, first, second), conclusion);
  }

  private law(
    name: string,
    relation: Op,
    args: Term[],
    formula: (r: Relate) => Term,
    isConverse = false,
  ): void {
    const { terms } = this.core;
    const relate: Relate = (x, y) => (isConverse ? terms.make(relation, y, x) : terms.make(relation, x, y));
    const sort = terms.sort(args[0]);
    const lambda = terms.lambda(
      sort,
      terms.lambda(sort, relate(terms.variable(1, sort), terms.variable(0, sort))),
    );
    if (this.lemmas.axiom(formula(relate), `order.${name}`, lambda, ...args)) this.progress = true;
  }
}

type Relate = (x: Term, y: Term) => Term;
