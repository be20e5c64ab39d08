// Interval analysis with proofs. It shows which operations cannot wrap round, and which fields cannot overlap.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { bottomUp } from "../../bottom-up.js";
import { by, type Fact, lazily, type ProofNode, shared } from "../../proof/node.js";
import { keyOf, plus, single, type Sum, times, UNIT } from "../sum.js";
import { floorDiv, leavesOf, type Numbers, taken } from "./numbers.js";

/** Some sum is at most `value`. The proof is of `(<= t 0)`, where `t` folds to the sum less the value. */
export interface Bound {
  readonly value: bigint;
  readonly proof: ProofNode;
}

/** A sum lies between `index * size` and the next multiple. The bounds are those of its negation and of itself. */
export interface Window {
  readonly index: bigint;
  readonly bounds: readonly [Bound, Bound];
}

/** A lower bound is an upper bound of the negation. */
export const SIGNS = [-1n, 1n] as const;
type Sign = (typeof SIGNS)[number];

const sideOf = (sign: bigint): 0 | 1 => (sign < 0n ? 0 : 1);
const greatest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const tighter = (a?: Bound, b?: Bound): Bound | undefined => (a && (!b || a.value <= b.value) ? a : b);
const unknownsOf = (sum: Sum): Sum =>
  new Map([...sum].filter(([key]) => key !== UNIT).sort(([a], [b]) => a - b));

export class Ranges {
  /** What the assertions say of sums without a constant. */
  private readonly learned = new Map<string, Bound & { readonly sum: Sum }>();
  private readonly leaves = new Map<Term, readonly (Bound | undefined)[]>();

  constructor(
    readonly numbers: Numbers,
    private readonly poll: (work: number) => void,
  ) {}

  /** All that has been learned. A translation that rests on it no longer says it. */
  get facts(): Fact[] {
    return [...this.learned.values()].map(({ sum, ...bound }) => this.fact(sum, bound));
  }

  fact(sum: Sum, { value, proof }: Bound): Fact {
    const { numbers } = this;
    const excess = numbers.termOf(plus(sum, single(UNIT, value), -1n));
    return {
      formula: numbers.terms.make(Op.Le, excess, numbers.bv.int(0)),
      proof: numbers.rounded(excess, proof),
    };
  }

  /** Notes a bound, if it is news. Compound terms get the benefit after `refresh`. */
  learn(given: Sum, { value, proof }: Bound): void {
    if ((this.upper(given)?.value ?? value + 1n) <= value) return;
    const sum = unknownsOf(given);
    this.learned.set(keyOf(sum, 0), { sum, value: value - (given.get(UNIT) ?? 0n), proof: shared(proof) });
    if (sum.size === 1) this.leaves.delete(leavesOf(sum)[0]);
  }

  refresh(): void {
    this.leaves.clear();
  }

  upper(sum: Sum): Bound | undefined {
    const constant = sum.get(UNIT) ?? 0n;
    const unknowns = unknownsOf(sum);
    this.poll(1 + unknowns.size);
    const bound = tighter(this.leafByLeaf(unknowns), this.learned.get(keyOf(unknowns, 0)));
    return bound && { value: bound.value + constant, proof: bound.proof };
  }

  /** The bounds of the negation and of the sum, if it has both. */
  both(sum: Sum): [Bound, Bound] | undefined {
    const [low, high] = SIGNS.map((sign) => this.upper(times(sum, sign)));
    return low && high && [low, high];
  }

  window(sum: Sum, size: bigint): Window | undefined {
    const bounds = this.both(sum);
    const index = bounds && floorDiv(bounds[1].value, size);
    return bounds && floorDiv(-bounds[0].value, size) === index ? { index, bounds } : undefined;
  }

  private leafByLeaf(unknowns: Sum): Bound | undefined {
    const parts: [bigint, ProofNode][] = [];
    let value = 0n;
    for (const [leaf, coefficient] of unknowns) {
      const bound = this.boundsOf(leaf)[sideOf(coefficient)];
      if (!bound) return undefined;
      const weight = coefficient < 0n ? -coefficient : coefficient;
      value += weight * bound.value;
      parts.push([weight, bound.proof]);
    }
    return { value, proof: this.numbers.total(...parts) };
  }

  private boundsOf(root: Term): readonly (Bound | undefined)[] {
    const { leaves, numbers } = this;
    const partsOf = (leaf: Term): Term[] =>
      this.operands(leaf).flatMap((arg) => leavesOf(numbers.sumOf(arg)));
    bottomUp(root, leaves, partsOf, (leaf) => {
      const bounds = SIGNS.map((sign) => {
        const own = this.byMeaning(leaf, sign);
        const named = own && { value: own.value, proof: shared(own.proof) };
        return tighter(named, this.learned.get(keyOf(single(leaf, sign), 0)));
      });
      leaves.set(leaf, bounds);
    });
    return leaves.get(root)!;
  }

  /** The arguments whose bounds give those of a leaf. */
  private operands(leaf: Term): Term[] {
    const { terms } = this.numbers;
    const op = terms.op(leaf);
    if (op === Op.Ite) {
      const [condition, ...branches] = terms.args(leaf);
      return this.numbers.excessOf(condition, true) ? [...terms.args(condition), ...branches] : branches;
    }
    return op === Op.Mul || op === Op.Div ? terms.args(leaf) : [];
  }

