import type { Term, Terms } from "../checker/kernel/terms.js";
import type { Trail } from "./backtrack/trail.js";
import type { EGraphListener, EGraphView } from "./equality/view.js";
import type { Justification } from "./proof/builder.js";
import type { Literal, Truth } from "./sat/literal.js";

/**
 * A decision procedure that runs inside the search. It hears only of what is relevant: the atoms and terms on
 * which the truth of the assertions and the active lemmas depends under the current assignment.
 * Any hook may call any service of `Core`.
 */
export interface TheorySolver extends EGraphListener {
  /**
   * An atom is relevant for the first time. Atoms are all formulas but connectives and `distinct`, so
   * quantifiers too. `literal` is positive. Returns whether `assign` should hear of it.
   */
  claim?(atom: Term, literal: Literal): boolean;
  /** A literal of a claimed atom is both true and relevant, until the current level is popped. */
  assign?(literal: Literal): void;
  /** Two terms that arithmetic sees have come into one class. `literal` is true, and is that of `(= a b)`. */
  equal?(a: Term, b: Term, literal: Literal): void;
  /** Runs whenever the clauses, the E-graph and all earlier theories have nothing left to propagate. */
  propagate?(): void;
  /** Everything relevant has a value. Returns whether it added a lemma, a split or a conflict. */
  finalCheck?(): boolean;
  /** The same, once no theory's `finalCheck` has anything to add. The theories take turns at going first. */
  lastResort?(): boolean;
  /** The same, for steps in the dark: once no `lastResort` has anything to add, and now and then before that. */
  explore?(): boolean;
  /** The value to try first when the search decides a claimed atom, or 0 for no preference. */
  phase?(literal: Literal): Truth;
  /** A search that lives on turns to another check. Its literals, terms and lemmas all stay. */
  begin?(): void;
  /** A decision level begins. */
  push?(): void;
  /** Undoes all that happened above `level`. The E-graph has done so already. */
  backtrack?(level: number): void;

  /** Under `debug.invariants`, now and then, when nothing is left to propagate. Throws if one is broken. */
  checkInvariants?(): void;
  /** Counters for `--stats`. */
  statistics?(): Record<string, number>;
}

/** Why a literal holds: literals that were true before it, and a proof from them. */
export interface Explanation {
  readonly premises: readonly Literal[];
  /** Proves `false` from the premises and the negation of the literal, which `premise` also supplies. */
  readonly justify: Justification;
}

/** Explains a propagation on demand, at any time while its literal keeps its value. */
export interface Explainer {
  explain(literal: Literal, hint: number): Explanation;
}

/** A handle on a lemma that `Core.lemma` added. */
export type Lemma = number & { readonly brand: "lemma" };

export interface LemmaOptions {
  /**
   * The lemma's clauses stay for good. By default its relevance lasts as long as the assertions that
   * the search had then. A scoped lemma is relevant only until
   * the current level is popped: then its terms leave the E-graph, until `Core.activate` brings them back.
   */
  readonly scoped?: boolean;
  /** Comes back from `Refutation.origins` if the proof uses the lemma. */
  readonly origin?: unknown;
}

/** What the search offers a theory. */
export interface Core {
  readonly terms: Terms;
  readonly graph: EGraphView;
  /** What the containers of `backtrack/` hang on. */
  readonly trail: Trail;
  readonly level: number;
  /** Whether a true disjunction makes only one of its disjuncts relevant. If not, relevance saves little. */
  readonly selective: boolean;
  /** A conflict is waiting to be analysed, so further propagation is wasted. */
  readonly inConflict: boolean;
  /** The generation that new atoms and nodes get. A quantifier sets it around the `lemma` of an instance. */
  generation: number;

  /**
   * The literal of a closed formula, made if need be; this does not make it relevant. It looks through `not`
   * and annotations, and `(= a b)` shares its literal with `(= b a)`.
   */
  literal(formula: Term): Literal;
  /** The same, but `NO_LITERAL` if the formula has none yet. */
  findLiteral(formula: Term): Literal;
  /** The formula of a literal's variable, without the sign. */
  atom(literal: Literal): Term;
  value(literal: Literal): Truth;
  /** The level at which an assigned literal got its value. */
  levelOf(literal: Literal): number;
  isRelevant(literal: Literal): boolean;

  /** True premises contradict each other: `justify` proves `false` from them. */
  conflict(premises: readonly Literal[], justify: Justification): void;
  /** Makes `literal` true, or raises a conflict if it is false. `hint` is a 32-bit integer for the explainer. */
  propagate(literal: Literal, explainer: Explainer, hint: number): void;
  /**
   * Adds "the premises imply `conclusion`", whatever their values now. `justify` proves `conclusion`, exactly as
   * written, from the premises. The conclusion is any closed formula; `FALSE` makes a plain clause. The lemma
   * takes effect when the running hook returns.
   */
  lemma(
    premises: readonly Literal[],
    conclusion: Term,
    justify: Justification,
    options?: LemmaOptions,
  ): Lemma;
  /** Makes a scoped lemma relevant again, until the current level is popped. Returns false if it was already. */
  activate(lemma: Lemma): boolean;
  isActive(lemma: Lemma): boolean;
  /** Whether some conflict has rested on a part of the lemma's conclusion. */
  hasHelped(lemma: Lemma): boolean;
  /** Has the search give the literal a value, trying true first. It stays relevant until the level is popped. */
  split(literal: Literal): void;
  /** Brings a closed term into the E-graph until the level is popped, once the running hook returns. */
  addTerm(term: Term): void;

  /** The constant at which `forall`, a `Forall` node, fails if it fails anywhere. One per formula. */
  witness(forall: Term): Term;
  /**
   * Counts work, in units of about a microsecond, and throws once a limit is reached. Cheap enough for inner loops;
   * let the exception pass.
   */
  poll(work?: number): void;
}
