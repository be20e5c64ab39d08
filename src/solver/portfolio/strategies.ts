/** How one search chooses its instances. */
export interface Strategy {
  readonly name: string;
  /** Its part of the work, against that of the others. */
  readonly share: number;
  /** A factor on its share for a query that was written with triggers. */
  readonly trust?: number;
  /** Matches up to this cost are instantiated before the next decision. The others wait for a full assignment. */
  readonly eagerCost: number;
  /** The most matches that are taken from the backlog for one full assignment. */
  readonly batch: number;
  /** What a match costs on top of its generation, by its trigger's origin. Infinity leaves out the reserve. */
  readonly surcharges: Readonly<Record<"written" | "inferred" | "reserve", number>>;
  /** Whether instances that the branch falsifies, or all but falsifies, go before the waiting matches. */
  readonly seeksConflicts: boolean;
  /** Ground terms are enumerated once the cheapest match costs this much more than at the last enumeration. */
  readonly enumerationGap: number;
  /** A quantifier's matches cost one more each time their number on the branch doubles past this. */
  readonly allowance: number;
}

/** The first does what the author of the triggers expects. */
export const STRATEGIES: readonly Strategy[] = [
  {
    name: "eager",
    share: 2,
    trust: 2,
    eagerCost: 8,
    batch: 1000,
    surcharges: { written: 0, inferred: 5, reserve: Infinity },
    seeksConflicts: false,
    enumerationGap: Infinity,
    allowance: 500,
  },
  {
    name: "conflicts",
    share: 1,
    eagerCost: 0,
    batch: 1000,
    surcharges: { written: 0, inferred: 0, reserve: 1 },
    seeksConflicts: true,
    enumerationGap: 2,
    allowance: 500,
  },
  {
    name: "sparing",
    share: 0.5,
    eagerCost: 2,
    batch: 100,
    surcharges: { written: 0, inferred: 0, reserve: Infinity },
    seeksConflicts: false,
    enumerationGap: Infinity,
    allowance: 20,
  },
];
