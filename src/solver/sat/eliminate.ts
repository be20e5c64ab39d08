import { heuristics } from "../heuristics.js";
import { grown, IntStack } from "./buffers.js";
import { type Clause, ENTRY, GLUE, LITERALS, PERMANENT, SIZE } from "./clauses.js";
import type { ClauseDatabase } from "./database.js";
import { type Literal, negate, positive, type Variable, variableOf, withSign } from "./literal.js";
import { OccurrenceLists } from "./occurrences.js";

const ACTIVE = 0;
const ELIMINATED = 1;
/** It was needed again after its elimination, or is assumed, or a theory knows of it. */
const FROZEN = 2;

/** Bounded variable elimination (Eén and Biere, 2005): a variable's clauses give way to their resolvents, if no more. */
export class Eliminator {
  eliminated = 0;
  subsumed = 0;
  private states = new Uint8Array(16);
  /** By variable: whether its clauses have changed since it was last tried. */
  private touched = new Uint8Array(0);
  private growth = 0;
  /** The clauses of each eliminated variable, oldest first, as runs of: entry, size, literals. */
  private readonly removed = new Map<Variable, number[]>();
  private readonly resolvent = new IntStack<Literal>();

  constructor(
    private readonly database: ClauseDatabase,
    private readonly mayEliminate?: (variable: Variable) => boolean,
  ) {}

  isEliminated(variable: Variable): boolean {
    return variable < this.states.length && this.states[variable] === ELIMINATED;
  }

  /** Call it before a clause is added. */
  restore(literals: ArrayLike<number>, size: number): void {
    for (let i = 0; i < size; i++) {
      const variable = variableOf(literals[i] as Literal);
      if (this.isEliminated(variable)) this.freeze(variable);
    }
  }

  /** Keeps a variable from now on. If it was eliminated, its clauses come back. */
  freeze(root: Variable): void {
    const { database } = this;
    if (root >= this.states.length) this.states = grown(this.states, root + 1);
    const wasEliminated = this.states[root] === ELIMINATED;
    this.states[root] = FROZEN;
    if (!wasEliminated) return;
    const pending = [root];
    for (const variable of pending) {
      const runs = this.removed.get(variable)!;
      this.removed.delete(variable);
      database.sat.order.insert(variable);
      for (let at = 0; at < runs.length; at += 2 + runs[at + 1]) {
        const literals = runs.slice(at + 2, at + 2 + runs[at + 1]) as Literal[];
        for (const other of literals.map(variableOf)) {
          if (!this.isEliminated(other)) continue;
          this.states[other] = ACTIVE;
          pending.push(other);
        }
        database.add(literals, literals.length, PERMANENT, runs[at]);
      }
    }
  }

  /** Gives the eliminated variables values that satisfy their clauses. `values` is by literal. */
  extend(values: Int8Array): void {
    for (const [variable, runs] of [...this.removed].reverse()) {
      const literal = withSign(positive(variable), isForced(positive(variable), runs, values));
      values[literal] = 1;
      values[negate(literal)] = -1;
    }
  }

  /**
   * The same, within a search that has given all other variables values. `decide` assigns a literal, propagates, and
   * returns false at a conflict. A theory may have assigned a variable already: if its clauses object, they come back.
   * Returns whether the assignment was complete and right as it was.
   */
  complete(decide: (literal: Literal) => boolean): boolean {
    const { sat } = this.database;
    let wasComplete = true;
    this.database.poll(this.removed.size >> 1);
    for (const [variable, runs] of [...this.removed].reverse()) {
      const literal = positive(variable);
      if (sat.values[literal] === 0) {
        wasComplete = false;
        if (!decide(withSign(literal, isForced(literal, runs, sat.values)))) break;
      } else if (
        this.isEliminated(variable) &&
        isForced(withSign(literal, sat.values[literal] < 0), runs, sat.values)
      ) {
        this.freeze(variable);
        return false;
      }
    }
    return wasComplete;
  }

