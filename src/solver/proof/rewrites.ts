// Equations between a term and what it is rewritten to, with their proofs.
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { by, type Fact, lazily, type ProofNode } from "./node.js";

/** A term, and the proof that some earlier term equals it. There is none if a proof writes the two alike. */
export interface Rewrite {
  readonly term: Term;
  readonly proof?: ProofNode;
}

export const TRUTH = by("eval", TRUE);

/** The proof of a rewrite, even if it changed nothing. */
export const equation = ({ term, proof }: Rewrite): ProofNode => proof ?? by("eq_refl", term);

/** One rewrite after another. */
export const followedBy = ({ proof }: Rewrite, second: Rewrite): Rewrite => ({
  term: second.term,
  proof: proof && second.proof ? by("eq_trans", proof, second.proof) : (proof ?? second.proof),
});

/** From the proof of a formula to what that was rewritten into. */
export const carried = (known: ProofNode, { term, proof }: Rewrite): Fact => ({
  formula: term,
  proof: proof ? by("iff_mp", proof, known) : known,
});

/** For two terms that `fold` sees are equal. */
export const evaluated = (terms: Terms, from: Term, term: Term): Rewrite => ({
  term,
  proof: (p) => p.rule("eval", p.term(terms.make(Op.Eq, from, term))),
});

/** `term` with its arguments rewritten. */
export function congruence(terms: Terms, term: Term, args: readonly Rewrite[]): Rewrite {
  const rewritten = terms.make(terms.op(term), ...args.map((arg) => arg.term));
  return { term: rewritten, proof: args.some((arg) => arg.proof) ? lazily(plan) : undefined };

  function plan(): ProofNode {
    const current = terms.args(term);
    const steps = args.flatMap(({ term: arg, proof }, i) => {
      const hole = terms.variable(0, terms.sort(arg));
      const context = terms.make(terms.op(term), ...current.with(i, hole));
      current[i] = arg;
      return proof ? [by("cong", proof, terms.lambda(terms.sort(arg), context))] : [];
    });
    return steps.length === 1 ? steps[0] : by("eq_trans", ...steps);
  }
}

/** The lambda over `variables`, the first outermost. */
export const closeOver = (terms: Terms, variables: readonly Term[], body: Term, binder?: Op.Forall): Term =>
  variables.reduceRight((inner, variable) => {
    const lambda = terms.lambda(terms.sort(variable), inner);
    return binder ? terms.make(binder, lambda) : lambda;
  }, body);
