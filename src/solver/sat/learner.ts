import { heuristics } from "../heuristics.js";
import { grown, IntStack } from "./buffers.js";
import { type Clause, ENTRY, GLUE, LITERALS, SIZE, TRANSIENT, USED } from "./clauses.js";
import { type Literal, negate, type Variable, variableOf } from "./literal.js";
import type { Entry } from "./log.js";
import type { Propagator } from "./propagator.js";

// What the analysis knows of a variable.
const UNSEEN = 0;
const IN_CLAUSE = 1;
const IMPLIED = 2; // by the literals of the clause
const NOT_IMPLIED = 3;
const LOGGED = 4;

/**
 * Conflict analysis with recursive minimization, as in MiniSat (Sörensson and Biere, 2009), and the upkeep of the
 * learned clauses by their glue (Audemard and Simon, 2009).
 */
export class Learner {
  conflicts = 0;
  /** The clause of the last analysis. Its first literal is the one that it asserts. */
  readonly learned = new IntStack<Literal>();
  /** How many levels that clause spans. */
  glue = 0;

  /** The level of its first literal. At level 0 the clause is empty. */
  level = 0;
  /** Its entry in the log. */
  entry: Entry = 0;

  private lastReduced = 0;
  private marks = new Uint8Array(16);
  private readonly marked = new IntStack<Variable>();
  /** The variables that were resolved away. */
  private readonly resolved = new IntStack<Variable>();
  private readonly stack = new IntStack();
  /** By level: the last conflict whose clause had a literal there. */
  private levelStamps = new Int32Array(16);

  constructor(private readonly sat: Propagator) {}

