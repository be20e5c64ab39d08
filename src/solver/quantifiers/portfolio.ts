import type { Strategy } from "./strategy.js";

/** One search, under one strategy. */
export interface Contender {
  /** Searches on until `until`, a time of `performance.now`. "failed" is final, but leaves the query open. */
  advance(until: number): "paused" | "decided" | "failed";
  /** Whether it has met a full assignment for which matching had nothing to add. */
  readonly hasRunDry: boolean;
}

/** Milliseconds for a share of 1 in the first pass. Passes grow, so that switching costs ever less. */
const FIRST_SLICE = 150;
const SLICE_GROWTH = 1.5;
const LONGEST_SLICE = 500;
/** Milliseconds for which the search goes on once the first strategy's matching has run dry. */
const PATIENCE = 9000;

/**
 * No one way of choosing instances suits all queries, so the strategies take turns, each in a search of its own
 * that it resumes. Returns the attempt that decided the query, or else the first.
 */
export function takeTurns<T extends Contender>(
  strategies: readonly Strategy[],
  start: (strategy: Strategy) => T,
  patience = PATIENCE,
): T {
  const attempts: T[] = [];
  const failed = new Set<T>();
  let lastMoment = Infinity;
  for (let slice = FIRST_SLICE; ; slice = Math.min(slice * SLICE_GROWTH, LONGEST_SLICE)) {
    for (const [i, strategy] of strategies.entries()) {
      const attempt = (attempts[i] ??= start(strategy));
      if (failed.has(attempt)) continue;
      const status = attempt.advance(performance.now() + slice * strategy.share);
      if (status === "decided") return attempt;
      if (status === "failed") failed.add(attempt);
      if (attempts[0].hasRunDry) lastMoment = Math.min(lastMoment, performance.now() + patience);
      if (failed.size === strategies.length || performance.now() > lastMoment) return attempts[0];
    }
  }
}
