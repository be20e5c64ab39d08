import { INT, REAL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Justification, Proof, ProofBuilder } from "../proof/builder.js";
import { negate, TRUE_LITERAL } from "../sat/literal.js";
import { type Bound, clash, type Combination, Comparison } from "./bound.js";
import type { Cut } from "./cuts.js";
import { abs, ceil, content, div, mul, type Rational, sign } from "./rational.js";
import { divideSum, type Sum, SumBuilder, type Sums } from "./sums.js";
import { UtvpiWriter } from "./utvpi.js";

/** A theorem `(<= t 0)` or `(< t 0)`, where `t` is `factor` times the quantity that was asked for. */
interface Inequality {
  readonly proof: Proof;
  readonly sort: Sort;
  readonly factor: Rational;
}

/** Writes the proofs of arithmetic's lemmas, with the rules of linear.rw and utvpi.rw. */
export class LinearProver {
  constructor(private readonly sums: Sums) {}

  conflict(conflict: Combination): Justification {
    return (p) => new Writer(this.sums, p).refute(conflict);
  }

  /** Proves `false` from bounds whose excesses add up to too much, each with the theorem of its comparison. */
  absurdity(p: ProofBuilder, known: readonly (readonly [Bound, Proof])[]): Proof {
    const assumed = new Map(known.map(([bound, proof]) => [bound.comparison, proof]));
    const conflict = { bounds: known.map(([bound]) => bound), weights: known.map(() => 1) };
    return p.rule("lin_absurd", new Writer(this.sums, p, assumed).add(conflict).proof);
  }

  /** Refutes the negation of `equality` from two bounds that meet at its threshold. */
  squeeze({ literal, left, right }: Comparison, lower: Bound, upper: Bound): Justification {
    return (p) => p.rule("contra", this.equation(p, left, right, lower, upper), p.premise(negate(literal)));
  }

  /** Proves `(= left right)` from two bounds that meet where the sides are equal. */
  equation(p: ProofBuilder, left: Term, right: Term, lower: Bound, upper: Bound): Proof {
    const exclude = (op: Op): Proof => {
      const strict = new Comparison(this.sums, TRUE_LITERAL, op, left, right);
      const conflict =
        strict.upper.literal === TRUE_LITERAL ? clash(lower, strict.upper) : clash(upper, strict.lower);
      const refutation = p.hypothesis((name) =>
        new Writer(this.sums, p, new Map([[strict, name]])).refute(conflict),
      );
      return p.rule("refute", p.term(this.sums.terms.make(op, left, right)), refutation);
    };
    return p.rule("lin_eq", exclude(Op.Lt), exclude(Op.Gt));
  }

  /** `below` puts a sum of integers at or below a fraction, and `above` puts it at or above the same. */
  divisibility(below: Combination, above: Combination): Justification {
    return (p) => new Writer(this.sums, p).refuteByRounding([below, above]);
  }

  /** Proves a comparison whose denial, added to `rest`, clashes with `multiple` once both are rounded. */
  tightening(conclusion: Term, multiple: Combination, rest: Combination): Justification {
    return (p) => {
      const { terms } = this.sums;
      const goal = new Comparison(
        this.sums,
        TRUE_LITERAL,
        terms.op(conclusion),
        ...(terms.args(conclusion) as [Term, Term]),
      );
      const denial = goal.upper.literal === TRUE_LITERAL ? goal.lower : goal.upper;
      const opposed = { bounds: [denial, ...rest.bounds], weights: [1, ...rest.weights] };
      const refutation = (name: Proof): Proof =>
        new Writer(this.sums, p, new Map([[goal, name]])).refuteByRounding([multiple, opposed]);
      return p.rule("by", p.term(conclusion), p.hypothesis(refutation));
    };
  }

  /** Proves `(<= s 0)`, where `s` is `rounded(cut.sum)`. */
  cut({ modulus, remainder, split, near, far, sum }: Cut): Justification {
    return (p) => {
      const writer = new Writer(this.sums, p);
      const numbers = [modulus, remainder].map((number) => writer.number(number, INT));
      const term = p.term(this.sums.integerTerm(split, split.constant));
      const proof = p.rule("lin_cut", ...numbers, term, writer.addExactly(near), writer.addExactly(far));
      return writer.round({ proof, sort: INT, factor: 1 }, sum).proof;
    };
  }
}

