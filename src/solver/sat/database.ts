import { grown, IntStack } from "./buffers.js";
import { type Clause, ENTRY, GLUE, LITERALS, NO_CLAUSE, SIZE, TRANSIENT } from "./clauses.js";
import { type Literal, negate, NO_LITERAL, type Variable, variableOf } from "./literal.js";
import type { Entry } from "./log.js";
import type { Propagator } from "./propagator.js";

export const NO_ENTRY: Entry = -1;

/**
 * The clauses of a CDCL loop, for the procedures that simplify them. A clause that loses a literal which is false for
 * good keeps its entry: the proof takes that literal out with the clause that fixed it.
 */
export class ClauseDatabase {
  /** By variable: the entry of the unit clause that fixed it, as of `logUnits`. */
  units = new Int32Array(16);
  /** The entry of the empty clause, once there is one. */
  empty: Entry = NO_ENTRY;
  /** The clause that `blame` made last. */
  readonly blamed = new IntStack<Literal>();

  /** How much of the trail has entries in `units`, and how much of it `sweep` has seen. */
  private logged = 1;
  private swept = 1;
  private readonly kept = new IntStack<Literal>();
  private isSeen = new Uint8Array(16);
  private readonly seen = new IntStack<Literal>();

  constructor(
    readonly sat: Propagator,
    /** Counts work, in units of about a microsecond. */
    readonly poll: (work: number) => void,
  ) {}

  get isRefuted(): boolean {
    return this.empty !== NO_ENTRY;
  }

  /** Logs a clause that follows from `conflict` by unit propagation: through `pivot` and its reason, if given. */
  derive(literals: IntStack<Literal>, conflict: Entry, pivot = NO_LITERAL, reason = NO_ENTRY): Entry {
    const { log } = this.sat;
    if (!log) return 0;
    const entry = log.open(literals.items, literals.size, undefined, conflict);
    if (pivot !== NO_LITERAL) {
      log.data.push(pivot);
      log.data.push(reason);
    }
    return entry;
  }

  /** Stores a clause that has no repeats. At level 0, returns `NO_CLAUSE` if fewer than two literals are open. */
  add(literals: ArrayLike<number>, size: number, glue: number, entry: Entry): Clause {
    const { sat, kept } = this;
    kept.size = 0;
    for (let i = 0; i < size; i++) {
      const value = sat.values[literals[i]];
      if (value === 0 || sat.levels[literals[i] >> 1] > 0) kept.push(literals[i] as Literal);
      else if (value > 0) return NO_CLAUSE;
    }
    if (sat.level > 0) return sat.addLogged(kept, glue, entry);
    if (kept.size > 1) return sat.clauses.add(kept.items, kept.size, glue, entry);
    if (kept.size === 1) sat.assign(kept.at(0), sat.clauses.add(kept.items, 1, TRANSIENT, entry));
    else if (!this.isRefuted) {
      sat.addLogged(kept, TRANSIENT, entry);
      this.empty = this.derive(kept, entry);
    }
    return NO_CLAUSE;
  }

  remove(clause: Clause): void {
    this.sat.clauses.arena[clause + GLUE] = TRANSIENT;
  }

  /** Propagates, and returns false at a conflict. */
  settle(): boolean {
    const { sat, kept } = this;
    if (this.isRefuted) return false;
    sat.propagate();
    if (sat.conflict === NO_CLAUSE) return true;
    kept.size = 0;
    if (sat.level === 0) this.empty = this.derive(kept, sat.clauses.arena[sat.conflict + ENTRY]);
    return false;
  }

  /** At level 0, in a loop without theories. */
  logUnits(): void {
    const { sat, kept } = this;
    if (this.units.length < sat.variables) this.units = grown(this.units, sat.variables);
    const { arena } = sat.clauses;
    for (; this.logged < sat.trailSize; this.logged++) {
      const literal = sat.trail[this.logged] as Literal;
      kept.size = 0;
      kept.push(literal);
      this.units[variableOf(literal)] = this.derive(kept, arena[sat.reasons[variableOf(literal)] + ENTRY]);
    }
  }

  /** At level 0, once settled: removes the clauses that are true for good, and the literals that are false for good. */
  sweep(): void {
    const { sat } = this;
    const { clauses, values } = sat;
    if (this.swept === sat.trailSize) return;
    this.swept = sat.trailSize;
    for (let clause = 0, last = clauses.size; clause < last; clause = clauses.next(clause)) {
      const { arena } = clauses;
      const glue = arena[clause + GLUE];
      const size = arena[clause + SIZE];
      let at = clause + LITERALS;
      const end = at + size;
      while (at < end && values[arena[at]] === 0) at++;
      if (glue === TRANSIENT || at === end) continue;
      this.remove(clause);
      this.add(arena.subarray(clause + LITERALS, end), size, glue, arena[clause + ENTRY]);
    }
    sat.collect();
    this.poll(clauses.size >> 5);
  }

  /**
   * `conflict` is false, but for the literal `implied` if that is given. Leaves in `blamed` that literal and the
   * negations of the decisions that are to blame. Returns what logs this clause, until the search backtracks.
   */
  blame(conflict: Clause, implied = NO_LITERAL): () => Entry {
    const { sat, blamed, seen } = this;
    const { reasons, levels, clauses } = sat;
    if (this.isSeen.length < sat.variables) this.isSeen = grown(this.isSeen, sat.variables);
    const { isSeen } = this;
    const visit = (clause: Clause): void => {
      const { arena } = clauses;
      for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
        const variable = (arena[at] >> 1) as Variable;
        if (isSeen[variable] !== 0 || levels[variable] === 0 || arena[at] === implied) continue;
        isSeen[variable] = 1;
        seen.push(negate(arena[at] as Literal));
      }
    };
    blamed.size = seen.size = 0;
    if (implied !== NO_LITERAL) blamed.push(implied);
    visit(conflict);
    for (let i = 0; i < seen.size; i++) {
      const reason = sat.reason(variableOf(seen.at(i)));
      if (reason === NO_CLAUSE) blamed.push(negate(seen.at(i)));
      else visit(reason);
    }
    for (let i = 0; i < seen.size; i++) isSeen[variableOf(seen.at(i))] = 0;
    return () => {
      const { arena } = clauses;
      const entry = this.derive(blamed, arena[conflict + ENTRY]);
      for (let i = 0; sat.log && i < seen.size; i++) {
        const reason = reasons[variableOf(seen.at(i))];
        if (reason === NO_CLAUSE) continue;
        sat.log.data.push(seen.at(i));
        sat.log.data.push(arena[reason + ENTRY]);
      }
      return entry;
    };
  }
}
