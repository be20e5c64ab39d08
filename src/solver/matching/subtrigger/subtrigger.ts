import type { Algorithm, Reporter } from "../algorithm.js";
import type { TermDatabase } from "../database.js";
import { ModTime } from "../mod-time.js";
import { PerRelation } from "../per-relation.js";
import type { Atom, ConjunctiveQuery } from "../query.js";
import type { Relation } from "../relation.js";
import { NOTHING, type STree, STrees, UNIT } from "./s-trees.js";
import { type LinearPattern, LinearPatterns } from "./linear-patterns.js";

/** One pattern of a trigger. */
export interface Top {
  readonly query: ConjunctiveQuery;
  readonly pattern: LinearPattern;
  /** The trigger's other patterns. */
  others: readonly Top[];
  /** The variable at each level of its tree, and then of theirs, and whether an earlier level has it too. */
  readonly levels: readonly number[];
  readonly repeated: readonly boolean[];
  /** Its matches on this branch of the search. Those that hold a merged class stay, and are passed over. */
  known: STree;
}

interface Checkpoint {
  readonly round: number;
  readonly treeCount: number;
  readonly changes: { top: Top; known: STree }[];
}

/**
 * The subtrigger matcher of Moskal, Łopuszański and Kiniry, "E-matching for fun and profit". It collects
 * a pattern's matches in an s-tree, subtracts those it knew, and only then names the variables and
 * drops the sequences that give one variable two classes.
 */
export class SubtriggerMatcher implements Algorithm {
  protected readonly trees = new STrees();
  private readonly modTime: ModTime;
  private readonly patterns: LinearPatterns;
  private readonly tops = new Map<ConjunctiveQuery, Top[]>();
  private readonly running = new PerRelation<Top[]>(() => []);
  private readonly checkpoints: Checkpoint[] = [];
  private values = new Int32Array(0);

  constructor(
    protected readonly database: TermDatabase,
    private readonly reporter: Reporter,
  ) {
    this.modTime = new ModTime(database);
    this.patterns = new LinearPatterns(database, this.modTime, this.trees);
  }

  update(): void {
    this.checkpoint();
    this.modTime.advance();
    for (const relation of this.modTime.relations)
      this.matchRows(relation, this.modTime.recentRows(relation));
  }

  start(query: ConjunctiveQuery): void {
    this.checkpoint();
    for (const top of this.tops.get(query) ?? this.prepare(query)) {
      this.enter(top);
      let found = NOTHING;
      for (let row = 0; row < top.pattern.relation.size; row++) {
        found = this.trees.union(found, this.patterns.matchRow(top.pattern, row));
      }
      this.learn(top, found);
    }
  }

  stop(query: ConjunctiveQuery): void {
    for (const top of this.tops.get(query)!.toReversed()) this.leave(top);
  }

  undo(round: number): void {
    if (this.checkpoints.at(-1)?.round !== round) return;
    const { changes, treeCount } = this.checkpoints.pop()!;
    for (const { top, known } of changes.reverse()) top.known = known;
    this.trees.truncate(treeCount);
    this.patterns.undo(round);
  }

  protected enter(top: Top): void {
    this.running.get(top.pattern.relation).push(top);
  }

  protected leave(top: Top): void {
    this.running.get(top.pattern.relation).pop();
  }

  protected matchRows(relation: Relation, rows: readonly number[]): void {
    for (const top of this.running.get(relation)) {
      let found = NOTHING;
      for (const row of rows) found = this.trees.union(found, this.patterns.matchRow(top.pattern, row));
      this.learn(top, found);
    }
  }

  /** Reports what is new in `found`, combined with all that the trigger's other patterns have matched. */
  protected learn(top: Top, found: STree): void {
    const { trees } = this;
    const news = trees.difference(found, top.known);
    if (news === NOTHING) return;
    this.checkpoint().changes.push({ top, known: top.known });
    top.known = trees.union(top.known, news);
    let rest = UNIT;
    for (let i = top.others.length - 1; i >= 0; i--) rest = trees.product(top.others[i].known, rest);
    this.yield(top, trees.product(news, rest), 0);
  }

  private yield(top: Top, tree: STree, level: number): void {
    const { trees, values, database } = this;
    if (tree === NOTHING) return;
    if (tree === UNIT) return this.reporter.report(top.query, values, top.query.variableSlots);
    database.step();
    const variable = top.levels[level];
    if (top.repeated[level]) {
      this.yield(top, trees.follow(tree, values[variable]), level + 1);
    } else if (!trees.isEdge(tree)) {
      this.yield(top, trees.left(tree), level);
      this.yield(top, trees.right(tree), level);
    } else if (database.graph.root(trees.key(tree)) === trees.key(tree)) {
      values[variable] = trees.key(tree);
      this.yield(top, trees.left(tree), level + 1);
    }
  }

  private checkpoint(): Checkpoint {
    const { checkpoints } = this;
    const { round } = this.database;
    if (checkpoints.at(-1)?.round !== round)
      checkpoints.push({ round, treeCount: this.trees.size, changes: [] });
    return checkpoints[checkpoints.length - 1];
  }

  private prepare(query: ConjunctiveQuery): Top[] {
    const tops = query.tops.map((atom): Top => {
      const order = [atom, ...query.tops.filter((other) => other !== atom)];
      const levels = order.flatMap((top) => occurrences(query, top));
      const repeated = levels.map((variable, level) => levels.indexOf(variable) < level);
      const pattern = this.patterns.of(query, atom);
      return { query, pattern, others: [], levels, repeated, known: NOTHING };
    });
    for (const top of tops) top.others = tops.filter((other) => other !== top);
    this.tops.set(query, tops);
    this.modTime.watch(query);
    if (query.variableCount > this.values.length) this.values = new Int32Array(query.variableCount);
    return tops;
  }
}

function occurrences(query: ConjunctiveQuery, atom: Atom): number[] {
  return atom.args.flatMap((slot) => {
    const child = query.atomIn(slot);
    return child ? occurrences(query, child) : [slot];
  });
}