  /** At level 0, once settled and swept: one round, which stops after visiting about `budget` literals. */
  run(budget: number): void {
    const { database } = this;
    const { sat } = database;
    const known = this.touched.length;
    if (known < sat.variables) {
      const touched = new Uint8Array(sat.variables).fill(1, known);
      touched.set(this.touched);
      this.touched = touched;
      this.states = grown(this.states, sat.variables);
    }
    const occurrences = new OccurrenceLists(database, this.touched);
    database.poll(sat.clauses.size >> 3);
    let candidates = this.candidates(occurrences);
    for (; candidates.length > 0 && occurrences.work < budget; candidates = this.candidates(occurrences)) {
      for (const variable of candidates) {
        const before = occurrences.work;
        if (before >= budget || database.isRefuted) break;
        if (sat.values[positive(variable)] === 0) this.attempt(variable, occurrences);
        this.touched[variable] = 0;
        database.poll(1 + ((occurrences.work - before) >> 6));
      }
      if (database.isRefuted) return;
    }
    if (candidates.length === 0 && this.growth < heuristics.inprocessing.eliminateGrowth) {
      this.growth = 2 * this.growth || 1;
      this.touched.fill(1);
    }
    this.subsumed += occurrences.subsumed;
    this.dropLearned();
    sat.collect();
  }

  /** The cheapest first. */
  private candidates(occurrences: OccurrenceLists): Variable[] {
    const { sat } = this.database;
    const byPairs = Array.from({ length: heuristics.inprocessing.eliminatePairs + 1 }, (): Variable[] => []);
    for (let variable = 1 as Variable; variable < sat.variables; variable++) {
      const literal = positive(variable);
      if (this.touched[variable] === 0 || this.states[variable] !== ACTIVE || sat.values[literal] !== 0)
        continue;
      if (this.mayEliminate?.(variable) === false) continue;
      byPairs[occurrences.of(literal).length * occurrences.of(negate(literal)).length]?.push(variable);
    }
    return byPairs.flat();
  }

  private attempt(variable: Variable, occurrences: OccurrenceLists): void {
    const pivot = positive(variable);
    const pros = occurrences.of(pivot).slice();
    const cons = occurrences.of(negate(pivot)).slice();
    const pairs =
      pros.length * cons.length > heuristics.inprocessing.eliminatePairs
        ? undefined
        : this.pairs(pros, cons, pivot, occurrences);
    if (!pairs) return;
    for (let i = 0; i < pairs.length; i += 2) this.addResolvent(pairs[i], pairs[i + 1], pivot, occurrences);
    this.removed.set(variable, this.takeOut(pros.concat(cons), occurrences));
    this.states[variable] = ELIMINATED;
    this.eliminated++;
    occurrences.subsume();
  }

  /** The clauses to resolve, two by two, unless the resolvents would be too many or too long. */
  private pairs(
    pros: Clause[],
    cons: Clause[],
    pivot: Literal,
    occurrences: OccurrenceLists,
  ): Clause[] | undefined {
    const gate = this.gate(pros, cons, occurrences) ?? this.gate(cons, pros, occurrences);
    const allowed = 2 * (pros.length + cons.length + this.growth);
    const pairs: Clause[] = [];
    let fits = true;
    for (let i = 0; i < pros.length && fits; i++) {
      occurrences.mark(pros[i], 1);
      for (let j = 0; j < cons.length && fits; j++) {
        // Where some clauses define the variable, the resolvents of those with the others imply all the rest.
        if (gate && gate.includes(pros[i]) === gate.includes(cons[j])) continue;
        if (this.resolve(pros[i], cons[j], pivot, occurrences))
          fits =
            pairs.push(pros[i], cons[j]) <= allowed &&
            this.resolvent.size <= heuristics.inprocessing.resolventSize;
      }
      occurrences.mark(pros[i], 0);
    }
    return fits ? pairs : undefined;
  }

