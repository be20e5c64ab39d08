import type { Branching } from "../brancher.js";

/** How one search chooses its instances. */
export interface Strategy {
  readonly name: string;
  /** Its part of the time, against that of the others. */
  readonly share: number;
  readonly branching: Branching;
  readonly chronological: boolean;
  /** Matches up to this cost are instantiated before the next decision. The others wait for a full assignment. */
  readonly eagerCost: number;
  /** The most matches that are taken from the backlog for one full assignment. */
  readonly batch: number;
  /** What a match of a reserve trigger costs extra. Infinity leaves those triggers out. */
  readonly reserveCost: number;
  /** Before the backlog comes a search for instances that the branch falsifies with up to so many guesses. */
  readonly guesses: number;
  /** Ground terms are enumerated once the cheapest match costs this much more than at the last enumeration. */
  readonly enumerationGap: number;
  /** A quantifier's matches cost one more each time their number on the branch doubles past this. */
  readonly allowance: number;
}

const EAGER: Strategy = {
  name: "eager",
  share: 2,
  branching: "goal",
  chronological: true,
  eagerCost: 8,
  batch: 1000,
  reserveCost: Infinity,
  guesses: -1,
  enumerationGap: Infinity,
  allowance: 500,
};

export const STRATEGIES: readonly Strategy[] = [
  EAGER,
  {
    ...EAGER,
    name: "conflicts",
    share: 1,
    branching: "activity",
    eagerCost: 0,
    reserveCost: 1,
    guesses: 1,
    enumerationGap: 2,
  },
];
