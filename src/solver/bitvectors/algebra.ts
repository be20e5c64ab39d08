import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { bottomUp } from "../bottom-up.js";
import { heuristics } from "../heuristics.js";
import { by, lazily, shared, type ProofNode } from "../proof/node.js";
import { congruence, followedBy, type Rewrite } from "../proof/rewrites.js";
import { addUp, asInteger, asVector, constantOf, keyOf, plus, reduced, signedDigits } from "./sum.js";
import { single, type Sum, summands, times, UNIT, unknowns } from "./sum.js";
import type { BitVectorTerms } from "./terms.js";

/** A bit-vector's sum, and the theorem that the bit-vector is that integer, wrapped. */
export interface Form {
  readonly sum: Sum;
  readonly proof: ProofNode;
}

const LINEAR = new Set(["add", "sub", "mul", "not", "extract"]);

/**
 * Bit-vectors as polynomials. A normal form mostly serves as a key: terms with the same one become the same term, but
 * keep their shape, because multiplying out would make circuits larger.
 */
export class Algebra {
  private readonly forms = new Map<Term, Form>();
  private readonly representatives = new Map<string, Term>();
  /** For a sorted product of unknowns: how many it has. */
  private readonly degrees = new Map<Term, number>();

  constructor(private readonly bv: BitVectorTerms) {}

  private isLinear(term: Term): boolean {
    const { bv } = this;
    const operator = bv.operator(term);
    return LINEAR.has(operator) && (operator !== "extract" || bv.index(term, 0) <= 0);
  }

  /** The bit-vector to use for a linear one, if that is another. Its arguments must have been here first. */
  simplify(term: Term): Rewrite | undefined {
    if (!this.isLinear(term)) return undefined;
    const { bv, representatives } = this;
    const width = bv.width(term);
    const { sum } = this.form(term);
    const key = keyOf(sum, width);
    let best = representatives.get(key);
    if (best === undefined) {
      // No more than the one adder that it replaces; and no other operator becomes an adder.
      const allowed = bv.operator(term) === "add" || bv.operator(term) === "sub" ? 2 : 1;
      const isCheap = sum.size <= allowed && summands(sum, width) <= allowed;
      const candidate = isCheap ? asVector(bv, sum, width) : term;
      best = keyOf(this.form(candidate).sum, width) === key ? candidate : term;
      representatives.set(key, best);
    }
    return best === term ? undefined : this.same(term, best);
  }

  /** Decides an equation between bit-vectors by their difference, or cancels what the sides share. */
  balance(equation: Term): Rewrite | undefined {
    const { bv } = this;
    const { terms } = bv;
    const [x, y] = terms.args(equation);
    const width = bv.width(x);
    const [a, b] = [this.form(x).sum, this.form(y).sum];
    const difference = reduced(plus(a, b, -1n), width);
    const constant = constantOf(difference);
    const cancels = unknowns(difference) < unknowns(a) + unknowns(b);
    const isOffset = [x, y].some((side) => bv.isLiteral(side)) && a.has(UNIT) && b.has(UNIT);
    if (!cancels && !isOffset && constant === undefined) return undefined;
    if (summands(difference, width) > (cancels ? heuristics.bitBlasting.movedSummands : 2)) return undefined;
    const isLeft = ([key, coefficient]: [Term, bigint]): boolean =>
      key !== UNIT && BigInt.asIntN(width, coefficient) > 0n;
    const moved = this.move(x, y, new Map([...difference].filter(isLeft)), difference);
    if (!moved || constant === undefined) return moved;
    return followedBy(moved, { term: constant === 0n ? TRUE : FALSE, proof: by("bv.meaning", moved.term) });
  }

  /** Brings an equation to the form `(= u t)` or `(= t u)`, for some unknown u that `isFree`. */
  isolate(equation: Term, isFree: (vector: Term) => boolean): Rewrite | undefined {
    const [x, y] = this.bv.terms.args(equation);
    const width = this.bv.width(x);
    const difference = reduced(plus(this.form(x).sum, this.form(y).sum, -1n), width);
    if (summands(difference, width) > heuristics.bitBlasting.movedSummands) return undefined;
    for (const [key, coefficient] of difference) {
      if (this.bv.width(key) !== width || !isFree(key)) continue;
      if (coefficient === 1n) return this.move(x, y, single(key), difference);
      if (BigInt.asIntN(width, coefficient) === -1n)
        return this.move(x, y, reduced(plus(difference, single(key)), width), difference);
    }
    return undefined;
  }

  /** A product with a literal as shifts and additions. */
  scaled(product: Term): Rewrite {
    const { bv } = this;
    const [x, y] = bv.terms.args(product);
    const [factor, vector] = bv.isLiteral(x) ? [x, y] : [y, x];
    const width = bv.width(vector);
    return this.same(product, addUp(bv, [[vector, signedDigits(bv.value(factor)!, width)]], width));
  }

  /** From `proof`, which says that a bit-vector is `exact` wrapped, to its normal form. */
  wrapped(proof: ProofNode, exact: Sum, width: number): Form {
    const { bv } = this;
    const sum = reduced(exact, width);
    const plan = (): ProofNode => {
      const excess = [...plus(exact, sum, -1n)].map(([key, value]) => [key, value >> BigInt(width)] as const);
      return by("bv.wrap", proof, asInteger(bv, sum), asInteger(bv, new Map(excess)));
    };
    return { sum, proof: shared(lazily(plan)) };
  }

  form(root: Term): Form {
    const { forms, bv } = this;
    const partsOf = (term: Term): Term[] => this.parts(term).toReversed();
    bottomUp(root, forms, partsOf, (term) => {
      const form = this.isLinear(term) || bv.isLiteral(term) ? this.compose(term) : undefined;
      forms.set(term, form && unknowns(form.sum) <= heuristics.bitBlasting.unknowns ? form : atom(term));
    });
    return forms.get(root)!;
  }

