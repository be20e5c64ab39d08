import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { NO_NODE, type ENode } from "../equality/view.js";
import type { Core } from "../theory.js";
import type { Lemmas } from "./lemmas.js";
import { add, compare, mul, sub, type Rational } from "./rational.js";
import type { Sums } from "./sums.js";

/** Tangent planes at the current values, for each product, before it is left wrong. */
const MAX_GUESSES = 6;
/** Bounds of one factor at which planes are laid. A plane brings new bounds, so there must be an end. */
const MAX_LANDMARKS = 8;

/** A product `x * y` of two unknowns, and the current values of all three. */
interface Product {
  readonly term: Term;
  readonly x: Term;
  readonly y: Term;
  readonly values: readonly [product: Rational, x: Rational, y: Rational];
}

/**
 * A product of unknowns is a leaf. While its value is not that of its factors, it gets linear lemmas from
 * products.rw. This is incomplete, and always ends.
 */
export class Products {
  private readonly guesses = new Map<Term, number>();
  private readonly usedLandmarks = new Map<Term, Set<string>>();

  constructor(
    private readonly core: Core,
    private readonly sums: Sums,
    private readonly lemmas: Lemmas,
    private readonly currentValues: () => (term: Term) => Rational,
  ) {}

  /** Uses what is known of the factors. Returns whether it added a lemma. */
  check(nodes: readonly ENode[]): boolean {
    const wrong = this.wrongProducts(nodes);
    // Expansions come first: they are few, while each tangent brings bounds that call for more.
    if (wrong.filter((product) => this.expand(product)).length > 0) return true;
    let added = false;
    for (const product of wrong) {
      const [xs, ys] = [product.x, product.y].map((factor) => this.landmarks(factor));
      if (xs.some((a) => ys.some((b) => this.tangent(product, a, b)))) added = true;
    }
    return added;
  }

  /** Makes products right where their factors now stand. Returns whether it added a lemma. */
  guess(nodes: readonly ENode[]): boolean {
    let added = false;
    for (const product of this.wrongProducts(nodes)) {
      const count = this.guesses.get(product.term) ?? 0;
      if (count >= MAX_GUESSES || !this.tangent(product, product.values[1], product.values[2])) continue;
      this.guesses.set(product.term, count + 1);
      added = true;
    }
    return added;
  }

  private wrongProducts(nodes: readonly ENode[]): Product[] {
    const { sums } = this;
    const { graph, terms } = this.core;
    const wrong: Product[] = [];
    let valueOf: ((term: Term) => Rational) | undefined;
    for (const node of nodes) {
      const term = graph.term(node);
      if (graph.op(node) !== Op.Mul || !sums.isLeaf(term)) continue;
      const [x, y] = terms.args(term);
      valueOf ??= this.currentValues();
      const values = [valueOf(term), valueOf(x), valueOf(y)] as const;
      if (compare(values[0], mul(values[1], values[2])) !== 0) wrong.push({ term, x, y, values });
    }
    return wrong;
  }

  /** The value of a factor, if it is known, and otherwise 0 and its bounds. */
  private landmarks(factor: Term): Rational[] {
    const { sums } = this;
    const { graph } = this.core;
    const numeral = graph.value(graph.root(graph.find(factor)));
    if (numeral !== NO_NODE) return [sums.constant(graph.term(numeral))!];
    const sum = sums.of(factor);
    const { variable, scale } = sums.normalize(sum);
    const bounds = [variable.lower, variable.upper].filter((bound) => bound !== null);
    const limits = bounds.map((bound) => add(mul(scale, bound.value), sum.constant));
    if (variable.isFixed) return limits.slice(1);
    const used = this.usedLandmarks.get(factor) ?? new Set();
    this.usedLandmarks.set(factor, used);
    for (const limit of limits) if (used.size < MAX_LANDMARKS) used.add(String(limit));
    return [0, ...limits.filter((limit) => used.has(String(limit)))];
  }

  /** Says that `(x - a) * (y - b)` has the sign that its factors give it, unless the values agree already. */
  private tangent({ term, x, y, values }: Product, a: Rational, b: Rational): boolean {
    const expected = compare(values[1], a) * compare(values[2], b);
    const actual = compare(values[0], sub(add(mul(b, values[1]), mul(a, values[2])), mul(a, b)));
    if (actual === 0 || actual === expected) return false;

    const { terms } = this.core;
    const [atX, atY] = [a, b].map((value) => this.sums.number(value, terms.sort(term)));
    const slopes = terms.make(Op.Add, terms.make(Op.Mul, atY, x), terms.make(Op.Mul, atX, y));
    const plane = terms.make(Op.Sub, slopes, terms.make(Op.Mul, atX, atY));
    const quadrant = (xSide: Op, ySide: Op): Term =>
      terms.make(Op.And, terms.make(xSide, x, atX), terms.make(ySide, y, atY));
    const [rule, op, first, second] =
      actual < 0 ? ["mul_above", Op.Ge, Op.Gt, Op.Lt] : ["mul_below", Op.Le, Op.Lt, Op.Gt];
    const exceptions = terms.make(Op.Or, quadrant(Op.Lt, first), quadrant(Op.Gt, second));
    return this.lemmas.axiom(
      terms.make(Op.Or, terms.make(op, term, plane), exceptions),
      rule,
      x,
      y,
      atX,
      atY,
    );
  }

  /** One step toward a sum of products of leaves, each with its factors in order. */
  private expand({ term, x, y }: Product): boolean {
    const { sums, lemmas } = this;
    const { terms } = this.core;
    const times = (a: Term, b: Term): Term => terms.make(Op.Mul, a, b);
    const equals = (value: Term): Term => terms.make(Op.Eq, term, value);
    if (sums.isLeaf(x)) {
      if (terms.op(x) === Op.Mul) {
        const [a, b] = terms.args(x);
        return lemmas.axiom(equals(times(a, times(b, y))), "mul_assoc", a, b, y);
      }
      if (sums.isLeaf(y) && terms.op(y) === Op.Mul) {
        const [a, b] = terms.args(y);
        return a < x && lemmas.axiom(equals(times(a, times(x, b))), "mul_rotate", x, a, b);
      }
      return (!sums.isLeaf(y) || y < x) && lemmas.axiom(equals(times(y, x)), "mul_comm", x, y);
    }
    const op = terms.op(x);
    const [a, b] = terms.args(x);
    if (op === Op.Neg) return lemmas.axiom(equals(terms.make(op, times(a, y))), "mul_neg", a, y);
    if (op === Op.Mul) {
      if (sums.constant(a) !== null) return lemmas.axiom(equals(times(a, times(b, y))), "mul_assoc", a, b, y);
      return lemmas.axiom(equals(times(b, times(a, y))), "mul_extract", a, b, y);
    }
    if (op !== Op.Add && op !== Op.Sub) return false;
    const spread = terms.make(op, times(a, y), times(b, y));
    return lemmas.axiom(equals(spread), op === Op.Add ? "mul_add" : "mul_sub", a, b, y);
  }
}
