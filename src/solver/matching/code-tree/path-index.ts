import { EMPTY, grown } from "../buffers.js";
import type { TermDatabase } from "../database.js";
import { PerRelation } from "../per-relation.js";
import type { Atom } from "../query.js";
import { ARGS, CLASS, DEAD, FRESH, type Index, NONE, type Relation, STATE } from "../relation.js";

/** A node of the trie: the end of an inverted path, which leads from a subpattern up toward the top. */
class Path {
  readonly longer: Path[] = [];
  /** How many running subpatterns have a path through here, and how many of those paths end here. */
  users = 0;
  ending = 0;
  /** By row: the last round that came through. */
  visited = EMPTY;

  /** `parents` finds the rows of `relation` that have the previous step's class at the right position. */
  constructor(
    readonly relation: Relation,
    readonly parents: Index | undefined,
  ) {}
}

/**
 * The inverted path index. A new match involves a new row, whether a new node or a merge made it. From
 * each new row the index climbs only along the paths that some pattern has, to the candidates for its
 * top. That covers parent-child pairs, and the parent-parent pairs of a repeated variable too.
 */
export class PathIndex {
  private readonly tries = new PerRelation((relation) => new Path(relation, undefined));

  constructor(
    private readonly database: TermDatabase,
    private readonly onCandidate: (relation: Relation, row: number) => void,
  ) {}

  /** Adds (1) or removes (-1) the path from an atom to the top of its pattern. */
  count(start: Atom, change: 1 | -1): void {
    let path = this.tries.get(start.relation);
    for (let atom = start; atom.parent; atom = atom.parent) {
      const { relation } = atom.parent;
      const parents = relation.index([ARGS + atom.position]);
      let longer = path.longer.find((known) => known.parents === parents);
      if (!longer) path.longer.push((longer = new Path(relation, parents)));
      path = longer;
      path.users += change;
    }
    path.ending += change;
  }

  /** Offers each candidate of this round once. */
  collect(): void {
    for (const relation of this.database.changed) {
      const trie = this.tries.peek(relation);
      if (!trie) continue;
      for (let row = relation.firstNew; row < relation.size; row++) {
        if (trie.ending > 0 && relation.cell(row, STATE) === FRESH) this.onCandidate(relation, row);
        this.climb(trie, relation.cell(row, CLASS));
      }
    }
  }

  private climb(from: Path, root: number): void {
    for (const path of from.longer) {
      if (path.users === 0) continue;
      const { relation } = path;
      const parents = path.parents!;
      let row = parents.findOne(root);
      // All the parents are visited together, so the first stands for the class.
      if (row === NONE || !this.visit(path, row)) continue;
      for (; row !== NONE; row = parents.previous(row)) {
        this.database.step();
        const state = relation.cell(row, STATE);
        if (state === DEAD) continue;
        // A new row is the start of its own, shorter path.
        const isNew = row >= relation.firstNew;
        if (path.ending > 0 && !(isNew && state === FRESH) && this.visit(this.tries.get(relation), row)) {
          this.onCandidate(relation, row);
        }
        if (!isNew) this.climb(path, relation.cell(row, CLASS));
      }
    }
  }

  private visit(path: Path, row: number): boolean {
    if (row >= path.visited.length) path.visited = grown(path.visited, row + 1);
    if (path.visited[row] === this.database.round) return false;
    path.visited[row] = this.database.round;
    return true;
  }
}
