import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";

/** A term's place in the E-graph. Nodes are dense from 0, and a term keeps its node for the whole run. */
export type ENode = number & { readonly brand: "node" };

export const NO_NODE = -1 as ENode;
export const TRUE_NODE = 0 as ENode;
export const FALSE_NODE = 1 as ENode;

/**
 * The E-graph, read only. It holds the active terms and no others: a node enters (after its arguments) when
 * the search comes to depend on it, and leaves when the search backtracks past that point.
 *
 * Applications, equalities and arithmetic operators have arguments. An `ite`, and a formula that is some
 * function's argument, are leaves. The sums directly under a comparison get no nodes, but their leaves do.
 * A predicate or an equality that has a truth value is in the class of `TRUE_NODE` or `FALSE_NODE`.
 */
export interface EGraphView {
  /** One more than the greatest node, active or not. */
  readonly nodeCount: number;
  /** The active nodes, in the order in which they entered. */
  readonly active: readonly ENode[];
  /** The node of a term that is active now, or `NO_NODE`. */
  find(term: Term): ENode;
  isActive(node: ENode): boolean;
  term(node: ENode): Term;
  op(node: ENode): Op;
  arity(node: ENode): number;
  arg(node: ENode, index: number): ENode;
  root(node: ENode): ENode;

  /** The active nodes that have a member of the class as an argument, up to congruence. May hold repeats. */
  parents(root: ENode): readonly ENode[];
  /** The active nodes with this head and at least one argument, oldest first. */
  applications(op: Op): readonly ENode[];
  /** Of each set of congruent nodes, exactly one is the representative. */
  isRepresentative(node: ENode): boolean;
  /** An active node congruent to `op(args)`, or `NO_NODE`. */
  lookup(op: Op, args: ArrayLike<ENode>): ENode;
  /** The numeral, constructor without fields, `TRUE_NODE` or `FALSE_NODE` in the class, or `NO_NODE`. */
  value(root: ENode): ENode;
  /**
   * A member of the class that arithmetic sees (a numeral, an arithmetic operation, or an operand of one or of
   * a comparison), or `NO_NODE`. All such members of a class have been reported to `TheorySolver.equal`.
   */
  arithmeticMember(root: ENode): ENode;
  /** Whether the classes are known to differ: by their values, a false equality or a true `distinct`. */
  areDistinct(a: ENode, b: ENode): boolean;
  /** Whether a member of the class is an argument of a true `distinct` that was not turned into disequalities. */
  inDistinct(root: ENode): boolean;
  /** The generation of the atom that first brought the node in. */
  generation(node: ENode): number;
}

/** Hears of changes as they happen. It must not change the graph, but may queue lemmas. */
export interface EGraphListener {
  /** `node` has entered, in a class of its own. It does so again after each backtrack that removed it. */
  added?(node: ENode): void;
  /** The class of root `absorbed` is about to join that of root `kept`. */
  merging?(kept: ENode, absorbed: ENode): void;
}
