import { debug } from "../debug.js";
import type { Explainer } from "../theory.js";
import { grown, IntStack } from "./buffers.js";
import { type Clause, Clauses, LITERALS, NO_CLAUSE, PERMANENT, SIZE, TRANSIENT } from "./clauses.js";
import { checkInvariants } from "./invariants.js";
import { type Literal, negate, NO_LITERAL, type Truth, type Variable, variableOf } from "./literal.js";
import type { ClauseLog, Entry, Source } from "./log.js";
import { VariableOrder } from "./order.js";

/** The reason of a literal that a theory propagated and has not been asked to explain. */
export const UNEXPLAINED: Clause = -2;

/** The assignment, and unit propagation with two watched literals, as in Chaff. Clauses may arrive at any level. */
export class Propagator {
  readonly clauses = new Clauses();
  variables = 0;
  /** By literal. */
  values = new Int8Array(32);
  levels = new Int32Array(16);
  reasons = new Int32Array(16);
  /** 1 if the variable was last true, -1 if it was last false, and 0 if it has never had a value. */
  phases = new Int8Array(16);
  trail = new Int32Array(16);
  trailSize = 0;
  level = 0;
  /** A clause whose literals are all false, or `NO_CLAUSE`. */
  conflict = NO_CLAUSE;
  propagations = 0;
  /** Hears of each clause that `addClause` is about to add. */
  beforeClause: ((literals: readonly Literal[]) => void) | undefined;

  private propagated = 0;
  /** The propagation at which the invariants are next due, so that checking them takes a bounded part of the time. */
  private nextAudit = 0;
  private readonly levelStarts = new IntStack();
  private readonly explainers: (Explainer | undefined)[] = [];
  private hints = new Int32Array(16);
  /** By literal, while a clause is being made. */
  private present = new Uint8Array(32);
  private readonly kept = new IntStack<Literal>();
  /**
   * Pairs (clause, level) for clauses that became unit at a lower level than the one at which they were seen to be.
   * No watch fires for them when that level is popped, so they then move to `suspects` to be looked at again.
   */
  private readonly late = new IntStack();
  private readonly suspects = new IntStack<Clause>();

  constructor(
    readonly log: ClauseLog | undefined,
    readonly order = new VariableOrder(),
  ) {}

  newVariable(): Variable {
    if (this.variables === this.levels.length) {
      this.values = grown(this.values, 0);
      this.present = grown(this.present, 0);
      this.levels = grown(this.levels, 0);
      this.reasons = grown(this.reasons, 0);
      this.phases = grown(this.phases, 0);
      this.trail = grown(this.trail, 0);
      this.hints = grown(this.hints, 0);
      this.clauses.reserve(this.levels.length);
    }
    if (this.variables + 1 >= this.order.activity.length) this.order.reserve(this.variables + 1);
    this.explainers.push(undefined);
    return this.variables++ as Variable;
  }

  value(literal: Literal): Truth {
    return this.values[literal] as Truth;
  }

  /** Whether the literal is true at level 0. */
  isFixed(literal: Literal): boolean {
    return this.values[literal] > 0 && this.levels[variableOf(literal)] === 0;
  }

