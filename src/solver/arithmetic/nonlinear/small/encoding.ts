import { BOOL } from "../../../../checker/kernel/sorts.js";
import { Op } from "../../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../../checker/kernel/terms.js";
import { isAnnotation } from "../../../../terms/walks.js";
import { heuristics } from "../../../heuristics.js";
import { gaveUp, Stop } from "../../../reasons.js";
import { FALSE_LITERAL, type Literal, negate, TRUE_LITERAL } from "../../../sat/literal.js";
import { Adders, addWeight, type Weighted } from "./adders.js";

/** What the query says outright of an unknown. */
export interface Range {
  low?: bigint;
  high?: bigint;
}

export interface Unknown {
  readonly term: Term;
  /** From the lowest. */
  readonly digits: readonly Literal[];
  /** False if the digits reach all its values. */
  readonly overflow: Literal;
}

/** The operators that can be encoded, beside constants and annotations. */
// prettier-ignore
export const ENCODED: ReadonlySet<Op> = new Set([
  Op.True, Op.False, Op.Not, Op.And, Op.Or, Op.Implies, Op.Xor, Op.Eq, Op.Ite, Op.Distinct, Op.Cons, Op.Nil,
  Op.Numeral, Op.Add, Op.Sub, Op.Neg, Op.Mul, Op.Abs, Op.Le, Op.Lt, Op.Ge, Op.Gt,
]);

const ONE: Weighted = new Map([[TRUE_LITERAL, 1n]]);

function combined(...parts: [Weighted, bigint][]): Weighted {
  const total = new Map<Literal, bigint>();
  for (const [sum, factor] of parts)
    for (const [literal, weight] of sum) addWeight(total, literal, weight * factor);
  return total;
}

/** Formulas over the integers as clauses, where each unknown has a few bits. Sums and products are exact. */
export class Encoding {
  readonly adders: Adders;
  readonly unknowns: Unknown[] = [];
  /** For each number: that some unknown in it is beyond its digits. Its comparisons may then have any truth. */
  private readonly overflows = new Map<Term, Literal>();
  private readonly formulas = new Map<Term, Literal>();
  private readonly numbers = new Map<Term, Weighted>();
  private readonly factors = new Map<Term, Weighted>();

  constructor(
    private readonly terms: Terms,
    private readonly widthOf: (unknown: Term) => number,
    private readonly ranges: ReadonlyMap<Term, Range>,
    private readonly poll: (work: number) => void,
  ) {
    this.adders = new Adders(poll);
  }

  /** For a term whose arguments have been encoded. */
  encode(term: Term): void {
    const { terms, adders } = this;
    const op = terms.op(term);
    if (op === Op.Cons || op === Op.Nil) return;
    const args = op === Op.Numeral ? [] : terms.args(term);
    const operands = op === Op.Distinct ? terms.listed(args[0]) : args;
    const overflow = operands.reduce(
      (any, each) => adders.or(any, this.overflows.get(each) ?? FALSE_LITERAL),
      FALSE_LITERAL,
    );
    if (terms.sort(term) === BOOL) {
      const exact = this.formula(op, args);
      this.formulas.set(
        term,
        overflow === FALSE_LITERAL ? exact : adders.choice(overflow, adders.input(), exact),
      );
    } else {
      this.overflows.set(term, overflow);
      this.numbers.set(term, this.number(term, op, args));
    }
    this.poll(2 + (this.numbers.get(term)?.size ?? 0));
  }

  require(formula: Term): void {
    this.adders.require(this.formulas.get(formula)!);
  }

  /** In the solver's model. */
  valueOf(term: Term): boolean | bigint {
    const holds = (literal: Literal): boolean => this.adders.solver.model[literal] > 0;
    if (this.formulas.has(term)) return holds(this.formulas.get(term)!);
    return [...this.numbers.get(term)!].reduce(
      (total, [literal, weight]) => (holds(literal) ? total + weight : total),
      0n,
    );
  }

  private formula(op: Op, args: Term[]): Literal {
    const { adders, terms } = this;
    const [a, b, c] = args.map((arg) => this.formulas.get(arg)!);
    const [x, y] = args.map((arg) => this.numbers.get(arg)!);
    // prettier-ignore
    switch (op) {
      case Op.True: return TRUE_LITERAL;
      case Op.False: return FALSE_LITERAL;
      case Op.Not: return negate(a);
      case Op.And: return adders.and(a, b);
      case Op.Or: return adders.or(a, b);
      case Op.Implies: return adders.or(negate(a), b);
      case Op.Xor: return adders.choice(a, negate(b), b);
      case Op.Ite: return adders.choice(a, b, c);
      case Op.Eq: return this.equality(args[0], args[1]);
      case Op.Distinct: return this.distinctness(terms.listed(args[0]));
      case Op.Ge: return adders.isNatural(combined([x, 1n], [y, -1n]));
      case Op.Le: return adders.isNatural(combined([y, 1n], [x, -1n]));
      case Op.Gt: return adders.isNatural(combined([x, 1n], [y, -1n], [ONE, -1n]));
      case Op.Lt: return adders.isNatural(combined([y, 1n], [x, -1n], [ONE, -1n]));
      default: return isAnnotation(terms, op) ? a : adders.input();
    }
  }

