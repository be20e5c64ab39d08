// What the solver and a matcher know of each other. Nodes, heads and triggers are small dense integers.

/** The part of an E-graph that matching reads. Its classes must be closed under congruence. */
export interface MatchedGraph {
  /** The representative of a node's class. */
  root(node: number): number;
  /** The node's function symbol, or -1 if it can match nothing. A head fixes the arity and the sorts. */
  head(node: number): number;
  arg(node: number, position: number): number;
}

export interface Application {
  readonly kind: "application";
  readonly head: number;
  readonly args: readonly Pattern[];
}

export type Pattern =
  | Application
  | { readonly kind: "variable"; readonly index: number }
  /** Stands for the class of `node`, which need not be active. */
  | { readonly kind: "ground"; readonly node: number };

/** One pattern or a multi-pattern. Each of the variables 0 to `variableCount` - 1 occurs in it. */
export interface Trigger {
  readonly patterns: readonly Application[];
  readonly variableCount: number;
}

/** The most applications that a trigger may have, counted as a tree. It bounds the matchers' recursion. */
export const MAX_TRIGGER_SIZE = 200;

/**
 * Receives a match. `bindings[i]` is the value of variable i: an argument of a matched node, so not
 * always a root. `tops[k]` is the active node that pattern k matched. Both arrays are reused, and may be
 * longer than needed. The listener may add nodes to the E-graph, but not merge classes or backtrack.
 */
export type MatchListener = (trigger: number, bindings: Int32Array, tops: Int32Array) => void;

/**
 * Finds the substitutions under which every application in a trigger is congruent to an active node.
 * All methods but `add` and `match` only write to a log, so they cost next to nothing. It backtracks with the
 * trail that it was made with.
 */
export interface Matcher {
  /** Registers a trigger for good, and numbers it from 0 up. It matches only while it is enabled. */
  add(trigger: Trigger): number;
  /** Until the current level is popped. Enabling twice is harmless. */
  enable(trigger: number): void;
  /** Lets a node be matched, until the current level is popped. Activating twice is harmless. */
  activate(node: number): void;
  /** Tells of a merge, of active nodes or not, in which `loser` ceased to be a root. */
  merged(loser: number): void;
  /**
   * Reports each match that is not equal, class by class, to one reported before. Popping a level
   * forgets the calls made in it, so a match that still holds afterwards is reported again.
   */
  match(listener: MatchListener): void;
}

export const MATCHER_NAMES = ["auto", "simplify", "subtrigger", "flat", "code-tree", "relational"] as const;
export type MatcherName = (typeof MATCHER_NAMES)[number];
