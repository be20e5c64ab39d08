import { heuristics } from "../heuristics.js";
import { grown } from "./buffers.js";
import { NO_CLAUSE, PERMANENT } from "./clauses.js";
import { ClauseDatabase } from "./database.js";
import { Eliminator } from "./eliminate.js";
import { Learner } from "./learner.js";
import { type Literal, negate, positive, type Variable, variableOf, withSign } from "./literal.js";
import type { ClauseLog, Entry, Source } from "./log.js";
import { NO_VARIABLE } from "./order.js";
import { Recurring, Restarts } from "./policies.js";
import { Propagator } from "./propagator.js";
import { ModalOrder } from "./queue.js";
import { vivify } from "./vivify.js";

export interface DerivedClause {
  readonly literals: readonly Literal[];
  readonly entry: Entry;
}

/**
 * CDCL with no theories: incremental, with assumptions, and with simplification between restarts. Variable 0 is true.
 * All assumptions share level 1. Mode switching, target phases and rephasing are as in CaDiCaL (Biere and Fleury,
 * "Chasing Target Phases", 2020).
 */
export class SatSolver {
  /** After "unsat": a clause of negated assumptions. */
  failure: DerivedClause = { literals: [], entry: 0 };
  /** After "sat": by literal, 1 for true and -1 for false. */
  model = new Int8Array(0);
  readonly database: ClauseDatabase;

  private readonly order = new ModalOrder();
  private readonly sat: Propagator;
  private readonly learner: Learner;
  private readonly eliminator: Eliminator;
  private readonly restarts = new Restarts(heuristics.pureSat.restartUnit);
  private readonly modeSwitches = new Recurring(heuristics.pureSat.modeInterval);
  private readonly rephasings = new Recurring(heuristics.pureSat.rephaseInterval);
  private readonly vivifications = new Recurring(heuristics.pureSat.vivifyInterval);
  private readonly eliminations = new Recurring(heuristics.pureSat.eliminateInterval);
  private readonly reductions = new Recurring(
    heuristics.pureSat.reduceInterval,
    heuristics.pureSat.reduceIncrement,
  );
  /** The values on the longest trail without a conflict, since the last restart of a search that is not focused. */
  private targets = new Int8Array(16);
  private targetSize = 0;
  private readonly vivified = new Set<number>();
  /** The counters as they stood after the last simplification of each kind. */
  private readonly last = { conflicts: 0, vivified: 0, eliminated: 0, polled: 0 };
  private shortened = 0;
  private isModelCurrent = false;

  constructor(
    readonly log: ClauseLog | undefined,
    poll: (work: number) => void,
  ) {
    this.sat = new Propagator(log, this.order);
    this.database = new ClauseDatabase(this.sat, poll);
    this.order.add(0 as Variable);
    this.learner = new Learner(this.sat);
    this.eliminator = new Eliminator(this.database);
  }

  get variables(): number {
    return this.sat.variables;
  }

  get conflicts(): number {
    return this.learner.conflicts;
  }

  /** `phase` is the value to try first. */
  newVariable(phase: boolean): Variable {
    const variable = this.sat.newVariable();
    this.sat.phases[variable] = phase ? 1 : -1;
    this.order.add(variable);
    this.isModelCurrent = false;
    return variable;
  }

  /** The value that the literal's variable had last, or is to be given first. */
  phase(literal: Literal): boolean {
    const { values, phases } = this.sat;
    return values[literal] === 0
      ? phases[variableOf(literal)] > 0 === ((literal & 1) === 0)
      : values[literal] > 0;
  }

  /** The first `size` literals are a clause, of different variables. */
  add(literals: Int32Array, size: number, source: Source, detail = 0): void {
    const { eliminator } = this;
    this.isModelCurrent = false;
    for (let i = 0; i < size; i++) {
      const variable = variableOf(literals[i] as Literal);
      if (eliminator.isEliminated(variable)) eliminator.freeze(variable);
    }
    this.database.add(literals, size, PERMANENT, this.log?.open(literals, size, source, detail) ?? 0);
  }

  /** Whether the last model still covers all clauses, and makes these literals true. */
  isModelOf(literals: readonly Literal[]): boolean {
    return this.isModelCurrent && literals.every((literal) => this.model[literal] > 0);
  }

  /** Gives up after `budget` more conflicts. No two assumptions are opposites, and none is a constant. */
  solve(assumptions: readonly Literal[] = [], budget = Infinity): "sat" | "unsat" | "unknown" {
    for (const literal of assumptions) this.eliminator.freeze(variableOf(literal));
    if (this.targets.length < this.variables) this.targets = grown(this.targets, this.variables);
    try {
      return this.search(assumptions, this.conflicts + budget);
    } finally {
      this.sat.backtrack(0);
    }
  }

  statistics(): Record<string, number> {
    const { variables, conflicts, shortened } = this;
    const { eliminated, subsumed } = this.eliminator;
    return { variables, conflicts, propagations: this.sat.propagations, eliminated, subsumed, shortened };
  }

