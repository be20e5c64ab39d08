import type { TermDatabase } from "./database.js";
import type { ConjunctiveQuery } from "./query.js";

/** Takes the matches that an algorithm finds, and drops those that are known. */
export interface Reporter {
  /** Variable i of the query has the class `values[at[i]]`. */
  report(query: ConjunctiveQuery, values: Int32Array, at: readonly number[]): void;
}

/** One way to search the database. Queries start and stop, and rounds are undone, in stack order. */
export interface Algorithm {
  /** Finds every match of a running query that involves a row of the current round, and maybe others. */
  update(): void;
  /** Finds all matches of the query, which runs from now on. Called after the round's `update`. */
  start(query: ConjunctiveQuery): void;
  stop(query: ConjunctiveQuery): void;
  /** Forgets what it has learnt in `round` and later. */
  undo?(round: number): void;
}

export type AlgorithmClass = new (database: TermDatabase, reporter: Reporter) => Algorithm;
