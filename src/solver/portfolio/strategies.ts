/** How one search chooses its instances. Its numbers are the group of heuristics that has its name. */
export interface Strategy {
  readonly name: "eager" | "conflicts" | "sparing" | "wary";
  /** A factor on its share for a query that was written with triggers. */
  readonly trust?: number;
  /** Whether it also uses the triggers that are apt to loop. */
  readonly usesReserve?: boolean;
  /** Whether conflict-based instantiation goes before the waiting matches, and enumeration goes among them. */
  readonly seeksConflicts?: boolean;
}

/** The first does what the author of the triggers expects. */
export const STRATEGIES: readonly Strategy[] = [
  { name: "eager", trust: 2 },
  { name: "conflicts", usesReserve: true, seeksConflicts: true },
  { name: "sparing" },
];

/** A second opinion beside the first strategy, while a verifier waits. */
export const WARY: Strategy = { name: "wary" };
