import { INT } from "../../../../checker/kernel/sorts.js";
import { Op } from "../../../../checker/kernel/symbols.js";
import { addTo } from "../../../multimap.js";
import type { Proof, ProofBuilder } from "../../../proof/builder.js";
import { neg, type Rational } from "../../rational.js";
import { Identities } from "../identities.js";
import { type Polynomial, scaled } from "../polynomial.js";
import { ancestry, type Fact, type Premise } from "./facts.js";
import type { Reader } from "./reader.js";

/**
 * Writes the proof of a refutation, over the reals. The theorem of `p >= 0` is `(<= t 0)` and that of `p > 0` is
 * `(< t 0)`, for any term `t` that folds to `-p`. The sides of the theorem of `p = 0` differ by `p`.
 */
export class Certificate {
  private readonly reals: Identities;
  private readonly integers: Identities;
  private readonly proofs = new Map<Fact, Proof>();
  /** By their innermost hypothesis, under which they are proved. */
  private readonly scopes = new Map<Fact | undefined, Fact[]>();

  constructor(
    private readonly reader: Reader,
    private readonly p: ProofBuilder,
  ) {
    this.reals = new Identities(reader.reals, p);
    this.integers = new Identities(reader.integers, p);
  }

  /** Proves `false`. */
  write(absurd: Fact): Proof {
    for (const fact of ancestry(absurd))
      if (fact.step.rule !== "hypothesis") addTo(this.scopes, fact.hypotheses.at(-1), fact);
    return this.refutation(absurd, undefined);
  }

  private refutation(absurd: Fact, hypothesis: Fact | undefined): Proof {
    const { p, proofs } = this;
    return p.scope(() => {
      for (const fact of this.scopes.get(hypothesis) ?? []) proofs.set(fact, p.keep(this.infer(fact)));
      return p.rule("lin_absurd", proofs.get(absurd)!);
    });
  }

  private infer(fact: Fact): Proof {
    const { p, reals, proofs } = this;
    const { step, parts, polynomial } = fact;
    const [first, second] = parts;
    switch (step.rule) {
      case "premise":
        return this.premise(step.premise);
      case "constant":
        return p.rule("eval", this.comparison(fact.isStrict ? Op.Lt : Op.Le, scaled(polynomial, -1)));
      case "sum":
        return this.sum(fact, step.weights);
      case "product": {
        const [s, t] = parts.map((part) => scaled(part.polynomial, -1));
        const factors = [s, t].map((factor, i) =>
          this.restated(factor, fact.isStrict, proofs.get(parts[i])!),
        );
        return p.rule("lin", p.rule("nl.sign", ...factors, reals.product(s, t)));
      }
      case "multiple": {
        const { reals: ring } = this.reader;
        const isZero = reals.restate(1, ring.write(first.polynomial), ring.constant(0), proofs.get(first)!);
        return reals.multiple(first.polynomial, step.multiplier, isZero);
      }
      case "antisymmetry": {
        const excluded = (op: Op, by: Fact): Proof => this.denial("refute", op, polynomial, proofs.get(by)!);
        return p.rule("lin_eq", excluded(Op.Lt, first), excluded(Op.Gt, second));
      }
      case "rounding": {
        const rounded = this.reader.integers.write(this.reader.overIntegers(scaled(polynomial, -1)));
        const given = this.plusZero(proofs.get(first)!, this.conversion(first.polynomial, 1));
        const proof = p.rule("lin_round", reals.number(step.divisor), p.term(rounded), given);
        return this.overReals(proof, polynomial);
      }
      case "negation": {
        const { hypothesis } = step;
        const assumed = this.comparison(hypothesis.isStrict ? Op.Gt : Op.Ge, hypothesis.polynomial);
        const body = p.hypothesis((name) => {
          proofs.set(hypothesis, p.rule("lin", name));
          return this.refutation(first, hypothesis);
        });
        return p.rule("lin", p.rule("refute", assumed, body));
      }
      case "hypothesis":
        throw new Error("a hypothesis has no proof");
    }
  }

