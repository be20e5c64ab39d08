// The proofs of the clauses that the encoder makes.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { type Nest, type Signed, signed } from "../../terms/signs.js";
import { heuristics } from "../heuristics.js";
import { type Literal, negate, variableOf } from "../sat/literal.js";
import type { Refuter } from "../sat/log.js";
import type { Justification, Proof, ProofBuilder } from "./builder.js";
import type { Connectives } from "./connectives.js";
import { type ProofNode, prove } from "./node.js";

/** A part of an assertion: the assertion itself, or half `side` of a conjunction in it. */
export interface Conjunct {
  readonly part: Signed;
  readonly side: number;
  readonly parent: Conjunct | undefined;
}

/** The clause of one conjunct of an assertion. `nest` is the negation of that conjunct. */
export class AssertionSource implements Refuter {
  constructor(
    private readonly connectives: Connectives,
    readonly assertion: ProofNode,
    readonly conjunct: Conjunct,
    private readonly nest: Nest,
    readonly origin: unknown,
  ) {}

  refute(proof: ProofBuilder): Proof {
    return this.connectives.refuteNest(proof, this.nest, this.theorem(proof));
  }

  derive(proof: ProofBuilder, _detail: number, literal: Literal): Proof | undefined {
    return this.connectives.deriveFromNest(proof, this.nest, literal, () => this.theorem(proof));
  }

  /** The conjunctions on the way down get names, so that n conjuncts take n steps in all. */
  private theorem(proof: ProofBuilder): Proof {
    const path = [this.conjunct];
    let top = this.conjunct;
    while (top.parent && proof.recall(top) === undefined) path.push((top = top.parent));
    let theorem = proof.recall(top) ?? proof.remember(top, () => prove(proof, this.assertion));
    for (let i = path.length - 2; i >= 0; i--) {
      theorem = this.connectives.half(proof, path[i + 1].part, path[i].side, theorem);
      if (i % heuristics.proofs.namingStride === 1) theorem = proof.remember(path[i], () => theorem);
    }
    return theorem;
  }
}

/** The clause of one conjunct of a lemma's conclusion. The detail is its index in `conjuncts`. */
export class LemmaSource implements Refuter {
  constructor(
    private readonly connectives: Connectives,
    private readonly premises: readonly Literal[],
    private readonly justify: Justification,
    private readonly conjuncts: Nest,
    private readonly nest: Nest,
    readonly origin: unknown,
    readonly assertion: ProofNode | undefined,
  ) {}

  refute(proof: ProofBuilder, index: number): Proof {
    return this.connectives.refuteNest(proof, this.nest, this.theorem(proof, index));
  }

  derive(proof: ProofBuilder, index: number, literal: Literal): Proof | undefined {
    if (this.premises.includes(negate(literal))) return undefined;
    return this.connectives.deriveFromNest(proof, this.nest, literal, () => this.theorem(proof, index));
  }

  private theorem(proof: ProofBuilder, index: number): Proof {
    return this.connectives.project(proof, this.conjuncts, index, this.justify(proof));
  }
}

/** The detail of a junction's long clause. That of a binary clause is the conjunct's index in the nest. */
export const WHOLE = -1;

/** The clauses of `and`, `or` and `=>`: the literal `all` holds just if every conjunct of the nest does. */
export class JunctionSource implements Refuter {
  constructor(
    private readonly connectives: Connectives,
    private readonly all: Literal,
    private readonly nest: Nest,
  ) {}

  refute(proof: ProofBuilder, index: number): Proof {
    const { connectives, all, nest } = this;
    if (index === WHOLE) return connectives.refuteNest(proof, nest, proof.premise(negate(all)));
    return connectives.clash(proof, nest[index], connectives.project(proof, nest, index, proof.premise(all)));
  }

