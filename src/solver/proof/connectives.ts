import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms } from "../../checker/kernel/terms.js";
import { formulaOf, holds, type Nest, opposite, peel, type Signed, signed } from "../../terms/signs.js";
import { isAnnotation } from "../../terms/walks.js";
import { type Literal, NO_LITERAL } from "../sat/literal.js";
import type { Proof, ProofBuilder } from "./builder.js";
import { type JunctionRules, JUNCTIONS } from "./junctions.js";

/** The link between formulas and literals, as the encoder made it. */
export interface Atoms {
  find(part: Signed): Literal;
  atom(literal: Literal): Term;
}

/**
 * Natural deduction for the connectives. A proof "of" a claim proves its formula as written, with one `not` in
 * front if the claim is negative.
 */
export class Connectives {
  constructor(
    readonly terms: Terms,
    readonly atoms: Atoms,
  ) {}

  /** Proves a claim whose literal is a premise. */
  fact(proof: ProofBuilder, part: Signed): Proof {
    const peeled = peel(this.terms, part);
    const literal = this.atoms.find(peeled);
    if (literal === NO_LITERAL) throw new Error("a proof uses a formula that is no premise");
    return this.wrap(proof, part, this.bridge(proof, peeled, literal, proof.premise(literal)));
  }

  /** From a proof of a claim to one of its literal. */
  toLiteral(proof: ProofBuilder, part: Signed, given: Proof): Proof {
    const peeled = peel(this.terms, part);
    return this.bridge(proof, peeled, this.atoms.find(peeled), this.unwrap(proof, part, given));
  }

  /** Proves `false` from a proof of a claim whose negation is a premise. */
  clash(proof: ProofBuilder, part: Signed, given: Proof): Proof {
    const peeled = peel(this.terms, part);
    const unwrapped = this.unwrap(proof, part, given);
    if (peeled === signed(FALSE, true)) return unwrapped;
    return proof.rule("res", unwrapped, this.fact(proof, opposite(peeled)));
  }

  /** From a proof of a conjunction to one of its half `side`. */
  half(proof: ProofBuilder, part: Signed, side: number, given: Proof): Proof {
    return proof.rule(this.rulesOf(part).project[side], this.unwrap(proof, part, given));
  }

  /** From a proof of the whole nest to one of its entry `index`. */
  project(proof: ProofBuilder, nest: Nest, index: number, given: Proof): Proof {
    const ends = subtreeEnds(nest);
    for (let at = 0; at !== index;) {
      const side = index < ends[at + 1] ? 0 : 1;
      given = this.half(proof, ~nest[at], side, given);
      at = side === 0 ? at + 1 : ends[at + 1];
    }
    return given;
  }

  /** Proves the subtree `nest[from .. to]`, whose conjuncts are all premises. */
  introduce(proof: ProofBuilder, nest: Nest, from = 0, to = nest.length): Proof {
    const proofs: Proof[] = [];
    for (let at = to - 1; at >= from; at--) {
      if (nest[at] >= 0) proofs.push(this.fact(proof, nest[at]));
      else {
        const both = proof.rule(this.rulesOf(~nest[at]).introduce, proofs.pop()!, proofs.pop()!);
        proofs.push(this.wrap(proof, ~nest[at], both));
      }
    }
    return proofs[0];
  }

  /** From a proof that the nest fails to one that its entry `index` does. The other conjuncts are premises. */
  remainder(proof: ProofBuilder, nest: Nest, index: number, given: Proof): Proof {
    const { terms } = this;
    const ends = subtreeEnds(nest);
    for (let at = 0; at !== index;) {
      const rules = this.rulesOf(~nest[at]);
      const side = index < ends[at + 1] ? 0 : 1;
      const other = side === 0 ? ends[at + 1] : at + 1;
      // Resolution takes `a` against `(not a)` as it is, which saves a double negation.
      const isNegation =
        rules === JUNCTIONS.get(Op.Or) && nest[other] >= 0 && terms.op(formulaOf(nest[other])) === Op.Not;
      const known = isNegation
        ? this.fact(proof, signed(terms.arg(formulaOf(nest[other]), 0), true))
        : this.introduce(proof, nest, other, ends[other]);
      given = proof.rule(rules.remainder[side], this.unwrap(proof, opposite(~nest[at]), given), known);
      at = side === 0 ? at + 1 : ends[at + 1];
    }
    return given;
  }

  /** Proves `false` from a proof that the nest fails. All its conjuncts are premises. */
  refuteNest(proof: ProofBuilder, nest: Nest, given: Proof): Proof {
    const last = nest.length - 1;
    return this.clash(proof, opposite(nest[last]), this.remainder(proof, nest, last, given));
  }

  /** Proves `literal` from a proof that the nest fails, if it is the negation of exactly one conjunct. */
  deriveFromNest(proof: ProofBuilder, nest: Nest, literal: Literal, given: () => Proof): Proof | undefined {
    let index = -1;
    for (let at = 0; at < nest.length; at++) {
      if (nest[at] < 0 || this.atoms.find(opposite(nest[at])) !== literal) continue;
      if (index >= 0) return undefined;
      index = at;
    }
    if (index < 0) return undefined;
    return this.toLiteral(proof, opposite(nest[index]), this.remainder(proof, nest, index, given()));
  }

  /** Between a peeled claim and its literal, in either direction: they differ at most by symmetry. */
  private bridge(proof: ProofBuilder, peeled: Signed, literal: Literal, given: Proof): Proof {
    const formula = formulaOf(peeled);
    if (formula === this.atoms.atom(literal)) return given;
    if (formula === FALSE) return proof.rule("eval", proof.term(this.terms.make(Op.Not, FALSE)));
    return proof.rule(holds(peeled) ? "eq_symm" : "neq_symm", given);
  }

  private wrap(proof: ProofBuilder, part: Signed, given: Proof): Proof {
    for (let i = this.doubleNegations(part); i > 0; i--) given = proof.rule("add_notnot", given);
    return given;
  }

  private unwrap(proof: ProofBuilder, part: Signed, given: Proof): Proof {
    for (let i = this.doubleNegations(part); i > 0; i--) given = proof.rule("elim_notnot", given);
    return given;
  }

  private doubleNegations(part: Signed): number {
    const { terms } = this;
    let negations = holds(part) ? 0 : 1;
    for (let formula = formulaOf(part); ; formula = terms.arg(formula, 0)) {
      if (terms.op(formula) === Op.Not) negations++;
      else if (!isAnnotation(terms, terms.op(formula))) return negations >> 1;
    }
  }

  private rulesOf(part: Signed): JunctionRules {
    return JUNCTIONS.get(this.terms.op(formulaOf(peel(this.terms, part))))!;
  }
}

/** For each entry of a nest, the index just past its subtree. */
function subtreeEnds(nest: Nest): number[] {
  const ends = nest.slice();
  for (let at = nest.length - 1; at >= 0; at--) ends[at] = nest[at] >= 0 ? at + 1 : ends[ends[at + 1]];
  return ends;
}
