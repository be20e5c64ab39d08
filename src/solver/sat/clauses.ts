import { grown } from "./buffers.js";
import type { Literal } from "./literal.js";
import type { Entry } from "./log.js";

/** A clause's offset in the arena. */
export type Clause = number;
export const NO_CLAUSE: Clause = -1;

// A clause is four cells and then its literals. The first two literals are the watched ones.
export const SIZE = 0;
export const GLUE = 1; // how many levels a learned clause spanned, or one of the kinds below
export const USED = 2; // the last conflict that it took part in
export const ENTRY = 3; // in the log; the new offset, once it has moved
export const LITERALS = 4;

/** Kept for good. */
export const PERMANENT = 0;
/** Not watched, and kept only while it is some literal's reason. */
export const TRANSIENT = -1;
const MOVED = -2;

/** The clause arena and the watch lists. */
export class Clauses {
  arena = new Int32Array(256);
  size = 0;
  /** Cells that transient clauses take. */
  wasted = 0;
  /**
   * All watch lists, in one pool. A watch is a pair: a literal whose truth makes a visit needless, and the
   * clause, complemented if it is binary. Literal l's list is described by `lists[3l ..]`: start, end, limit.
   */
  watches = new Int32Array(256);
  lists = new Int32Array(96);
  private watchesUsed = 0;

  reserve(variables: number): void {
    this.lists = grown(this.lists, 6 * variables);
  }

  add(literals: Int32Array, size: number, glue: number, entry: Entry): Clause {
    const clause = this.size;
    this.size += LITERALS + size;
    if (this.size > this.arena.length) this.arena = grown(this.arena, this.size);
    const { arena } = this;
    arena[clause + SIZE] = size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = 0;
    arena[clause + ENTRY] = entry;
    for (let i = 0; i < size; i++) arena[clause + LITERALS + i] = literals[i];
    if (glue === TRANSIENT) this.wasted += LITERALS + size;
    else this.attach(clause);
    return clause;
  }

  next(clause: Clause): Clause {
    return clause + LITERALS + this.arena[clause + SIZE];
  }

  /** May replace `watches`, but moves no other literal's list. */
  watch(literal: Literal, blocker: Literal, clause: Clause): void {
    const { lists } = this;
    const list = 3 * literal;
    if (lists[list + 1] === lists[list + 2]) this.enlarge(list);
    const end = lists[list + 1];
    this.watches[end] = blocker;
    this.watches[end + 1] = clause;
    lists[list + 1] = end + 2;
  }

  /**
   * Frees the transient clauses. `roots` must pass every clause that is held elsewhere through its argument, and
   * store the result; these survive even if they are transient.
   */
  compact(roots: (move: (clause: Clause) => Clause) => void): void {
    const old = this.arena;
    const oldSize = this.size;
    this.arena = new Int32Array(old.length);
    this.size = this.wasted = 0;
    for (let list = 0; list < this.lists.length; list += 3) this.lists[list + 1] = this.lists[list];
    const move = (clause: Clause): Clause => {
      if (old[clause + GLUE] === MOVED) return old[clause + ENTRY];
      const moved = this.size;
      const end = clause + LITERALS + old[clause + SIZE];
      for (let i = clause; i < end; i++) this.arena[this.size++] = old[i];
      if (old[clause + GLUE] !== TRANSIENT) this.attach(moved);
      old[clause + GLUE] = MOVED;
      return (old[clause + ENTRY] = moved);
    };
    for (let clause = 0; clause < oldSize; clause += LITERALS + old[clause + SIZE]) {
      if (old[clause + GLUE] !== TRANSIENT) move(clause);
    }
    roots(move);
  }

  private attach(clause: Clause): void {
    const size = this.arena[clause + SIZE];
    if (size < 2) return;
    const first = this.arena[clause + LITERALS] as Literal;
    const second = this.arena[clause + LITERALS + 1] as Literal;
    this.watch(first, second, size === 2 ? ~clause : clause);
    this.watch(second, first, size === 2 ? ~clause : clause);
  }

  private enlarge(list: number): void {
    const { lists } = this;
    const start = lists[list];
    const length = lists[list + 1] - start;
    const moved = this.watchesUsed;
    this.watchesUsed += Math.max(4, 2 * length);
    if (this.watchesUsed > this.watches.length) this.watches = grown(this.watches, this.watchesUsed);
    const { watches } = this;
    for (let i = 0; i < length; i++) watches[moved + i] = watches[start + i];
    lists[list] = moved;
    lists[list + 1] = moved + length;
    lists[list + 2] = this.watchesUsed;
  }
}