  private addResolvent(pro: Clause, con: Clause, pivot: Literal, occurrences: OccurrenceLists): void {
    const { database, resolvent } = this;
    const { arena } = database.sat.clauses;
    occurrences.mark(pro, 1);
    if (this.resolve(pro, con, pivot, occurrences))
      occurrences.add(resolvent, database.derive(resolvent, arena[con + ENTRY], pivot, arena[pro + ENTRY]));
    occurrences.mark(pro, 0);
  }

  /** Removes clauses, and returns them as runs. */
  private takeOut(clauses: readonly Clause[], occurrences: OccurrenceLists): number[] {
    const { arena } = this.database.sat.clauses;
    const runs: number[] = [];
    for (let i = 0; i < clauses.length; i++) {
      const first = clauses[i] + LITERALS;
      const size = arena[clauses[i] + SIZE];
      runs.push(arena[clauses[i] + ENTRY], size);
      for (let at = first; at < first + size; at++) runs.push(arena[at]);
      occurrences.remove(clauses[i]);
    }
    return runs;
  }

  /** Leaves the resolvent in `resolvent`, or returns false if it is true. `pro` is marked. */
  private resolve(pro: Clause, con: Clause, pivot: Literal, occurrences: OccurrenceLists): boolean {
    const { resolvent } = this;
    const { marks } = occurrences;
    const { values, clauses } = this.database.sat;
    const { arena } = clauses;
    resolvent.size = 0;
    occurrences.work += arena[pro + SIZE] + arena[con + SIZE];
    for (let at = con + LITERALS, end = at + arena[con + SIZE]; at < end; at++) {
      const literal = arena[at] as Literal;
      if (literal === negate(pivot) || marks[literal] !== 0 || values[literal] < 0) continue;
      if (marks[negate(literal)] !== 0 || values[literal] > 0) return false;
      resolvent.push(literal);
    }
    for (let at = pro + LITERALS, end = at + arena[pro + SIZE]; at < end; at++) {
      const literal = arena[at] as Literal;
      if (values[literal] > 0) return false;
      if (literal !== pivot && values[literal] === 0) resolvent.push(literal);
    }
    return true;
  }

  /** A clause of `wholes`, and binary clauses of `parts` that negate each of its literals: together, an and-gate. */
  private gate(wholes: Clause[], parts: Clause[], occurrences: OccurrenceLists): Clause[] | undefined {
    const { arena } = this.database.sat.clauses;
    const { marks } = occurrences;
    const binaries = parts.filter((clause) => arena[clause + SIZE] === 2);
    for (const whole of wholes) {
      if (arena[whole + SIZE] > binaries.length + 1) continue;
      occurrences.mark(whole, 1);
      const matching = binaries.filter(
        (clause) =>
          marks[arena[clause + LITERALS] ^ 1] !== 0 && marks[arena[clause + LITERALS + 1] ^ 1] !== 0,
      );
      occurrences.mark(whole, 0);
      occurrences.work += binaries.length;
      const inputs = new Set(
        matching.map((clause) => arena[clause + LITERALS] ^ arena[clause + LITERALS + 1]),
      );
      if (inputs.size === arena[whole + SIZE] - 1) return [whole, ...matching];
    }
    return undefined;
  }

  private dropLearned(): void {
    const { clauses } = this.database.sat;
    const { arena } = clauses;
    for (let clause = 0; clause < clauses.size; clause = clauses.next(clause)) {
      if (arena[clause + GLUE] <= PERMANENT) continue;
      for (let at = clause + LITERALS, end = at + arena[clause + SIZE]; at < end; at++)
        if (this.states[arena[at] >> 1] === ELIMINATED) this.database.remove(clause);
    }
  }
}

/** Whether one of the removed clauses has the literal, and no other that is true. */
function isForced(literal: Literal, runs: readonly number[], values: Int8Array): boolean {
  for (let at = 0; at < runs.length; at += 2 + runs[at + 1]) {
    let [has, isMet] = [false, false];
    for (let i = at + 2, end = i + runs[at + 1]; i < end && !isMet; i++) {
      if (runs[i] === literal) has = true;
      else isMet = values[runs[i]] > 0;
    }
    if (has && !isMet) return true;
  }
  return false;
}