  assign(literal: Literal, reason: Clause): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailSize++] = literal;
  }

  decide(literal: Literal): void {
    this.levelStarts.push(this.trailSize);
    this.level++;
    this.assign(literal, NO_CLAUSE);
  }

  /** Opens one level for all the literals, of which none is false. */
  suppose(literals: readonly Literal[]): void {
    this.levelStarts.push(this.trailSize);
    this.level++;
    for (const literal of literals) if (this.values[literal] === 0) this.assign(literal, NO_CLAUSE);
  }

  /** Where a level above 0 begins on the trail. */
  levelStart(level: number): number {
    return this.levelStarts.at(level - 1);
  }

  /** A theory's propagation. */
  imply(literal: Literal, explainer: Explainer, hint: number): void {
    if (this.values[literal] > 0 || this.conflict !== NO_CLAUSE) return;
    if (this.values[literal] < 0) {
      this.conflict = this.explanation(literal, explainer, hint);
      return;
    }
    this.explainers[variableOf(literal)] = explainer;
    this.hints[variableOf(literal)] = hint;
    this.assign(literal, UNEXPLAINED);
  }

  /** A theory's conflict among true premises. */
  contradict(premises: readonly Literal[], source: Source): void {
    if (this.conflict === NO_CLAUSE) this.conflict = this.store(premises.map(negate), source, 0, TRANSIENT);
  }

  /** The clause that implied the variable's value, or `NO_CLAUSE` for a decision. May replace the arena. */
  reason(variable: Variable): Clause {
    if (this.reasons[variable] !== UNEXPLAINED) return this.reasons[variable];
    const literal = (this.values[2 * variable] > 0 ? 2 * variable : 2 * variable + 1) as Literal;
    return (this.reasons[variable] = this.explanation(
      literal,
      this.explainers[variable]!,
      this.hints[variable],
    ));
  }

  /** Adds a clause for good, whatever the values of its literals are now. */
  addClause(literals: readonly Literal[], source: Source, detail: number): void {
    for (let i = 0; i < literals.length; i++) if (this.isFixed(literals[i])) return;
    this.beforeClause?.(literals);
    this.store(literals, source, detail, PERMANENT);
  }

  /** The same, for a clause that has its entry in the log, and no repeats. It reorders the literals. */
  addLogged(literals: IntStack<Literal>, glue: number, entry: Entry): Clause {
    this.chooseWatches(literals);
    const clause = this.clauses.add(literals.items, literals.size, glue, entry);
    if (literals.size < 2 || this.values[literals.at(1)] < 0) this.examine(clause);
    return clause;
  }

  /** Whether `propagate` has nothing to do. */
  get isSettled(): boolean {
    return this.propagated === this.trailSize && this.suspects.size === 0;
  }

  /** Unit propagation, up to a fixpoint or a conflict. */
  propagate(): void {
    while (this.suspects.size > 0 && this.conflict === NO_CLAUSE) this.examine(this.suspects.pop());
    while (this.propagated < this.trailSize && this.conflict === NO_CLAUSE) {
      this.propagations++;
      this.visitWatches(negate(this.trail[this.propagated++] as Literal));
    }
    if (!debug.invariants || this.conflict !== NO_CLAUSE || this.propagations < this.nextAudit) return;
    this.nextAudit = this.propagations + ((this.clauses.size + this.variables) >> 1);
    checkInvariants(this);
  }

  backtrack(level: number): void {
    this.conflict = NO_CLAUSE;
    if (level >= this.level) return;
    const { trail, values, phases, order, late } = this;
    const start = this.levelStarts.at(level);
    for (let i = this.trailSize - 1; i >= start; i--) {
      const literal = trail[i] as Literal;
      values[literal] = values[literal ^ 1] = 0;
      phases[literal >> 1] = 1 - 2 * (literal & 1);
      order.insert(variableOf(literal));
    }
    this.trailSize = this.propagated = start;
    this.level = this.levelStarts.size = level;
    while (late.size > 0 && late.at(late.size - 1) > level) {
      late.pop();
      this.suspects.push(late.pop());
    }
  }

  /** Frees the transient clauses that are no reasons. There must be no conflict. */
  collect(): void {
    const { trail, reasons, late, suspects } = this;
    this.clauses.compact((move) => {
      for (let i = 0; i < this.trailSize; i++) {
        const variable = trail[i] >> 1;
        if (reasons[variable] >= 0) reasons[variable] = move(reasons[variable]);
      }
      for (let i = 0; i < late.size; i += 2) late.items[i] = move(late.items[i]);
      for (let i = 0; i < suspects.size; i++) suspects.items[i] = move(suspects.items[i]);
    });
  }

  private visitWatches(falsified: Literal): void {
    const { values, clauses } = this;
    const { arena, lists } = clauses;
    let { watches } = clauses;
    const end = lists[3 * falsified + 1];
    let from = lists[3 * falsified];
    let to = from;
    visiting: while (from < end) {
      const blocker = (watches[to] = watches[from]) as Literal;
      const clause = (watches[to + 1] = watches[from + 1]);
      from += 2;
      to += 2;
      if (values[blocker] > 0) continue;
      if (clause < 0) {
        if (values[blocker] === 0) {
          this.assign(blocker, ~clause);
          continue;
        }
        this.conflict = ~clause;
        break;
      }
      const first = clause + LITERALS;
      const other = (arena[first] ^ arena[first + 1] ^ falsified) as Literal;
      watches[to - 2] = other;
      if (values[other] > 0) continue;
      for (let at = first + 2, last = first + arena[clause + SIZE]; at < last; at++) {
        const literal = arena[at] as Literal;
        if (values[literal] < 0) continue;
        arena[first] = other;
        arena[first + 1] = literal;
        arena[at] = falsified;
        to -= 2;
        clauses.watch(literal, other, clause);
        watches = clauses.watches;
        continue visiting;
      }
      if (values[other] < 0) {
        this.conflict = clause;
        break;
      }
      this.assign(other, clause);
    }
    while (from < end) watches[to++] = watches[from++];
    lists[3 * falsified + 1] = to;
  }

  /** Propagates a clause that may be unit or false although no watch says so. */
  examine(clause: Clause): void {
    if (this.conflict !== NO_CLAUSE) return this.suspects.push(clause);
    const { arena } = this.clauses;
    let open = NO_LITERAL;
    let unitSince = 0;
    for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++) {
      const literal = arena[at] as Literal;
      if (this.values[literal] < 0) unitSince = Math.max(unitSince, this.levels[literal >> 1]);
      else if (open === NO_LITERAL) open = literal;
      else return;
    }
    if (open === NO_LITERAL) {
      this.conflict = clause;
      return this.suspects.push(clause);
    }
    if (this.values[open] === 0) this.assign(open, clause);
    if (this.levels[open >> 1] <= unitSince) return;
    this.late.push(clause);
    this.late.push(this.level);
  }

  private explanation(literal: Literal, explainer: Explainer, hint: number): Clause {
    const { premises, justify } = explainer.explain(literal, hint);
    const literals = premises.map(negate);
    literals.push(literal);
    return this.store(literals, { refute: justify }, 0, TRANSIENT);
  }

  /** Logs and stores a clause without its repeats and the literals that are false for good. Skips a tautology. */
  private store(literals: readonly Literal[], source: Source, detail: number, kind: number): Clause {
    const { kept, present, log } = this;
    let tautology = false;
    kept.size = 0;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i];
      if (present[literal] !== 0 || this.isFixed(negate(literal))) continue;
      if (present[literal ^ 1] !== 0) tautology = true;
      present[literal] = 1;
      kept.push(literal);
    }
    for (let i = 0; i < kept.size; i++) present[kept.items[i]] = 0;
    if (tautology && kind === PERMANENT) return NO_CLAUSE;
    let entry = 0;
    if (log) {
      entry = log.open(kept.items, kept.size, source, detail);
      if (kept.size < literals.length)
        for (const literal of literals) if (this.isFixed(negate(literal))) log.data.push(literal);
    }
    if (kind === PERMANENT) return this.addLogged(kept, kind, entry);
    return this.clauses.add(kept.items, kept.size, kind, entry);
  }

  /** Brings forward the two literals that are not false, or else were falsified last. */
  private chooseWatches({ items, size }: IntStack<Literal>): void {
    for (let place = 0; place < 2 && place < size; place++) {
      let best = place;
      for (let i = place + 1; i < size && this.values[items[best]] < 0; i++) {
        if (this.values[items[i]] >= 0 || this.levels[items[i] >> 1] > this.levels[items[best] >> 1])
          best = i;
      }
      const literal = items[best];
      items[best] = items[place];
      items[place] = literal;
    }
  }
}
