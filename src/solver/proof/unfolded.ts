import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "./builder.js";

/** Proves that a call of a defined function equals the body at its arguments. */
export const unfolded = (p: ProofBuilder, terms: Terms, call: Term): Proof =>
  terms
    .args(call)
    .reduce(
      (axiom, arg) => p.rule("inst", p.term(arg), axiom),
      p.rule("def.axiom", p.term(terms.symbols[terms.op(call)].definition!)),
    );
