import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import type { EGraphView, ENode } from "../solver/equality/view.js";
import { addTo } from "../solver/multimap.js";

export interface Miss {
  readonly reason: string;
  readonly part?: Term;
}

/** Candidates to try for one question, before giving up on it. */
const EFFORT = 20_000;

/** Says why a trigger did not fire, judging by every term that the search has met and the equalities that it ended with. */
export class Misses {
  private readonly byHead = new Map<Op, ENode[]>();
  private readonly byTerm = new Map<Term, ENode>();
  private readonly classes = new Map<ENode, ENode[]>();
  private effort = 0;

  constructor(
    private readonly terms: Terms,
    private readonly graph: EGraphView,
  ) {
    for (let node = 0 as ENode; node < graph.nodeCount; node++) {
      this.byTerm.set(graph.term(node), node);
      if (graph.arity(node) === 0) continue;
      addTo(this.byHead, graph.op(node), node);
      addTo(this.classes, graph.root(node), node);
    }
  }

  of(patterns: readonly Term[]): Miss {
    const { terms } = this;
    const parts = new Set(patterns);
    for (const part of parts) for (const arg of terms.args(part)) if (this.isCompound(arg)) parts.add(arg);
    // Arguments have smaller handles, so the first part to fail is an innermost one.
    const inward = [...parts].sort((a, b) => a - b);
    const headless = inward.find((part) => !this.byHead.has(terms.op(part)));
    if (headless) return { reason: "no term has the head symbol of", part: headless };
    const unmatched = inward.find((part) => !this.canMatch([part]));
    if (unmatched) return { reason: "no term matches", part: unmatched };
    if (!this.canMatch(patterns)) return { reason: "each pattern has a match, but not with the same values" };
    return {
      reason: "it has a match, but on another branch, or the instance was already true or too costly",
    };
  }

  private isCompound(term: Term): boolean {
    return !this.terms.isClosed(term) && this.terms.op(term) !== Op.Variable;
  }

  /** True also when it cannot tell. */
  private canMatch(patterns: readonly Term[]): boolean {
    this.effort = EFFORT;
    return this.solve(
      patterns.map((pattern) => [pattern, undefined]),
      new Map(),
    );
  }

  /** Each goal is a pattern and the class that it must match in, if any. Recursive, as triggers are small. */
  private solve(goals: [Term, ENode | undefined][], bindings: Map<Term, ENode | undefined>): boolean {
    if (goals.length === 0) return true;
    const { terms, graph } = this;
    const [[pattern, root], ...rest] = goals;
    if (terms.isClosed(pattern)) {
      const node = this.byTerm.get(pattern);
      return (
        node !== undefined && (root ?? graph.root(node)) === graph.root(node) && this.solve(rest, bindings)
      );
    }
    if (terms.op(pattern) === Op.Variable) {
      return (
        (bindings.get(pattern) ?? root) === root && this.solve(rest, new Map(bindings).set(pattern, root))
      );
    }
    const candidates = root === undefined ? this.byHead.get(terms.op(pattern)) : this.classes.get(root);
    return (candidates ?? []).some((node) => {
      if (--this.effort < 0) return true;
      if (graph.op(node) !== terms.op(pattern)) return false;
      const args = terms.args(pattern).map((arg, i): [Term, ENode] => [arg, graph.root(graph.arg(node, i))]);
      return this.solve([...args, ...rest], bindings);
    });
  }
}
