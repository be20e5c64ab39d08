import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { ENode } from "./view.js";

/** What never changes about the nodes of an E-graph. */
export class NodeStore {
  readonly terms: Term[] = [];
  readonly ops: Op[] = [];
  readonly generations: number[] = [];
  /** Node n's arguments are `args[firstArgs[n] .. firstArgs[n + 1]]`. */
  readonly firstArgs: number[] = [0];
  readonly args: ENode[] = [];
  readonly byTerm = new Map<Term, ENode>();

  add(term: Term, op: Op, args: readonly ENode[], generation: number): ENode {
    const node = (this.terms.push(term) - 1) as ENode;
    this.ops.push(op);
    this.generations.push(generation);
    for (let i = 0; i < args.length; i++) this.args.push(args[i]);
    this.firstArgs.push(this.args.length);
    this.byTerm.set(term, node);
    return node;
  }

  arity(node: ENode): number {
    return this.firstArgs[node + 1] - this.firstArgs[node];
  }

  arg(node: ENode, index: number): ENode {
    return this.args[this.firstArgs[node] + index];
  }

  isEquation(node: ENode): boolean {
    return this.ops[node] === Op.Eq;
  }
}
