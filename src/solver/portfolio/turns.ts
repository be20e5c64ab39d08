import { type Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";

/** "failed" is final, but leaves the query open. */
export type Progress = "paused" | "decided" | "failed";

/** One search. */
export interface Contender {
  /** Searches on until the deadline has counted the work `until`. */
  advance(until: number): Progress;
  /** Whether it has met a full assignment for which matching had nothing to add. */
  readonly hasRunDry: boolean;
}

/** A search that begins at its first turn. */
export interface Entrant<T extends Contender> {
  /** Its part of the work, against that of the others. */
  readonly share: number;
  /** Work that is not held against it, so that the others begin only after so much. */
  readonly lead?: number;
  /** The work of its first turn, if that is longer than the rest. The others catch up afterwards. */
  readonly firstTurn?: number;
  start(): T;
}

/** When the turns end, though the query is open. */
export interface Ending {
  /** The most work after the matching of the first search has run dry. */
  readonly patience?: number;
  /** Less work than this can achieve nothing then, since all that is left to try goes over all the premises. */
  readonly leastEffort?: number;
  /** Asked between turns. */
  readonly isOver?: () => boolean;
}

/** A caller that sets `patience` is waiting to hear that a check fails, and the smaller the check, the sooner. */
function afterDry(spent: number, { patience, leastEffort = 0 }: Ending): number {
  if (patience === undefined) return heuristics.portfolio.patience;
  const earned = heuristics.portfolio.leastPatience + heuristics.portfolio.patiencePerWork * spent;
  return earned < leastEffort ? 0 : Math.min(patience, earned);
}

/**
 * No one way of searching suits all queries, so several take turns by counted work. Returns the one that decided the
 * query, or else the first.
 */
export function takeTurns<T extends Contender>(
  entrants: readonly Entrant<T>[],
  deadline: Deadline,
  ending: Ending = {},
): T {
  const contenders: T[] = [];
  const now = performance.now();
  const lastMoment =
    ending.patience === undefined && deadline.end < Infinity
      ? now + heuristics.portfolio.usedTime * (deadline.end - now)
      : 0;
  const firstWork = deadline.work;
  let lastWork = Infinity;
  // Work per share. A turn can overrun, since matching does not pause, and then the others catch up.
  const spent = entrants.map(({ lead = 0, share }) => -lead / share);
  while (deadline.work < lastWork || performance.now() < lastMoment) {
    const next = spent.indexOf(Math.min(...spent));
    if (spent[next] === Infinity) break;
    const { share, firstTurn } = entrants[next];
    const turn = (contenders[next] ? undefined : firstTurn) ?? heuristics.portfolio.turn * share;
    const begun = deadline.work;
    const contender = (contenders[next] ??= entrants[next].start());
    const progress = contender.advance(Math.min(begun + turn, lastMoment > 0 ? Infinity : lastWork));
    if (progress === "decided") return contender;
    if (ending.isOver?.()) break;
    spent[next] += progress === "failed" ? Infinity : (deadline.work - begun) / share;
    if (lastWork === Infinity && contenders[0].hasRunDry)
      lastWork = deadline.work + afterDry(deadline.work - firstWork, ending);
  }
  return contenders[0];
}
