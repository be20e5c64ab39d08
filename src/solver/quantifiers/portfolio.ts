import type { Deadline } from "../deadline.js";
import type { Strategy } from "./strategy.js";

/** One search, under one strategy. */
export interface Contender {
  /** Searches on until `until`, a time of `performance.now`. "failed" is final, but leaves the query open. */
  advance(until: number): "paused" | "decided" | "failed";
  /** Whether it has met a full assignment for which matching had nothing to add. */
  readonly hasRunDry: boolean;
}

/** In milliseconds, for a share of 1. */
const TURN = 100;
const LEAST_PATIENCE = 9000;

/** The milliseconds for which to go on once matching has run dry: most of a long time limit, if there is one. */
export function patienceFor({ end }: Deadline): number {
  return end === Infinity ? LEAST_PATIENCE : Math.max(LEAST_PATIENCE, 0.9 * (end - performance.now()));
}

/**
 * No one way of choosing instances suits all queries, so the strategies take turns, each in a search of its own
 * that it resumes, until `patience` milliseconds after the matching of the first has run dry.
 * Returns the attempt that decided the query, or else the first.
 */
export function takeTurns<T extends Contender>(
  strategies: readonly Strategy[],
  start: (strategy: Strategy) => T,
  patience: number,
): T {
  const attempts: T[] = [];
  // Time per share. A turn can overrun, since matching does not pause, and then the others catch up.
  const spent = strategies.map(() => 0);
  for (let lastMoment = Infinity; performance.now() < lastMoment;) {
    const next = spent.indexOf(Math.min(...spent));
    if (spent[next] === Infinity) break;
    const { share } = strategies[next];
    const begun = performance.now();
    const attempt = (attempts[next] ??= start(strategies[next]));
    const status = attempt.advance(performance.now() + TURN * share);
    if (status === "decided") return attempt;
    spent[next] += status === "failed" ? Infinity : (performance.now() - begun) / share;
    if (attempts[0].hasRunDry) lastMoment = Math.min(lastMoment, performance.now() + patience);
  }
  return attempts[0];
}
