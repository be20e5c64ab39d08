import { EMPTY, grown } from "./buffers.js";
import type { MatchedGraph } from "./matcher.js";
import { ARGS, CLASS, DEAD, FRESH, MOVED, NODE, NONE, Relation, STATE } from "./relation.js";

// An entry in a class's list of uses. It stands for a run: that row, and all that follow it with the same
// class in that column. Sorts, heaps and truth values make long runs.
const USING_RELATION = 0;
const USING_ROW = 1;
const USING_COLUMN = 2;
const EARLIER_USE = 3;
const USE = 4;

const STEPS_BETWEEN_POLLS = 4096;

/**
 * The active part of the E-graph as relations, free of congruent duplicates. It changes in rounds, one
 * for each call of `match` that has news, and the latest round can be undone.
 */
export class TermDatabase {
  readonly relations: Relation[] = [];
  /** Names the current round. Never reused, so it serves as a time stamp. */
  round = 0;
  /** The relations that the current round has touched. */
  readonly changed: Relation[] = [];

  /** The work done so far, as of the last poll, and the rows ever made, for nodes or for matches. */
  steps = 0;
  rowsMade = 0;
  /** Called at each poll. It may throw, to interrupt a search. */
  supervisor: (() => void) | undefined = undefined;

  private lastUse = EMPTY;
  private uses = EMPTY;
  private usesEnd = 0;
  /** Triples of a relation, a row and the state that the row had. */
  private readonly killed: number[] = [];
  /** Triples of a relation, its size and how many nodes it had loaded. */
  private readonly saved: number[] = [];
  /** For each round, where `uses`, `killed` and `saved` ended before it. */
  private readonly marks: number[] = [];
  private stepsToPoll = STEPS_BETWEEN_POLLS;

  /** The row under construction, and the columns of its arguments for each arity. */
  private draft = EMPTY;
  private readonly argColumns: number[][] = [];

  constructor(
    readonly graph: MatchedGraph,
    private readonly poll: () => void,
  ) {}

  /** Counts a unit of work, and now and then lets the caller interrupt. */
  step(): void {
    if (--this.stepsToPoll > 0) return;
    this.stepsToPoll = STEPS_BETWEEN_POLLS;
    this.steps += STEPS_BETWEEN_POLLS;
    this.poll();
    this.supervisor?.();
  }

  createRelation(arity: number, nodes: number[]): Relation {
    const relation = new Relation(this.relations.length, arity, nodes);
    this.relations.push(relation);
    if (this.draft.length < relation.stride) this.draft = new Int32Array(relation.stride);
    this.argColumns[arity] ??= Array.from({ length: arity }, (_, position) => ARGS + position);
    return relation;
  }

  isUsed(root: number): boolean {
    return this.firstUse(root) !== NONE;
  }

  // A class's uses are the runs of rows that mention it, dead or alive, newest first.
  firstUse(root: number): number {
    return root < this.lastUse.length ? this.lastUse[root] : NONE;
  }
  nextUse(use: number): number {
    return this.uses[use + EARLIER_USE];
  }
  usingRelation(use: number): Relation {
    return this.relations[this.uses[use + USING_RELATION]];
  }
  usingRow(use: number): number {
    return this.uses[use + USING_ROW];
  }
  usingColumn(use: number): number {
    return this.uses[use + USING_COLUMN];
  }

  beginRound(): void {
    this.round++;
    this.marks.push(this.usesEnd, this.killed.length, this.saved.length);
  }

  endRound(): void {
    for (let relation; (relation = this.changed.pop());) relation.firstNew = relation.size;
  }

  undoRound(): void {
    const { marks, saved, killed, relations } = this;
    for (const end = marks.pop()!; saved.length > end;) {
      const loaded = saved.pop()!;
      const size = saved.pop()!;
      const relation = relations[saved.pop()!];
      relation.loaded = loaded;
      relation.truncate(size);
    }
    for (const end = marks.pop()!; killed.length > end;) {
      const state = killed.pop()!;
      const row = killed.pop()!;
      const relation = relations[killed.pop()!];
      relation.cells[row * relation.stride + STATE] = state;
    }
    for (const end = marks.pop()!; this.usesEnd > end;) {
      const use = (this.usesEnd -= USE);
      this.lastUse[this.usingRelation(use).cell(this.usingRow(use), this.usingColumn(use))] =
        this.nextUse(use);
    }
  }

