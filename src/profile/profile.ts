// The profile's data, as it is written to JSON and as the page reads it. Long terms are cut short.
import type { Cause } from "../solver/reasons.js";

export interface Profile {
  readonly version: 1;
  readonly query: string;
  readonly answer: "unsat" | "sat" | "unknown";
  readonly cause?: Cause;
  readonly reason?: string;
  readonly seconds: number;
  readonly diagnosis: Diagnosis;
  /** How often each label was under work when the search was sampled, the commonest first. */
  readonly labels: readonly { name: string; samples: number }[];
  /** One for each strategy that ran. The first follows the written triggers. */
  readonly searches: readonly SearchProfile[];
}

export interface Diagnosis {
  readonly cause: "none" | "loop" | "flood" | "theory" | "cases" | "size" | "no-instance";
  /** In plain words, and then what to try. */
  readonly finding: string;
  readonly advice: readonly string[];
  /** Where the time went, the greatest share first. */
  readonly time: readonly { part: string; share: number }[];
}

export interface SearchProfile {
  readonly strategy: string;
  readonly foundProof: boolean;
  readonly totals: { instances: number; conflicts: number; decisions: number; terms: number };
  /** The costliest first. */
  readonly quantifiers: readonly QuantifierRow[];
  readonly theorySeconds: Readonly<Record<string, number>>;
  /** How many instances of one quantifier had a cause of another, the heaviest first. Both are places in `quantifiers`. */
  readonly flows: readonly { from: number; to: number; instances: number }[];
  readonly loops: readonly Loop[];
  /** The part of the causal graph that is shown, oldest first. */
  readonly instances: readonly InstanceNode[];
  /** The part of the conflict tree that is shown. The root is first, and a parent precedes its children. */
  readonly branches: readonly Branch[];
  /** The terms of the last branch. An argument precedes its parents. */
  readonly terms: readonly TermNode[];
}

export interface QuantifierRow {
  /** Its `:qid`, or its line and trigger where that is shared or says nothing. */
  readonly name: string;
  readonly qid?: string;
  readonly line?: number;
  readonly formula: string;
  readonly triggers: readonly TriggerRow[];
  readonly instances: number;
  readonly cost: number;
  readonly depth: number;
  /** Absent without a proof. */
  readonly used?: number;
  /** Why it has no instances, where its triggers do not say. */
  readonly idle?: string;
}

export interface TriggerRow {
  readonly patterns: readonly string[];
  readonly origin: string;
  /** If the quantifier never fired: why this trigger did not, and the part of it that had no match. */
  readonly miss?: { reason: string; part?: string };
}

export interface InstanceNode {
  readonly id: number;
  /** A place in `quantifiers`. */
  readonly quantifier: number;
  /** The trigger, or the other way in which the solver chose it. */
  readonly trigger: string;
  readonly bindings: readonly { name: string; value: string }[];
  readonly matched: readonly string[];
  /** What had to be equal for the trigger to match those terms. */
  readonly equalities: readonly string[];
  readonly formula: string;
  /** Ids, of which some may not be shown. */
  readonly causes: readonly number[];
  /** How many instances it is a cause of. */
  readonly effects: number;
  readonly cost: number;
  readonly depth: number;
  readonly used: boolean;
}

export interface Loop {
  /** The ids of the instances of one turn. Each made a term that the next one matched, and the last feeds the first. */
  readonly steps: readonly number[];
  /** What the first step matched, turn after turn. */
  readonly growth: readonly string[];
  /** The most turns on one chain of instances. */
  readonly turns: number;
}

export interface Branch {
  /** A place in `branches`, or -1. */
  readonly parent: number;
  readonly kind: "root" | "decisions" | "conflict";
  /** The first few decisions of a stretch that does not fork, or the first few literals of a learned clause. */
  readonly literals: readonly string[];
  readonly length: number;
  /** Built on this stretch itself, and in the whole subtree. For a conflict: since the conflict before. */
  readonly ownInstances: number;
  readonly instances: number;
  readonly conflicts: number;
  /** Children that are not shown. */
  readonly omitted: number;
}

export interface TermNode {
  /** The function symbol, or the whole of a term that has no `args`. */
  readonly head: string;
  /** Places in `terms`. */
  readonly args: readonly number[];
  readonly sort: string;
  /** Equal terms have the same number. */
  readonly class: number;
  readonly value?: string;
}
