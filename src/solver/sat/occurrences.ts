import { heuristics } from "../heuristics.js";
import { IntStack } from "./buffers.js";
import { type Clause, ENTRY, GLUE, LITERALS, NO_CLAUSE, PERMANENT, SIZE } from "./clauses.js";
import type { ClauseDatabase } from "./database.js";
import { type Literal, negate, NO_LITERAL } from "./literal.js";
import type { Entry } from "./log.js";

/** The permanent clauses by literal, for one round of simplification at level 0. It also does subsumption. */
export class OccurrenceLists {
  /** Literals visited. */
  work = 0;
  subsumed = 0;
  /** By literal: whether it is in the clause that was given to `mark`. */
  readonly marks: Uint8Array;
  private readonly lists: Clause[][];
  /** Clauses that may subsume others. */
  private readonly fresh = new IntStack<Clause>();
  private readonly shorter = new IntStack<Literal>();

  /** `touched` gets a 1 for each variable whose clauses change. */
  constructor(
    private readonly database: ClauseDatabase,
    private readonly touched: Uint8Array,
  ) {
    const { clauses, variables } = database.sat;
    this.marks = new Uint8Array(2 * variables);
    this.lists = Array.from({ length: 2 * variables }, () => []);
    for (let clause = 0; clause < clauses.size; clause = clauses.next(clause))
      if (this.isLive(clause)) this.connect(clause);
  }

  /** The clauses that hold the literal. The list is valid until a clause is added. */
  of(literal: Literal): readonly Clause[] {
    const list = this.lists[literal];
    let size = 0;
    for (const clause of list) if (this.isLive(clause)) list[size++] = clause;
    this.work += list.length;
    if (size < list.length) list.length = size;
    return list;
  }

  add(literals: IntStack<Literal>, entry: Entry): void {
    const clause = this.database.add(literals.items, literals.size, PERMANENT, entry);
    if (clause === NO_CLAUSE) return;
    this.connect(clause);
    this.fresh.push(clause);
  }

  remove(clause: Clause): void {
    const { arena } = this.database.sat.clauses;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++)
      this.touched[arena[at] >> 1] = 1;
    this.database.remove(clause);
  }

  mark(clause: Clause, mark: number): void {
    const { arena } = this.database.sat.clauses;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++)
      this.marks[arena[at]] = mark;
  }

  /** Removes what the new clauses subsume, and shortens what they subsume but for one sign. */
  subsume(): void {
    while (this.fresh.size > 0) {
      const clause = this.fresh.pop();
      if (!this.isLive(clause)) continue;
      const rarest = this.rarest(clause);
      if (this.frequency(rarest) > heuristics.inprocessing.subsumeCandidates) continue;
      this.mark(clause, 1);
      for (const literal of [rarest, negate(rarest)]) {
        const list = this.lists[literal];
        for (let i = list.length - 1; i >= 0; i--) if (list[i] !== clause) this.compare(clause, list[i]);
      }
      this.mark(clause, 0);
    }
  }

  /** `clause` is marked. */
  private compare(clause: Clause, other: Clause): void {
    const { marks, shorter, database } = this;
    const { arena } = database.sat.clauses;
    const first = other + LITERALS;
    const end = other + LITERALS + arena[other + SIZE];
    let missing = arena[clause + SIZE];
    this.work++;
    if (missing > end - first || !this.isLive(other)) return;
    this.work += end - first;
    let opposed = NO_LITERAL;
    for (let at = first; at < end; at++) {
      if (marks[arena[at]] !== 0) missing--;
      else if (marks[arena[at] ^ 1] !== 0) opposed = arena[at] as Literal;
    }
    if (missing > 1 || (missing === 1 && opposed === NO_LITERAL)) return;
    if (missing === 1 && database.sat.values[opposed] !== 0) return;
    this.remove(other);
    this.subsumed++;
    if (missing === 0) return;
    shorter.size = 0;
    for (let at = first; at < end; at++) if (arena[at] !== opposed) shorter.push(arena[at] as Literal);
    this.add(shorter, database.derive(shorter, arena[clause + ENTRY], opposed, arena[other + ENTRY]));
  }

  private frequency(literal: Literal): number {
    return this.lists[literal].length + this.lists[negate(literal)].length;
  }

  private rarest(clause: Clause): Literal {
    const { arena } = this.database.sat.clauses;
    let best = arena[clause + LITERALS] as Literal;
    for (let at = clause + LITERALS + 1, end = at + arena[clause + SIZE] - 1; at < end; at++)
      if (this.frequency(arena[at] as Literal) < this.frequency(best)) best = arena[at] as Literal;
    return best;
  }

  private isLive(clause: Clause): boolean {
    return this.database.sat.clauses.arena[clause + GLUE] === PERMANENT;
  }

  private connect(clause: Clause): void {
    const { arena } = this.database.sat.clauses;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++)
      this.lists[arena[at]].push(clause);
  }
}