  private byMeaning(leaf: Term, sign: Sign): Bound | undefined {
    const { bv, terms } = this.numbers;
    const [op, operator] = [terms.op(leaf), bv.operator(leaf)];
    const divisor = this.numbers.divisorOf(leaf);
    if (operator === "nat") return this.ofUnsigned(terms.arg(leaf, 0), sign);
    if (operator === "int") return this.ofSigned(terms.arg(leaf, 0), sign);
    if (op === Op.Mul) return this.ofProduct(leaf, sign);
    if (op === Op.Ite) return this.ofChoice(leaf, sign);
    if (divisor === undefined) return undefined;
    return op === Op.Div
      ? this.ofQuotient(leaf, divisor, sign)
      : this.ofRemainder(terms.arg(leaf, 0), divisor, sign);
  }

  private ofUnsigned(vector: Term, sign: Sign): Bound {
    return {
      value: sign < 0n ? 0n : (1n << BigInt(this.numbers.bv.checkedWidth(vector))) - 1n,
      proof: by("lin", by(sign < 0n ? "elim_and1" : "elim_and2", by("bv.range", vector))),
    };
  }

  private ofSigned(vector: Term, sign: Sign): Bound {
    const { bv, terms } = this.numbers;
    const half = 1n << BigInt(bv.checkedWidth(vector) - 1);
    const rest = this.ofRemainder(terms.make(Op.Add, bv.make("nat", vector), bv.int(half)), 2n * half, sign);
    const meaning = by(sign < 0n ? "lin_ge" : "lin", by("bv.int_of", by("bv.of_nat", vector)));
    return { value: rest.value - sign * half, proof: by("lin_add", meaning, rest.proof) };
  }

  private ofRemainder(dividend: Term, divisor: bigint, sign: Sign): Bound {
    return {
      value: sign < 0n ? 0n : divisor - 1n,
      proof: lazily(() => this.numbers.division(dividend, divisor).remainder[sideOf(sign)]),
    };
  }

  private ofQuotient(quotient: Term, divisor: bigint, sign: Sign): Bound | undefined {
    const { numbers } = this;
    const dividend = numbers.terms.arg(quotient, 0);
    const bound = this.upper(times(numbers.sumOf(dividend), sign));
    if (!bound) return undefined;
    const value = sign * floorDiv(sign * bound.value, divisor);
    const plan = (): ProofNode => {
      const law = numbers.division(dividend, divisor).quotient[sideOf(-sign)];
      const excess = numbers.termOf(plus(single(quotient, sign), single(UNIT, -value)));
      return numbers.rounded(excess, by("lin_add", law, bound.proof), divisor);
    };
    return { value, proof: lazily(plan) };
  }

  private ofProduct(product: Term, sign: Sign): Bound | undefined {
    const { numbers } = this;
    const { bv, terms } = numbers;
    const factors = terms.args(product);
    const [first, second] = factors.map((factor) => this.both(numbers.sumOf(factor)));
    if (!first || !second) return undefined;
    const ends = ([low, high]: Bound[]): bigint[] => [-low.value, high.value];
    const value = greatest(ends(first).flatMap((a) => ends(second).map((b) => sign * a * b)));
    const between = (factor: Term, [low, high]: Bound[]): ProofNode[] => [
      numbers.rounded(terms.make(Op.Sub, bv.int(-low.value), factor), low.proof),
      numbers.rounded(terms.make(Op.Sub, factor, bv.int(high.value)), high.proof),
    ];
    const box = (): ProofNode[] => [...between(factors[0], first), ...between(factors[1], second)];
    return { value, proof: lazily(() => by("lin", by("bv.corners", bv.int(sign), bv.int(value), ...box()))) };
  }

  /** A branch may be bounded by way of the condition, as those of a magnitude or a minimum are. */
  private ofChoice(ite: Term, sign: Sign): Bound | undefined {
    const { numbers } = this;
    const [condition, ...branches] = numbers.terms.args(ite);
    const cases = branches.map((branch, side) => {
      const sum = times(numbers.sumOf(branch), sign);
      const excess = numbers.excessOf(condition, side === 0);
      const plain = this.upper(sum);
      const bound = tighter(plain, excess && this.upper(plus(sum, excess, -1n)));
      return bound && { ...bound, usesCondition: bound !== plain };
    });
    if (!cases[0] || !cases[1]) return undefined;
    const value = greatest([cases[0].value, cases[1].value]);
    const plan = (): ProofNode => {
      const excess = numbers.termOf(plus(single(ite, sign), single(UNIT, -value)));
      const goal = numbers.terms.make(Op.Le, excess, numbers.bv.int(0));
      return numbers.byCases(goal, condition, (side, known) => {
        const { proof, usesCondition } = cases[side]!;
        const same = by(sign < 0n ? "lin_ge" : "lin", taken(side, known, ite));
        return numbers.rounded(
          excess,
          by("lin_add", same, proof, ...(usesCondition ? [by("lin", known)] : [])),
        );
      });
    };
    return { value, proof: lazily(plan) };
  }
}