/** The total excess of the bounds. */
export function excess({ bounds, weights }: Combination): Sum {
  const sum = new SumBuilder();
  bounds.forEach(({ variable, value, isUpper }, i) => {
    const direction = isUpper ? 1 : -1;
    sum
      .addVariable(variable, mul(weights[i], direction))
      .addConstant(mul(weights[i], mul(value, -direction)));
  });
  return sum.build();
}

/** The strongest `s <= 0` with coprime coefficients that follows from `sum <= 0` over the integers. */
export function rounded(sum: Sum): Sum {
  const divided = divideSum(sum, content(sum.coefficients) || 1);
  return { ...divided, constant: ceil(divided.constant) };
}

class Writer {
  private readonly utvpi: UtvpiWriter;

  /** A comparison that is `assumed` has its theorem there, and is no premise. */
  constructor(
    private readonly sums: Sums,
    private readonly p: ProofBuilder,
    private readonly assumed?: ReadonlyMap<Comparison, Proof>,
  ) {
    this.utvpi = new UtvpiWriter(sums, p, (bound) => this.bound(bound).proof);
  }

  refute(conflict: Combination): Proof {
    return this.utvpi.refute(conflict) ?? this.p.rule("lin_absurd", this.add(conflict).proof);
  }

  refuteByRounding(sides: readonly Combination[]): Proof {
    const { p } = this;
    const round = (side: Combination): Proof => this.round(this.add(side), excess(side)).proof;
    return this.utvpi.refuteByTightening(sides) ?? p.rule("lin_absurd", p.apply("lin_add", sides.map(round)));
  }

  /** Bounds the total excess. It is in Int if all its parts are. */
  add({ bounds, weights }: Combination): Inequality {
    const { p } = this;
    const parts = bounds.map((bound) => this.bound(bound));
    const sort = parts.every((part) => part.sort === INT) ? INT : REAL;
    const multipliers = parts.map((part, i) => div(weights[i], part.factor));
    const common = content(multipliers);
    const proofs = parts.map(({ proof, sort: own }, i) =>
      this.scale(own === sort ? proof : p.rule("lin_real", proof), div(multipliers[i], common), sort),
    );
    return {
      proof: proofs.length === 1 ? proofs[0] : p.apply("lin_add", proofs),
      sort,
      factor: div(1, common),
    };
  }

  /** The same with factor 1, for any number of bounds on integers with whole weights. */
  addExactly(combination: Combination): Proof {
    const { p, sums } = this;
    const zero = sums.number(0, INT);
    if (combination.bounds.length === 0) return p.rule("eval", p.term(sums.terms.make(Op.Le, zero, zero)));
    const { proof, factor } = this.add(combination);
    return this.scale(proof, div(1, factor), INT);
  }

  /** From a bound on `sum`, one on `rounded(sum)`. */
  round({ proof, sort, factor }: Inequality, sum: Sum): Inequality {
    const { p, sums } = this;
    const result = rounded(sum);
    const divisor = this.number(mul(factor, content(sum.coefficients) || 1), sort);
    const term = p.term(sums.integerTerm(result, result.constant));
    return { proof: p.rule("lin_round", divisor, term, proof), sort: INT, factor: 1 };
  }

  number(value: Rational, sort: Sort): Proof {
    return this.p.term(this.sums.number(value, sort));
  }

  private scale(proof: Proof, multiplier: Rational, sort: Sort): Proof {
    return multiplier === 1 ? proof : this.p.rule("lin_mul", this.number(multiplier, sort), proof);
  }

  /** Bounds the excess of one bound: in Int and with factor 1, if its variable is an integer. */
  private bound(bound: Bound): Inequality {
    const { p } = this;
    const { comparison, literal, isUpper, variable } = bound;
    const premise = this.assumed?.get(comparison) ?? p.premise(literal);
    const isReversed = comparison.op === Op.Eq && isUpper !== sign(comparison.scale) > 0;
    const sort = this.sums.terms.sort(comparison.left);
    const plain = {
      proof: p.rule(isReversed ? "lin_ge" : "lin", premise),
      sort,
      factor: abs(comparison.scale),
    };
    if (!variable.isInteger || (sort === INT && plain.factor === 1)) return plain;
    return this.round(plain, excess({ bounds: [bound], weights: [1] }));
  }
}
