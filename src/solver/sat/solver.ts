import { heuristics } from "../heuristics.js";
import { grown } from "./buffers.js";
import { NO_CLAUSE, PERMANENT } from "./clauses.js";
import { ClauseDatabase } from "./database.js";
import type { Eliminator } from "./eliminate.js";
import { Inprocessor } from "./inprocessing.js";
import { Learner } from "./learner.js";
import {
  type Literal,
  negate,
  positive,
  TRUE_LITERAL,
  type Variable,
  variableOf,
  withSign,
} from "./literal.js";
import type { ClauseLog, Entry, Source } from "./log.js";
import { NO_VARIABLE } from "./order.js";
import { Recurring, Restarts } from "./policies.js";
import { Propagator } from "./propagator.js";
import { ModalOrder } from "./queue.js";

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
  private readonly inprocessor: Inprocessor;
  private readonly eliminator: Eliminator;
  private readonly restarts = new Restarts(heuristics.pureSat.restartUnit);
  private readonly modeSwitches = new Recurring(heuristics.pureSat.modeInterval);
  private readonly rephasings = new Recurring(heuristics.pureSat.rephaseInterval);
  private readonly reductions = new Recurring(
    heuristics.pureSat.reduceInterval,
    heuristics.pureSat.reduceIncrement,
  );
  /** The values on the longest trail without a conflict, since the last restart of a search that is not focused. */
  private targets = new Int8Array(16);
  private targetSize = 0;
  /** How many propagations have been counted as work. */
  private polled = 0;
  private isModelCurrent = false;

  constructor(
    readonly log: ClauseLog | undefined,
    poll: (work: number) => void,
  ) {
    this.sat = new Propagator(log, this.order);
    this.database = new ClauseDatabase(this.sat, poll);
    this.order.add(this.sat.newVariable());
    this.sat.assign(TRUE_LITERAL, NO_CLAUSE);
    this.learner = new Learner(this.sat);
    const { vivifyInterval, eliminateInterval } = heuristics.pureSat;
    this.inprocessor = new Inprocessor(this.database, vivifyInterval, eliminateInterval);
    this.eliminator = this.inprocessor.eliminator;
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
    this.isModelCurrent = false;
    this.eliminator.restore(literals, size);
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
    const { variables, conflicts } = this;
    return { variables, conflicts, propagations: this.sat.propagations, ...this.inprocessor.statistics() };
  }

  private search(assumptions: readonly Literal[], limit: number): "sat" | "unsat" | "unknown" {
    const { sat, database } = this;
    const base = assumptions.length > 0 ? 1 : 0;
    for (;;) {
      if (sat.level === 0) {
        if (!this.simplify()) return this.fail([], database.empty);
        const refuted = assumptions.find((literal) => sat.values[literal] < 0);
        if (refuted !== undefined) return this.fail([negate(refuted)], database.units[variableOf(refuted)]);
        if (base === 1) sat.suppose(assumptions);
      }
      sat.propagate();
      if (sat.propagations > this.polled + 256) {
        database.poll((sat.propagations - this.polled) >> 2);
        this.polled = sat.propagations;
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
    if (this.inprocessor.isDue(conflicts)) return sat.backtrack(0);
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

  /** At level 0. Returns false if the clauses are refuted. */
  private simplify(): boolean {
    const { sat, database, inprocessor, conflicts } = this;
    const isDue = inprocessor.isDue(conflicts);
    const isOpen = inprocessor.run(conflicts);
    // It has counted its own work.
    if (isDue) this.polled = sat.propagations;
    database.logUnits();
    return isOpen;
  }
}
