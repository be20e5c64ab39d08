import { heuristics } from "../heuristics.js";
import type { ClauseDatabase } from "./database.js";
import { Eliminator } from "./eliminate.js";
import type { Variable } from "./literal.js";
import { Recurring } from "./policies.js";
import { vivify } from "./vivify.js";

/** Simplifies the clauses between restarts, with a part of the search's effort. Both CDCL loops use it. */
export class Inprocessor {
  readonly eliminator: Eliminator;
  private readonly vivifications: Recurring;
  private readonly eliminations: Recurring;
  private readonly vivified = new Set<number>();
  /** The counters as they stood after the last round of each kind. */
  private readonly last = { conflicts: 0, vivified: 0, eliminated: 0 };
  private shortened = 0;

  /** An interval is the conflicts before the first round. Each wait is that much longer than the last. */
  constructor(
    private readonly database: ClauseDatabase,
    vivifyInterval: number,
    eliminateInterval: number,
    mayEliminate?: (variable: Variable) => boolean,
  ) {
    this.eliminator = new Eliminator(database, mayEliminate);
    this.vivifications = new Recurring(vivifyInterval);
    this.eliminations = new Recurring(eliminateInterval);
  }

  isDue(conflicts: number): boolean {
    return this.vivifications.isDue(conflicts) || this.eliminations.isDue(conflicts);
  }

  /**
   * Runs the rounds that are due, on top of the current decisions. Variables are eliminated only if there are none.
   * Returns false at a conflict.
   */
  run(conflicts: number): boolean {
    const { database, last } = this;
    const { sat } = database;
    const { eliminateEffort, vivifyEffort } = heuristics.inprocessing;
    if (!database.settle()) return false;
    if (this.eliminations.take(conflicts) && sat.level === 0) {
      database.sweep();
      this.eliminator.run(eliminateEffort * (sat.propagations - last.eliminated) + 1e6);
      last.eliminated = sat.propagations;
      if (!database.settle()) return false;
    }
    if (this.vivifications.take(conflicts)) {
      if (sat.level === 0) database.sweep();
      const budget = vivifyEffort * (sat.propagations - last.vivified);
      this.shortened += vivify(database, last.conflicts, this.vivified, budget);
      last.vivified = sat.propagations;
      last.conflicts = conflicts;
    }
    return database.settle();
  }

  statistics(): Record<string, number> {
    const { eliminated, subsumed } = this.eliminator;
    return { eliminated, subsumed, shortened: this.shortened };
  }
}