  private premise({ literal, lesser, greater, isReversed }: Premise): Proof {
    const { p, reader } = this;
    const difference = reader.terms.make(Op.Sub, greater, lesser);
    const isWhole = reader.terms.sort(difference) === INT;
    const [ring, identities] = isWhole ? [reader.integers, this.integers] : [reader.reals, this.reals];
    const polynomial = ring.expandSum(difference);
    const isExpanded = reader.productsIn(difference).some((product) => ring.expand(product));
    const written = p.rule(isReversed ? "lin_ge" : "lin", p.premise(literal));
    const proof = this.plusZero(
      written,
      isExpanded ? identities.expandedSum(difference, polynomial) : undefined,
    );
    return isWhole ? this.overReals(proof, reader.overReals(polynomial)) : proof;
  }

  /** From the theorem over the integers that has the monomials of a polynomial. */
  private overReals(proof: Proof, polynomial: Polynomial): Proof {
    return this.plusZero(this.p.rule("lin_real", proof), this.conversion(polynomial, -1));
  }

  private sum({ parts, isEquation }: Fact, weights: readonly Rational[]): Proof {
    const { p, reals } = this;
    const inequalities: Proof[] = [];
    let equation: Proof | undefined;
    parts.forEach((part, i) => {
      const [proof, weight] = [this.proofs.get(part)!, weights[i]];
      if (part.isEquation) equation = this.addEquation(weight, proof, equation);
      else inequalities.push(weight === 1 ? proof : p.rule("lin_mul", reals.number(weight), proof));
    });
    if (isEquation) return equation!;
    if (equation) inequalities.push(p.rule("lin_ge", equation));
    return inequalities.length === 1 ? inequalities[0] : p.apply("lin_add", inequalities);
  }

  /**
   * An equation whose sides differ by `direction` times: the monomials of a polynomial over the reals, less the same over
   * the integers. A linear polynomial needs none.
   */
  private conversion(polynomial: Polynomial, direction: number): Proof | undefined {
    const { p, reals, reader } = this;
    let equation: Proof | undefined;
    for (const [monomial, coefficient] of polynomial) {
      if (monomial.degree < 2) continue;
      const proof =
        p.recall(monomial) ?? p.remember(monomial, () => reals.conversion(monomial, reader.integers));
      equation = this.addEquation(direction < 0 ? neg(coefficient) : coefficient, proof, equation);
    }
    return equation;
  }

  private addEquation(weight: Rational, proof: Proof, rest: Proof | undefined): Proof {
    const { p, reals, reader } = this;
    if (weight === 1 && !rest) return proof;
    return p.rule("nl.plus", reals.number(weight), proof, rest ?? reals.same(reader.reals.number(0)));
  }

  /** Adds the difference of an equation's sides to the term of an inequality. */
  private plusZero(inequality: Proof, equation: Proof | undefined): Proof {
    return equation ? this.p.rule("lin_add", inequality, this.p.rule("lin", equation)) : inequality;
  }

  /** An inequality with its term written as the polynomial, which is what a product takes. */
  private restated(polynomial: Polynomial, isStrict: boolean, proof: Proof): Proof {
    return this.denial("by", isStrict ? Op.Lt : Op.Le, polynomial, proof);
  }

  /** Proves a comparison with 0, or its negation, where the opposite clashes with an inequality. */
  private denial(rule: "by" | "refute", op: Op, polynomial: Polynomial, proof: Proof): Proof {
    const { p } = this;
    const clash = (name: Proof): Proof => p.rule("lin_absurd", p.rule("lin_add", p.rule("lin", name), proof));
    return p.rule(rule, this.comparison(op, polynomial), p.hypothesis(clash));
  }

  private comparison(op: Op, polynomial: Polynomial): Proof {
    const { reals, terms } = this.reader;
    return this.p.term(terms.make(op, reals.write(polynomial), reals.number(0)));
  }
}
