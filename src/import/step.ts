import type { Term } from "../checker/kernel/terms.js";

/** Where a step comes from in the foreign proof. */
export interface Origin {
  readonly rule: string;
  readonly offset: number;
}

/** A closed quantifier with values for its leading variables. */
export interface Hint {
  /** An instance holds at any values. A skolemization needs values that were chosen for this quantifier. */
  readonly kind: "instance" | "skolemization";
  readonly quantifier: Term;
  readonly values: readonly Term[];
}

/** One step of a foreign proof, over closed formulas of our own store. */
export interface Step {
  readonly origin: Origin;
  /**
   * A `claim` is to be proved from its premises and hints. A `discharge` has one premise, and concludes that the
   * `discharged` hypotheses, one after the other, imply it.
   */
  readonly kind: "assumption" | "hypothesis" | "discharge" | "claim";
  readonly conclusion: Term;
  readonly premises: readonly Step[];
  /** The hypotheses that it depends on. */
  readonly hypotheses: readonly Term[];
  /** It may use what the query asserts, without saying so. */
  readonly isContextual?: boolean;
  readonly hints?: readonly Hint[];
  readonly discharged?: readonly Term[];
}
