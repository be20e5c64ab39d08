import { EMPTY, grown } from "./buffers.js";
import type { TermDatabase } from "./database.js";
import { PerRelation } from "./per-relation.js";
import type { ConjunctiveQuery } from "./query.js";
import { CLASS, DEAD, FRESH, NONE, type Relation, STATE } from "./relation.js";

class Stamps {
  /** By row: the last round in which something at or below it changed. */
  modified = EMPTY;
  /** The rows stamped in this round. */
  readonly recent: number[] = [];
  /** How far below the top of a pattern the head occurs, at most. */
  depth = 0;
}

/**
 * Simplify's mod-time optimization: a new match needs a top at or below which something has changed.
 * Stamps spread upward from new rows, through the heads that patterns have and no higher than they reach.
 */
export class ModTime {
  /** The relations with rows stamped in this round. */
  readonly relations: Relation[] = [];
  private readonly stamps = new PerRelation(() => new Stamps());
  private classTimes = EMPTY;

  constructor(private readonly database: TermDatabase) {}

  watch(query: ConjunctiveQuery): void {
    for (const atom of query.atoms) {
      let depth = 0;
      for (let above = atom.parent; above; above = above.parent) depth++;
      const stamps = this.stamps.get(atom.relation);
      stamps.depth = Math.max(stamps.depth, depth);
    }
  }

  recentRows(relation: Relation): readonly number[] {
    return this.stamps.get(relation).recent;
  }

  /** The last round in which the matches of some subpattern in this class may have changed. */
  classTime(root: number): number {
    return root < this.classTimes.length ? this.classTimes[root] : 0;
  }

  advance(): void {
    for (let relation; (relation = this.relations.pop());) this.stamps.get(relation).recent.length = 0;
    // By height: the classes from which stamps may still climb that many levels.
    const waiting: number[][] = [];
    for (const relation of this.database.changed) {
      const stamps = this.stamps.peek(relation);
      if (!stamps) continue;
      while (waiting.length <= stamps.depth) waiting.push([]);
      for (let row = relation.firstNew; row < relation.size; row++) {
        if (relation.cell(row, STATE) === FRESH) this.stamp(relation, stamps, row);
        if (stamps.depth > 0) waiting[stamps.depth].push(relation.cell(row, CLASS));
      }
    }
    for (let height = waiting.length - 1; height > 0; height--) {
      for (const root of waiting[height]) this.stampParents(root, height, waiting);
    }
  }

  private stampParents(root: number, height: number, waiting: number[][]): void {
    const { database } = this;
    if (root >= this.classTimes.length) this.classTimes = grown(this.classTimes, root + 1);
    if (this.classTimes[root] === database.round) return;
    this.classTimes[root] = database.round;
    for (let use = database.firstUse(root); use !== NONE; use = database.nextUse(use)) {
      const relation = database.usingRelation(use);
      const column = database.usingColumn(use);
      const stamps = this.stamps.peek(relation);
      if (!stamps || column === CLASS) continue;
      const left = Math.min(height - 1, stamps.depth);
      for (let row = database.usingRow(use); relation.holds(row, column, root); row++) {
        database.step();
        if (relation.cell(row, STATE) === DEAD) continue;
        this.stamp(relation, stamps, row);
        if (left > 0) waiting[left].push(relation.cell(row, CLASS));
      }
    }
  }

  private stamp(relation: Relation, stamps: Stamps, row: number): void {
    if (row >= stamps.modified.length) stamps.modified = grown(stamps.modified, row + 1);
    if (stamps.modified[row] === this.database.round) return;
    stamps.modified[row] = this.database.round;
    if (stamps.recent.push(row) === 1) this.relations.push(relation);
  }
}
