// What a theory adds to preprocessing. The split into named rewrite rules and passes follows Bitwuzla's.
import type { Sort } from "../../checker/kernel/sorts.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Fact } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import { gaveUp, Stop } from "../reasons.js";
import type { Rewriter } from "./rewriter.js";

/** Counts work. */
export type Poll = (work: number) => void;

/** A rewrite. Unless it `isFinal`, its result is rewritten further. */
export type Step = Rewrite & { readonly isFinal?: boolean };

export const final = (rewrite: Rewrite | undefined): Step | undefined =>
  rewrite && { ...rewrite, isFinal: true };

/** Rules by name, in the order in which they are tried. Each looks at one term, whose arguments are in normal form. */
export type RewriteRules = Readonly<Record<string, (term: Term, rewriter: Rewriter) => Step | undefined>>;

/** The assertions, as one pass hands them to the next. */
export interface Assertions {
  /** None is a conjunction. */
  readonly facts: readonly Fact[];
  /** `(= constant value)` for each constant that is gone from the facts. A value holds only those of later ones. */
  readonly definitions: readonly Fact[];
}

/** What a pass returns must follow from what it is given, and imply it. */
export type Pass = (assertions: Assertions) => Assertions;

/** How the equations of some sorts define constants. */
export interface Elimination {
  covers(sort: Sort): boolean;
  /** Restates an equation so that one side is a constant that `isFree`. It `isNormal` once it has been rewritten. */
  isolate?(equation: Fact, isFree: (term: Term) => boolean, isNormal: boolean): Fact | undefined;
  /** The form in which a value is put in for its constant, or nothing if the constant had better stay. */
  admit?(value: Term): Rewrite | undefined;
}

export interface Simplifier {
  readonly rules: RewriteRules;
  readonly elimination?: Elimination;
  /** Whether it pays to rewrite these formulas, however few equations they have. */
  wantsRewriting?(formulas: readonly Term[]): boolean;
  /** They run once the equations are solved and the facts are rewritten. */
  readonly passes?: readonly Pass[];
}

/** A simplifier has state, so each set of assertions gets its own. */
export type SimplifierFactory = (terms: Terms, poll: Poll) => Simplifier;

/** Thrown where a term, or what is made of it, is past a limit. The message says which. */
export class TooLarge extends Stop {
  constructor(limit: string) {
    super(gaveUp(limit));
  }
}