  /** Replaces each live row that mentions `loser` by one over the present roots. */
  rewrite(loser: number): void {
    if (this.graph.root(loser) === loser) return;
    for (let use = this.firstUse(loser); use !== NONE; use = this.nextUse(use)) {
      const relation = this.usingRelation(use);
      const column = this.usingColumn(use);
      for (let row = this.usingRow(use); relation.holds(row, column, loser); row++) {
        if (relation.cell(row, STATE) !== DEAD) this.replace(relation, row);
      }
    }
  }

  /** Gives a row to each waiting node of the relation that is congruent to none before it. */
  load(relation: Relation): void {
    const { graph, draft } = this;
    const { nodes, arity } = relation;
    if (relation.loaded < nodes.length) this.touch(relation);
    while (relation.loaded < nodes.length) {
      const node = nodes[relation.loaded++];
      this.step();
      for (let i = 0; i < arity; i++) draft[ARGS + i] = graph.root(graph.arg(node, i));
      if (this.isDraftNew(relation)) this.append(relation, FRESH, node);
    }
  }

  /** Adds a row of roots that stands for no node, unless it is there. Returns whether it was added. */
  insert(relation: Relation, values: Int32Array, at: readonly number[]): boolean {
    if (relation.signatures.find(values, at) !== NONE) return false;
    for (let i = 0; i < at.length; i++) this.draft[ARGS + i] = values[at[i]];
    this.append(relation, FRESH, NONE);
    return true;
  }

  private replace(relation: Relation, row: number): void {
    const { graph, draft } = this;
    const { cells, stride } = relation;
    const base = row * stride;
    this.step();
    this.killed.push(relation.id, row, cells[base + STATE]);
    cells[base + STATE] = DEAD;
    let state = MOVED;
    for (let column = ARGS; column < stride; column++) {
      draft[column] = graph.root(cells[base + column]);
      if (draft[column] !== cells[base + column]) state = FRESH;
    }
    if (state === MOVED || this.isDraftNew(relation)) this.append(relation, state, cells[base + NODE]);
  }

  private isDraftNew(relation: Relation): boolean {
    return relation.signatures.find(this.draft, this.argColumns[relation.arity]) === NONE;
  }

  private append(relation: Relation, state: number, node: number): void {
    this.touch(relation);
    const { draft } = this;
    const { stride } = relation;
    const row = relation.size++;
    this.rowsMade++;
    const base = row * stride;
    if (base + stride > relation.cells.length) relation.cells = grown(relation.cells, base + stride);
    const { cells } = relation;
    cells[base + STATE] = state;
    cells[base + NODE] = node;
    if (node !== NONE) draft[CLASS] = this.graph.root(node);
    for (let column = node === NONE ? ARGS : CLASS; column < stride; column++) {
      const root = (cells[base + column] = draft[column]);
      if (row === 0 || cells[base + column - stride] !== root) this.addUse(root, relation, row, column);
    }
  }

  private addUse(root: number, relation: Relation, row: number, column: number): void {
    const use = this.usesEnd;
    if (root >= this.lastUse.length) this.lastUse = grown(this.lastUse, root + 1, NONE);
    if (use + USE > this.uses.length) this.uses = grown(this.uses, use + USE);
    const { uses } = this;
    uses[use + USING_RELATION] = relation.id;
    uses[use + USING_ROW] = row;
    uses[use + USING_COLUMN] = column;
    uses[use + EARLIER_USE] = this.lastUse[root];
    this.lastUse[root] = use;
    this.usesEnd = use + USE;
  }

  private touch(relation: Relation): void {
    if (relation.savedIn === this.round) return;
    relation.savedIn = this.round;
    this.saved.push(relation.id, relation.size, relation.loaded);
    this.changed.push(relation);
  }
}