  private number(term: Term, op: Op, args: Term[]): Weighted {
    const { adders, terms } = this;
    const [x, y, z] = args.map((arg) => this.numbers.get(arg)!);
    // prettier-ignore
    switch (op) {
      case Op.Numeral: return combined([ONE, terms.value(term).num]);
      case Op.Add: return combined([x, 1n], [y, 1n]);
      case Op.Sub: return combined([x, 1n], [y, -1n]);
      case Op.Neg: return combined([x, -1n]);
      case Op.Mul: return this.product(this.factor(args[0], y), this.factor(args[1], x));
      case Op.Ite: return this.choice(this.formulas.get(args[0])!, y, z);
      case Op.Abs: return this.choice(adders.isNatural(x), x, combined([x, -1n]));
      default: return isAnnotation(terms, op) ? x : this.unknown(term);
    }
  }

  /**
   * It counts away from the end of its range that is nearer to 0. If 0 is inside the range, its base is -2, so that the
   * high digits of small values are false for both signs.
   */
  private unknown(term: Term): Weighted {
    const { low, high } = this.ranges.get(term) ?? {};
    const start = low !== undefined && low >= 0n ? low : high !== undefined && high <= 0n ? high : undefined;
    const base = start === undefined ? -2n : 2n;
    const sum = new Map<Literal, bigint>();
    const digits: Literal[] = [];
    let [least, most] = [start ?? 0n, start ?? 0n];
    const covers = (): boolean => low !== undefined && high !== undefined && least <= low && most >= high;
    const width = this.widthOf(term) + (start === undefined ? 1 : 0);
    for (
      let weight = start === undefined || start === low ? 1n : -1n;
      digits.length < width && !covers();
      weight *= base
    ) {
      digits.push(this.adders.input());
      sum.set(digits.at(-1)!, weight);
      if (weight < 0n) least += weight;
      else most += weight;
    }
    const overflow = covers() ? FALSE_LITERAL : this.adders.input();
    this.overflows.set(term, overflow);
    this.unknowns.push({ term, digits, overflow });
    addWeight(sum, TRUE_LITERAL, start ?? 0n);
    return sum;
  }

  /** A factor is made short, unless the `other` is a constant. */
  private factor(term: Term, other: Weighted): Weighted {
    const sum = this.numbers.get(term)!;
    if ([...other.keys()].every((literal) => literal === TRUE_LITERAL)) return sum;
    if (!this.factors.has(term)) this.factors.set(term, this.adders.compact(sum));
    return this.factors.get(term)!;
  }

  private product(x: Weighted, y: Weighted): Weighted {
    if (x.size > 1 && y.size > 1 && Math.max(x.size, y.size) > heuristics.smallValues.factorWidth)
      throw new Stop(gaveUp("a product is too large for gates"));
    const product = new Map<Literal, bigint>();
    for (const [a, v] of x) {
      this.poll(y.size);
      for (const [b, w] of y) addWeight(product, this.adders.and(a, b), v * w);
    }
    return product;
  }

  private choice(condition: Literal, then: Weighted, otherwise: Weighted): Weighted {
    const where = (literal: Literal, sum: Weighted): Weighted =>
      this.product(new Map([[literal, 1n]]), this.adders.compact(sum));
    return combined([where(condition, then), 1n], [where(negate(condition), otherwise), 1n]);
  }

  private equality(left: Term, right: Term): Literal {
    const { adders, formulas, numbers } = this;
    if (!formulas.has(left))
      return adders.isZero(combined([numbers.get(left)!, 1n], [numbers.get(right)!, -1n]));
    return adders.choice(formulas.get(left)!, formulas.get(right)!, negate(formulas.get(right)!));
  }

  private distinctness(items: readonly Term[]): Literal {
    let all = TRUE_LITERAL;
    items.forEach((item, i) => {
      for (const other of items.slice(0, i)) all = this.adders.and(all, negate(this.equality(item, other)));
    });
    return all;
  }
}