  private search(assumptions: readonly Literal[], limit: number): "sat" | "unsat" | "unknown" {
    const { sat, database, last } = this;
    const base = assumptions.length > 0 ? 1 : 0;
    for (;;) {
      if (sat.level === 0) {
        if (!database.settle() || !this.simplify()) return this.fail([], database.empty);
        const refuted = assumptions.find((literal) => sat.values[literal] < 0);
        if (refuted !== undefined) return this.fail([negate(refuted)], database.units[variableOf(refuted)]);
        if (base === 1) sat.suppose(assumptions);
      }
      sat.propagate();
      if (sat.propagations > last.polled + 256) {
        database.poll((sat.propagations - last.polled) >> 2);
        last.polled = sat.propagations;
      }
      if (sat.conflict !== NO_CLAUSE) {
        if (sat.level > base) this.learn();
        else {
          const entry = database.blame(sat.conflict)();
          return this.fail(database.blamed.toArray(), entry);
        }
      } else if (this.conflicts >= limit) return "unknown";
      else if (sat.level > base && this.restarts.take(this.order.isFocused)) this.restart(base);
      else if (this.reductions.take(this.conflicts)) this.learner.reduce();
      else if (!this.decide()) {
        this.model = sat.values.slice(0, 2 * sat.variables);
        this.eliminator.extend(this.model);
        this.isModelCurrent = true;
        database.poll(sat.variables >> 4);
        return "sat";
      }
    }
  }

  private fail(literals: Literal[], entry: Entry): "unsat" {
    this.failure = { literals, entry };
    return "unsat";
  }

  private learn(): void {
    const { sat, learner } = this;
    if (!this.order.isFocused) this.updateTargetPhases();
    sat.backtrack(learner.analyse(sat.conflict, sat.level));
    learner.learn(false);
    this.restarts.conflict(learner.glue);
    this.database.poll(8);
  }

  private updateTargetPhases(): void {
    const { trail } = this.sat;
    const size = this.sat.levelStart(this.sat.level);
    if (size <= this.targetSize) return;
    this.targetSize = size;
    for (let i = 0; i < size; i++) this.targets[trail[i] >> 1] = 1 - 2 * (trail[i] & 1);
  }

  private nextVariable(): Variable {
    const { sat, order, eliminator } = this;
    for (;;) {
      const variable = order.pop();
      if (variable === NO_VARIABLE) return variable;
      if (sat.values[positive(variable)] === 0 && !eliminator.isEliminated(variable)) return variable;
    }
  }

  private decide(): boolean {
    const variable = this.nextVariable();
    if (variable === NO_VARIABLE) return false;
    const phase = (this.order.isFocused ? 0 : this.targets[variable]) || this.sat.phases[variable];
    this.sat.decide(withSign(positive(variable), phase > 0));
    return true;
  }

  /** Keeps the levels whose decisions would only be made again (van der Tak, Ramos and Heule, 2011). */
  private restart(base: number): void {
    const { sat, order, conflicts } = this;
    if (this.vivifications.isDue(conflicts) || this.eliminations.isDue(conflicts)) return sat.backtrack(0);
    if (this.modeSwitches.take(conflicts)) {
      sat.backtrack(base);
      order.switchOver(sat.variables);
      this.targetSize = 0;
      return;
    }
    if (this.rephasings.take(conflicts)) {
      sat.backtrack(base);
      return this.rephase();
    }
    const next = this.nextVariable();
    if (next === NO_VARIABLE) return;
    order.insert(next);
    let level = base;
    const decision = (): Variable => variableOf(sat.trail[sat.levelStart(level + 1)] as Literal);
    while (level < sat.level && order.priority(decision()) > order.priority(next)) level++;
    sat.backtrack(level);
  }

  /** Goes back to the best values so far, and now and then to all false or all true. */
  private rephase(): void {
    const { phases } = this.sat;
    const { targets } = this;
    const turn = this.rephasings.count % 6;
    if (turn === 2 || turn === 5) phases.fill(turn === 2 ? -1 : 1);
    else
      for (let variable = 0; variable < this.variables; variable++)
        phases[variable] = targets[variable] || phases[variable];
    targets.fill(0);
    this.targetSize = 0;
  }

  /** At level 0, once settled. Returns false if that refutes the clauses. */
  private simplify(): boolean {
    const { sat, database, last, conflicts } = this;
    if (this.eliminations.take(conflicts)) {
      database.sweep();
      this.eliminator.run(heuristics.pureSat.eliminateEffort * (sat.propagations - last.eliminated) + 1e6);
      last.eliminated = sat.propagations;
      if (!database.settle()) return false;
    }
    if (this.vivifications.take(conflicts)) {
      database.sweep();
      const budget = heuristics.pureSat.vivifyEffort * (sat.propagations - last.vivified);
      this.shortened += vivify(database, last.conflicts, this.vivified, budget);
      last.vivified = last.polled = sat.propagations;
      last.conflicts = conflicts;
    }
    return database.settle();
  }
}
