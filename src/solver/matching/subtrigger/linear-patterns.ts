import { EMPTY, grown } from "../buffers.js";
import type { TermDatabase } from "../database.js";
import type { ModTime } from "../mod-time.js";
import type { Atom, ConjunctiveQuery } from "../query.js";
import { ARGS, CLASS, DEAD, type Index, NONE, type Relation, STATE } from "../relation.js";
import { NOTHING, type STree, type STrees, UNIT } from "./s-trees.js";

/** A subtrigger with its variables' names left out, so that all triggers that have it share its results. */
export class LinearPattern {
  readonly members: Index;
  /** For a class, at its newest row: the tree of its matches, and the round that computed it. */
  memo = EMPTY;

  /** A variable among `args` is undefined. */
  constructor(
    readonly id: number,
    readonly relation: Relation,
    readonly ground: boolean,
    readonly args: readonly (LinearPattern | undefined)[],
  ) {
    this.members = relation.index([CLASS]);
  }
}

/**
 * Matches subtriggers as if they were linear. A match is the sequence of classes at the variables'
 * occurrences, from left to right. A subtrigger's matches in a class are built from those of its
 * children, once for as long as the class's mod-time stands.
 */
export class LinearPatterns {
  private readonly patterns = new Map<string, LinearPattern>();
  private readonly liveRounds = new Set<number>();

  constructor(
    private readonly database: TermDatabase,
    private readonly modTime: ModTime,
    private readonly trees: STrees,
  ) {}

  of(query: ConjunctiveQuery, { relation, ground, args }: Atom): LinearPattern {
    const children = args.map((slot) => {
      const child = query.atomIn(slot);
      return child && this.of(query, child);
    });
    const name = `${relation.id} ${children.map((child) => child?.id)}`;
    if (!this.patterns.has(name))
      this.patterns.set(name, new LinearPattern(this.patterns.size, relation, ground, children));
    return this.patterns.get(name)!;
  }

  undo(round: number): void {
    this.liveRounds.delete(round);
  }

  matchRow({ relation, args }: LinearPattern, row: number): STree {
    const { cells } = relation;
    const base = row * relation.stride;
    this.database.step();
    if (cells[base + STATE] === DEAD) return NOTHING;
    // Most rows fail, so no tree is built before every argument is known to match.
    for (let i = 0; i < args.length; i++) {
      const child = args[i];
      if (child && this.matchClass(child, cells[base + ARGS + i]) === NOTHING) return NOTHING;
    }
    let tree = UNIT;
    for (let i = args.length - 1; i >= 0; i--) {
      const child = args[i];
      const root = cells[base + ARGS + i];
      tree = child ? this.trees.product(this.matchClass(child, root), tree) : this.trees.edge(root, tree);
    }
    return tree;
  }

  private matchClass(pattern: LinearPattern, root: number): STree {
    if (pattern.ground) return pattern.relation.groundClass() === root ? UNIT : NOTHING;
    const { members } = pattern;
    const newest = members.findOne(root);
    if (newest === NONE) return NOTHING;
    const at = 2 * newest;
    if (at >= pattern.memo.length) pattern.memo = grown(pattern.memo, at + 2);
    const { round } = this.database;
    const computed = pattern.memo[at + 1];
    if (computed === round || (computed >= this.modTime.classTime(root) && this.liveRounds.has(computed))) {
      return pattern.memo[at];
    }
    let tree = NOTHING;
    for (let row = newest; row !== NONE; row = members.previous(row)) {
      tree = this.trees.union(tree, this.matchRow(pattern, row));
    }
    this.liveRounds.add(round);
    pattern.memo[at + 1] = round;
    return (pattern.memo[at] = tree);
  }
}
