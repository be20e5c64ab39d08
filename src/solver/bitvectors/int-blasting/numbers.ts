// Int terms as linear sums, and the theorems `(<= t 0)` of rules/linear.rw about them.
import { Folder } from "../../../checker/kernel/fold.js";
import { INT } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { isInequality } from "../../../terms/operators.js";
import { by, lazily, type ProofNode, shared, supposing } from "../../proof/node.js";
import { plus, single, type Sum, UNIT } from "../sum.js";
import type { BitVectorTerms } from "../terms.js";

/** What `div` and `mod` of `a` by a positive constant `d` are. */
export interface Division {
  /** `a = d * (div a d) + (mod a d)`. */
  readonly equation: ProofNode;
  /** `-(mod a d) <= 0`, and `(mod a d) - (d - 1) <= 0`. */
  readonly remainder: readonly [ProofNode, ProofNode];
  /** The same, with `a - d * (div a d)` for the remainder. */
  readonly quotient: readonly [ProofNode, ProofNode];
}

export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);
export const floorDiv = (a: bigint, d: bigint): bigint => a / d - (a % d < 0n ? 1n : 0n);
/** An `ite` equals the branch that `byCases` is in. */
export const taken = (side: 0 | 1, known: ProofNode, ite: Term): ProofNode =>
  by(side === 0 ? "ite_then" : "ite_else", known, ite);

export const leavesOf = (sum: Sum): Term[] => [...sum.keys()].filter((key) => key !== UNIT);

/** Here the keys of a `Sum` are Int terms: those that `fold` takes for unknowns. */
export class Numbers {
  readonly terms: Terms;
  readonly folder: Folder;
  private readonly sums = new Map<Term, Sum>();

  constructor(readonly bv: BitVectorTerms) {
    this.terms = bv.terms;
    this.folder = new Folder(bv.terms);
  }

  sumOf(term: Term): Sum {
    const known = this.sums.get(term);
    if (known) return known;
    const { constant, coefficients } = this.folder.linear(term);
    const sum = new Map([...coefficients].map(([leaf, { num }]) => [leaf, num]));
    if (constant.num !== 0n) sum.set(UNIT, constant.num);
    this.sums.set(term, sum);
    return sum;
  }

  /** Equal sums get the same term. */
  termOf(sum: Sum): Term {
    const { bv, terms } = this;
    const parts = leavesOf(sum)
      .sort((a, b) => a - b)
      .map((leaf) => (sum.get(leaf) === 1n ? leaf : terms.make(Op.Mul, bv.int(sum.get(leaf)!), leaf)));
    if (parts.length === 0 || sum.has(UNIT)) parts.push(bv.int(sum.get(UNIT) ?? 0n));
    return parts.reduce((left, right) => terms.make(Op.Add, left, right));
  }

  /** Of a `div` or a `mod` by a positive numeral. */
  divisorOf(term: Term): bigint | undefined {
    const { terms } = this;
    if (terms.op(term) !== Op.Div && terms.op(term) !== Op.Mod) return undefined;
    const divisor = terms.arg(term, 1);
    const value = terms.op(divisor) === Op.Numeral ? terms.value(divisor).num : 0n;
    return value > 0n ? value : undefined;
  }

  /** For an inequality of integers: the sum that `lin` bounds by 0, given its theorem or that of its negation. */
  excessOf(comparison: Term, holds: boolean): Sum | undefined {
    const { terms } = this;
    const [op, [a, b]] = [terms.op(comparison), terms.args(comparison)];
    if (!isInequality(op) || terms.sort(a) !== INT) return undefined;
    const [lesser, greater] = (op === Op.Le || op === Op.Lt) === holds ? [a, b] : [b, a];
    const gap = single(UNIT, (op === Op.Lt || op === Op.Gt) === holds ? 1n : 0n);
    return plus(plus(gap, this.sumOf(lesser)), this.sumOf(greater), -1n);
  }

  /** Adds up theorems, each times its positive weight. */
  total(...parts: readonly (readonly [bigint, ProofNode])[]): ProofNode {
    const { bv, terms } = this;
    return lazily(() => {
      const scaled = parts.map(([weight, proof]) =>
        weight === 1n ? proof : by("lin_mul", bv.int(weight), proof),
      );
      if (scaled.length === 0) return by("eval", terms.make(Op.Le, bv.int(0), bv.int(0)));
      return scaled.length === 1 ? scaled[0] : by("lin_add", ...scaled);
    });
  }

  /** `(<= term 0)` as written, from a theorem about `divisor` times the term, or a little less. */
  rounded(term: Term, proof: ProofNode, divisor = 1n): ProofNode {
    return by("lin_round", this.bv.int(divisor), term, proof);
  }

  /** The negation of a comparison that adds up with `proof` to an absurdity. */
  denial(comparison: Term, proof: ProofNode, rule: "lin" | "lin_ge" = "lin"): ProofNode {
    return supposing("refute", comparison, (holds) =>
      by("lin_absurd", by("lin_add", by(rule, holds), proof)),
    );
  }

  /** Proves `goal` from the theorem of `condition`, which is side 0, and again from that of its negation. */
  byCases(goal: Term, condition: Term, prove: (side: 0 | 1, known: ProofNode) => ProofNode): ProofNode {
    return supposing("by", goal, (denied) => {
      const fails = supposing("refute", condition, (holds) => by("contra", prove(0, holds), denied));
      return by("contra", prove(1, fails), denied);
    });
  }

  division(dividend: Term, divisor: bigint): Division {
    const { bv, terms } = this;
    const isNonzero = terms.make(Op.Not, terms.make(Op.Eq, bv.int(divisor), bv.int(0)));
    const facts = shared(by("res", by("div_mod_def", dividend, bv.int(divisor)), by("eval", isNonzero)));
    const equation = by("elim_and1", facts);
    const [low, high] = ["elim_and1", "elim_and2"].map((side) => by("lin", by(side, by("elim_and2", facts))));
    return {
      equation,
      remainder: [low, high],
      quotient: [by("lin_add", by("lin_ge", equation), low), by("lin_add", by("lin", equation), high)],
    };
  }
}