  derive(proof: ProofBuilder, index: number, literal: Literal): Proof | undefined {
    const { connectives, all, nest } = this;
    if (index === WHOLE) {
      if (literal === all) return connectives.introduce(proof, nest);
      return connectives.deriveFromNest(proof, nest, literal, () => proof.premise(negate(all)));
    }
    if (literal === negate(all)) return undefined;
    return connectives.toLiteral(
      proof,
      nest[index],
      connectives.project(proof, nest, index, proof.premise(all)),
    );
  }
}

/** The clauses of `=` on Bool and of `xor`. Bits 0 and 1 of the detail are the values of the two sides. */
export class EquivalenceSource implements Refuter {
  constructor(
    private readonly connectives: Connectives,
    private readonly formula: Term,
    /** Says that the sides agree. */
    private readonly same: Literal,
  ) {}

  refute(proof: ProofBuilder, row: number): Proof {
    const { connectives, formula } = this;
    const [left, right] = this.sides(row);
    const isXor = connectives.terms.op(formula) === Op.Xor;
    if ((left & 1) === (right & 1)) {
      const differ = proof.premise(negate(this.same));
      return proof.rule("res", this.agreement(proof, row), isXor ? proof.rule("elim_xor", differ) : differ);
    }
    return connectives.clash(proof, right ^ 1, this.transport(proof, left, 0));
  }

  derive(proof: ProofBuilder, row: number, literal: Literal): Proof | undefined {
    const { connectives, formula } = this;
    const sides = this.sides(row);
    if ((sides[0] & 1) === (sides[1] & 1)) {
      const isIff = connectives.terms.op(formula) === Op.Eq;
      return isIff && literal === this.same ? this.agreement(proof, row) : undefined;
    }
    const variables = sides.map((side) => variableOf(connectives.atoms.find(side)));
    const to = variables.indexOf(variableOf(literal));
    if (to < 0 || variables[0] === variables[1]) return undefined;
    return connectives.toLiteral(proof, sides[to] ^ 1, this.transport(proof, sides[1 - to], 1 - to));
  }

  private sides(row: number): Signed[] {
    return this.connectives.terms.args(this.formula).map((side, i) => signed(side, (row & (1 << i)) !== 0));
  }

  private agreement(proof: ProofBuilder, row: number): Proof {
    const facts = this.sides(row).map((side) => this.connectives.fact(proof, side));
    return proof.apply(row === 0 ? "iff_neither" : "iff_both", facts);
  }

  /** Gives the other side the value of `known`, which is side `from`. */
  private transport(proof: ProofBuilder, known: Signed, from: number): Proof {
    let same = proof.premise(this.same);
    if (this.connectives.terms.op(this.formula) === Op.Xor) same = proof.rule("elim_nxor", same);
    return carry(proof, same, from, known, this.connectives);
  }
}

/** The clauses of `ite` on Bool. Bit 0 of the detail is the value of the condition, and bit 1 of the branch. */
export class ChoiceSource implements Refuter {
  constructor(
    private readonly connectives: Connectives,
    private readonly formula: Term,
  ) {}

  refute(proof: ProofBuilder, row: number): Proof {
    const { connectives, formula } = this;
    const [taken, value] = [(row & 1) !== 0, (row & 2) !== 0];
    const [condition, then, otherwise] = connectives.terms.args(formula);
    const known = connectives.fact(proof, signed(condition, taken));
    const equation = proof.rule(taken ? "ite_then" : "ite_else", known, proof.term(formula));
    const whole = carry(proof, equation, 1, signed(taken ? then : otherwise, value), connectives);
    return connectives.clash(proof, signed(formula, value), whole);
  }
}

/** Carries the premise `known` from side `from` of an equivalence to the other side. */
function carry(
  proof: ProofBuilder,
  same: Proof,
  from: number,
  known: Signed,
  connectives: Connectives,
): Proof {
  const isTrue = (known & 1) === 0;
  const turned = isTrue === (from === 0) ? same : proof.rule("eq_symm", same);
  return proof.rule(isTrue ? "iff_mp" : "iff_mt", turned, connectives.fact(proof, known));
}