  /** The highest level among the literals of a false clause. */
  levelOf(clause: Clause): number {
    const { arena } = this.sat.clauses;
    let level = 0;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
      level = Math.max(level, this.sat.levels[arena[at] >> 1]);
    }
    return level;
  }

  /**
   * `conflict` is false, and `level`, which is above 0, is its highest level. Leaves in `learned` the minimized
   * first-UIP clause, and returns the level at which that clause is unit. A literal that was propagated late is no UIP,
   * so the clause may belong to a lower level than the conflict.
   */
  analyse(conflict: Clause, level: number): number {
    const { sat, learned, resolved } = this;
    if (this.marks.length < sat.variables) this.marks = grown(this.marks, sat.levels.length);
    if (this.levelStamps.length <= level) this.levelStamps = grown(this.levelStamps, level + 1);
    this.conflicts++;
    learned.size = 1;
    resolved.size = 0;
    let open = this.absorb(conflict, level);
    for (let at = sat.trailSize - 1; ; at--) {
      const literal = sat.trail[at] as Literal;
      const variable = variableOf(literal);
      if (this.marks[variable] === UNSEEN) continue;
      if (--open === 0 && !this.isLate(variable)) {
        learned.items[0] = negate(literal);
        break;
      }
      resolved.push(variable);
      open += this.absorb(sat.reason(variable), level);
      if (open > 0) continue;
      level = this.highestLevel();
      if (level === 0) {
        learned.size = 0;
        break;
      }
      open = this.reopen(level);
    }
    const firstDropped = resolved.size;
    this.level = level;
    if (level > 0) this.minimize();
    if (sat.log) this.record(conflict, firstDropped);
    while (this.marked.size > 0) this.marks[this.marked.pop()] = UNSEEN;
    return this.placeSecondWatch();
  }

  /**
   * After backtracking: stores the clause of the last analysis, and asserts its first literal. That `isLate` if the
   * search stopped short of the level that `analyse` returned.
   */
  learn(isLate: boolean): void {
    const { sat, learned } = this;
    const clause = sat.clauses.add(learned.items, learned.size, this.glue, this.entry);
    sat.clauses.arena[clause + USED] = this.conflicts;
    if (isLate) sat.examine(clause);
    else sat.assign(learned.at(0), clause);
    sat.order.decay(heuristics.sat.activityDecay);
  }

  /** Logs the empty clause, given a clause that is false at level 0. */
  refutation(conflict: Clause): Entry {
    const { log, clauses } = this.sat;
    return log?.open(this.learned.items, 0, undefined, clauses.arena[conflict + ENTRY]) ?? 0;
  }

  /**
   * Deletes the half of the learned clauses that has been idle longest, counting glue against a clause. The core tier
   * always stays, and the middle tier for as long as it is used between one call and the next.
   */
  reduce(): void {
    const { clauses, reasons, values } = this.sat;
    const { arena } = clauses;
    const isReason = (clause: Clause, at: number): boolean =>
      values[arena[at]] > 0 && reasons[arena[at] >> 1] === clause;
    const candidates: Clause[] = [];
    for (let clause = 0; clause < clauses.size; clause = clauses.next(clause)) {
      const first = clause + LITERALS;
      const kept =
        arena[clause + USED] > this.lastReduced ? heuristics.sat.middleGlue : heuristics.sat.coreGlue;
      if (arena[clause + GLUE] <= kept || isReason(clause, first) || isReason(clause, first + 1)) continue;
      candidates.push(clause);
    }
    const staleness = (clause: Clause): number =>
      (this.conflicts - arena[clause + USED] + 100) * arena[clause + GLUE];
    candidates.sort((a, b) => staleness(b) - staleness(a));
    for (let i = 0; i < candidates.length >> 1; i++) arena[candidates[i] + GLUE] = TRANSIENT;
    this.lastReduced = this.conflicts;
    this.sat.collect();
  }

  /** Takes in the unseen literals of a clause, and returns how many of them are at `level`. */
  private absorb(clause: Clause, level: number): number {
    const { levels, order, clauses } = this.sat;
    const { arena } = clauses;
    let count = 0;
    arena[clause + USED] = this.conflicts;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
      const literal = arena[at] as Literal;
      const variable = variableOf(literal);
      if (this.marks[variable] !== UNSEEN || levels[variable] === 0) continue;
      this.mark(variable, IN_CLAUSE);
      order.bump(variable);
      if (levels[variable] === level) count++;
      else this.learned.push(literal);
    }
    return count;
  }

  /** Whether the variable got its value at a higher level than its reason called for. */
  private isLate(variable: Variable): boolean {
    const { reasons, levels, clauses } = this.sat;
    const { arena } = clauses;
    const reason = reasons[variable];
    if (reason < 0) return false;
    for (let at = reason + LITERALS, end = at + arena[reason + SIZE]; at < end; at++) {
      if (arena[at] >> 1 !== variable && levels[arena[at] >> 1] === levels[variable]) return false;
    }
    return true;
  }

  private highestLevel(): number {
    let level = 0;
    for (let i = 1; i < this.learned.size; i++)
      level = Math.max(level, this.sat.levels[this.learned.at(i) >> 1]);
    return level;
  }

  /** Takes the literals of a level out of the clause again, to be resolved, and returns how many there were. */
  private reopen(level: number): number {
    const { learned } = this;
    const before = learned.size;
    learned.size = 1;
    for (let i = 1; i < before; i++)
      if (this.sat.levels[learned.at(i) >> 1] < level) learned.push(learned.at(i));
    return before - learned.size;
  }

  private mark(variable: Variable, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }

  private minimize(): void {
    const { learned, levelStamps, conflicts } = this;
    const { levels } = this.sat;
    for (let i = 1; i < learned.size; i++) levelStamps[levels[learned.at(i) >> 1]] = conflicts;
    let size = 1;
    for (let i = 1; i < learned.size; i++) {
      const literal = learned.at(i);
      if (this.isImplied(variableOf(literal))) this.resolved.push(variableOf(literal));
      else learned.items[size++] = literal;
    }
    learned.size = size;
    this.glue = 1;
    for (let i = 1; i < size; i++) {
      const level = levels[learned.at(i) >> 1];
      if (levelStamps[level] === conflicts) this.glue++;
      levelStamps[level] = 0;
    }
  }

  /** Whether the other literals of the clause imply this one, through reasons that are at hand as clauses. */
  private isImplied(start: Variable): boolean {
    const { marks, stack, levelStamps } = this;
    const { reasons, levels, clauses } = this.sat;
    const { arena } = clauses;
    if (reasons[start] < 0) return false;
    let variable = start;
    let at = reasons[start] + LITERALS;
    stack.size = 0;
    for (;;) {
      const reason = reasons[variable];
      if (at === reason + LITERALS + arena[reason + SIZE]) {
        if (stack.size === 0) return true;
        this.mark(variable, IMPLIED);
        at = stack.pop();
        variable = stack.pop() as Variable;
        continue;
      }
      const next = (arena[at++] >> 1) as Variable;
      if (next === variable || levels[next] === 0 || marks[next] === IN_CLAUSE || marks[next] === IMPLIED)
        continue;
      if (marks[next] === NOT_IMPLIED || reasons[next] < 0 || levelStamps[levels[next]] !== this.conflicts) {
        if (variable !== start) this.mark(variable, NOT_IMPLIED);
        for (let i = 2; i < stack.size; i += 2) this.mark(stack.at(i) as Variable, NOT_IMPLIED);
        return false;
      }
      stack.push(variable);
      stack.push(at);
      variable = next;
      at = reasons[next] + LITERALS;
    }
  }

  /** Logs each literal that was resolved away, with its reason. Those from `firstDropped` on were minimized away. */
  private record(conflict: Clause, firstDropped: number): void {
    const { learned, resolved, marks } = this;
    const { reasons, values, clauses } = this.sat;
    const { arena } = clauses;
    const log = this.sat.log!;
    this.entry = log.open(learned.items, learned.size, undefined, arena[conflict + ENTRY]);
    for (let i = 0; i < resolved.size; i++) {
      const variable = resolved.at(i);
      const reason = reasons[variable];
      log.data.push(values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1);
      log.data.push(arena[reason + ENTRY]);
      if (i < firstDropped) continue;
      for (let at = reason + LITERALS, end = at + arena[reason + SIZE]; at < end; at++) {
        const next = (arena[at] >> 1) as Variable;
        if (marks[next] !== IMPLIED) continue;
        marks[next] = LOGGED;
        resolved.push(next);
      }
    }
  }

  /** Moves a literal of the next highest level into second place, and returns that level. */
  private placeSecondWatch(): number {
    const { items, size } = this.learned;
    const { levels } = this.sat;
    if (size < 2) return 0;
    let best = 1;
    for (let i = 2; i < size; i++) if (levels[items[i] >> 1] > levels[items[best] >> 1]) best = i;
    const literal = items[best];
    items[best] = items[1];
    items[1] = literal;
    return levels[literal >> 1];
  }
}