  /** The arguments whose forms a bit-vector's own is made of. */
  private parts(term: Term): Term[] {
    const { bv } = this;
    if (!this.isLinear(term)) return [];
    if (bv.operator(term) !== "extract") return bv.terms.args(term);
    const vector = bv.terms.arg(term, 1);
    return bv.index(term, 0) + bv.width(term) <= bv.width(vector) ? [vector] : [];
  }

  /** Rewrites `(= x y)`, whose sides have this difference, so that its left side has the sum `left`. */
  private move(x: Term, y: Term, left: Sum, difference: Sum): Rewrite | undefined {
    const { bv } = this;
    const width = bv.width(x);
    const right = reduced(plus(left, difference, -1n), width);
    const [u, v] = [asVector(bv, left, width), asVector(bv, right, width)];
    const [before, after] = [bv.make("sub", x, y), bv.make("sub", u, v)];
    if (keyOf(this.form(before).sum, width) !== keyOf(this.form(after).sum, width)) return undefined;
    return { term: bv.terms.make(Op.Eq, u, v), proof: by("bv.move", this.same(before, after).proof!) };
  }

  private same(term: Term, other: Term): Rewrite {
    return {
      term: other,
      proof: by("eq_trans", this.form(term).proof, by("eq_symm", this.form(other).proof)),
    };
  }

  private compose(term: Term): Form | undefined {
    const { bv } = this;
    const width = bv.width(term);
    const operator = bv.operator(term);
    const [a, b] = this.parts(term).map((part) => this.forms.get(part)!);
    const from = (exact: Sum, rule: string, ...args: (Term | ProofNode)[]): Form =>
      this.wrapped(by(rule, ...args), exact, width);
    if (operator === "of") return { sum: single(UNIT, bv.value(term)), proof: by("eq_refl", term) };
    if (operator === "add") return from(plus(a.sum, b.sum), "bv.of_add", a.proof, b.proof);
    if (operator === "sub") return from(plus(a.sum, b.sum, -1n), "bv.of_sub", a.proof, b.proof);
    if (operator === "not") return from(plus(single(UNIT, -1n), a.sum, -1n), "bv.of_not", a.proof);
    if (operator === "extract") {
      const factor = 1n << BigInt(-bv.index(term, 0));
      if (a) return from(times(a.sum, factor), "bv.of_shift", term, a.proof);
      const vector = bv.terms.arg(term, 1);
      const value = bv.value(vector);
      return from(
        value === undefined ? single(vector, factor) : single(UNIT, factor * value),
        "bv.raised",
        term,
      );
    }
    const [j, k] = [constantOf(a.sum), constantOf(b.sum)];
    if (j !== undefined || k !== undefined)
      return from(j === undefined ? times(a.sum, k!) : times(b.sum, j), "bv.of_mul", a.proof, b.proof);
    const step =
      a.sum.size * b.sum.size <= heuristics.bitBlasting.productPairs
        ? this.multiplyOut(term, a.sum, b.sum)
        : undefined;
    if (!step) return undefined;
    const { sum, proof } = this.form(step.term);
    return { sum, proof: shared(by("eq_trans", step.proof!, proof)) };
  }

  /** One step from a product of two sums with unknowns towards a sum of sorted products. */
  private multiplyOut(product: Term, a: Sum, b: Sum): Rewrite | undefined {
    const { bv, degrees } = this;
    const { terms } = bv;
    const width = bv.width(product);
    const [x, y] = terms.args(product);
    const degree = this.degree(a) + this.degree(b);
    const [first, second] = [this.spelled(a, width), this.spelled(b, width)];
    if (degree > heuristics.bitBlasting.degree || first === 0 || second === 0) return undefined;
    if (first !== x || second !== y) {
      const to = (from: Term, term: Term): Rewrite => (from === term ? { term } : this.same(from, term));
      return congruence(terms, product, [to(x, first), to(y, second)]);
    }
    const mul = (left: Term, right: Term): Term => bv.make("mul", left, right);
    const [p, q] = terms.args(x);
    const isFactor = (vector: Term, sum: Sum): boolean =>
      sum.size === 1 && sum.values().next().value === 1n && !degrees.has(vector);
    if (!isFactor(x, a)) {
      const term = a.size > 1 ? bv.make("add", mul(p, y), mul(q, y)) : mul(p, mul(q, y));
      return { term, proof: by("bv.regroup", product) };
    }
    const least = degrees.has(y) ? terms.arg(y, 0) : isFactor(y, b) ? y : 0;
    if (x > least) return { term: mul(y, x), proof: by("bv.commute", product) };
    degrees.set(product, degree);
    return undefined;
  }

  private degree(sum: Sum): number {
    return Math.max(...[...sum.keys()].map((key) => this.degrees.get(key) ?? 1));
  }

  /** The sum with only `add` and `mul`, or 0 if that bit-vector does not have this sum again. */
  private spelled(sum: Sum, width: number): Term {
    const { bv } = this;
    const parts = [...sum].map(([key, coefficient]) => {
      if (key === UNIT) return bv.literal(coefficient, width);
      const vector = bv.width(key) === width ? key : bv.slice(key, 0, width);
      return coefficient === 1n ? vector : bv.make("mul", bv.literal(coefficient, width), vector);
    });
    const vector = parts.reduce((left, right) => bv.make("add", left, right));
    return keyOf(this.form(vector).sum, width) === keyOf(sum, width) ? vector : 0;
  }
}

const atom = (vector: Term): Form => ({ sum: single(vector), proof: by("bv.of_nat", vector) });
