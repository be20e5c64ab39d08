import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Witnesses } from "../witnesses.js";
import type { Deadline } from "../deadline.js";
import type { Literal } from "../sat/literal.js";

/** Text in the proof language: a proof, a term or a name. */
export type Proof = string;

/**
 * Writes the proof of one lemma, as a leaf of the proof graph. It runs after the search, and only if the refutation
 * needs the lemma, so it may read nothing that backtracking changes. It may make new terms, and may run more than once.
 */
export type Justification = (proof: ProofBuilder) => Proof;

/** What a justification writes with. Annotations in terms are left out of the text. */
export interface ProofBuilder {
  readonly deadline: Deadline;
  /** A closed term, formula or `Lambda`. Shared subterms get names, so asking again is cheap. */
  term(term: Term): Proof;

  /** The name of a function symbol, such as a Skolem function. */
  symbol(op: Op): Proof;
  /** `(name args...)`, or the bare name, with `@` where the query declares the same name. */
  rule(name: string, ...args: Proof[]): Proof;
  /** The same, for more arguments than a call can take. */
  apply(name: string, args: readonly Proof[]): Proof;
  /** The theorem of a premise: its atom, or `(not atom)` if it is negative. Always short. */
  premise(literal: Literal): Proof;
  /** The theorem of `formula` as written, whose literal must be a premise: bridges `not not` and `=` turned round. */
  fact(formula: Term): Proof;
  /** `(lambda (h) BODY)`, for rules that bind a hypothesis. */
  hypothesis(body: (name: Proof) => Proof): Proof;
  /** Proves `(=> formula B)`, where `body` proves `B`. */
  assume(formula: Term, body: (name: Proof) => Proof): Proof;

  /** Puts around a proof the names that it made with `keep`. */
  scope(proof: () => Proof): Proof;
  /** Names a proof until the end of the current scope. It may use premises, but no `hypothesis` of the caller. */
  keep(proof: Proof): Proof;
  /** Names a proof that uses no premise, for the rest of the refutation. `recall` finds the name by its key. */
  remember(key: object, proof: () => Proof): Proof;
  recall(key: object): Proof | undefined;
  /** Names a proof that uses no premise, until it is released. */
  define(proof: () => Proof): Proof;
  /** Nothing that is yet to be written uses this name from `define`. */
  release(name: Proof): void;
  /** A name for use inside the current command. */
  newLocal(): Proof;
  /** For the witnesses that only a proof has a use for. */
  readonly witnesses: Pick<Witnesses, "constant">;
  /** For a constant from `Core.witness(forall)`: the theorem `(=> BODY[constant] forall)`. */
  witness(constant: Term): Proof;
}
