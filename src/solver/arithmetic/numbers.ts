import { integer, magnitude } from "../../checker/kernel/rational.js";
import { INT, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isInequality, isQuantifier } from "../../terms/operators.js";
import { isAnnotation } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import type { Constants, Evaluation } from "../model/semantics.js";
import { ConstantDomain, type Universe, type Value } from "../model/values.js";
import { isVariable } from "../syntax.js";
import { rootObject } from "./algebraic/defining.js";
import { type Algebraic, type Field, isRational, type Real, UNCOUNTED } from "./algebraic/field.js";
import { gapBetween } from "./algebraic/roots.js";
import { add, div, floor, fromExact, toExact } from "./rational.js";

export const numerals = (terms: Terms, sort: Sort): Constants => ({
  size: Infinity,
  at: (n) => terms.numeral(integer(n), sort),
});

export const numbersOf = (universe: Universe, sort: Sort): Numbers => universe.domain(sort) as Numbers;

/** A rational value is a numeral. An irrational one is a constant, and equal numbers have the same. */
export class Numbers extends ConstantDomain {
  private readonly terms: Terms;
  private readonly irrationals = new Map<Value, Algebraic>();
  /** The same values, in ascending order. */
  private readonly ascending: Value[] = [];

  constructor(
    private readonly universe: Universe,
    private readonly sort: Sort,
  ) {
    super(numerals(universe.terms, sort));
    this.terms = universe.terms;
  }

  read(value: Value): Real {
    return this.irrationals.get(value) ?? fromExact(this.terms.value(value));
  }

  value(given: Real, field: Field): Value {
    const { ascending } = this;
    const number = field.simplified(given);
    // In mid-search, an integer may stand at a fraction.
    if (isRational(number))
      return this.terms.numeral(toExact(this.sort === INT ? floor(number) : number), this.sort);
    let low = 0;
    for (let high = ascending.length; low < high;) {
      const middle = (low + high) >> 1;
      const order = field.compare(number, this.read(ascending[middle]));
      if (order === 0) return ascending[middle];
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    const value = this.universe.constant(this.sort);
    this.irrationals.set(value, number);
    ascending.splice(low, 0, value);
    return value;
  }

  text(value: Value): string {
    return rootObject(UNCOUNTED, this.read(value));
  }

  /** A fresh number is a numeral, and lies above all other numerals. */
  override note(value: Value): void {
    if (this.irrationals.has(value)) return;
    const { num, den } = this.terms.value(value);
    const above = magnitude(num) / den + 1n;
    if (above > this.next) this.next = above;
  }

  around(values: Iterable<Value>): Value[] {
    const field = UNCOUNTED;
    const points = Array.from(values, (value) => this.read(value)).sort((a, b) => field.compare(a, b));
    const following = points.map((point, i) => {
      if (this.sort === INT || i + 1 === points.length) return field.add(point, 1);
      return field.compare(point, points[i + 1]) === 0
        ? point
        : div(add(...gapBetween(field, point, points[i + 1])), 2);
    });
    const numbers = points.length === 0 ? [0] : [...points, ...following, field.sub(points[0], 1)];
    return numbers.map((number) => this.value(number, field));
  }

  /** The integers between two guards, as in `(forall ((i Int)) (=> (and (<= 0 i) (< i n)) ...))`. */
  *guarded(quantifier: Term): Evaluation<Value[] | undefined> {
    const { terms } = this;
    if (this.sort !== INT) return undefined;
    let low: bigint | undefined;
    let high: bigint | undefined;
    const seen = new Set<string>();
    // Each formula has the given truth at any value that decides the quantifier.
    const pending: [Term, boolean, number][] = [[quantifier, terms.op(quantifier) === Op.Exists, -1]];
    for (let next; (next = pending.pop());) {
      const [formula, holds, depth] = next;
      if (seen.has(next.join())) continue;
      seen.add(next.join());
      const op = terms.op(formula);
      const [a, b] = terms.args(formula);
      if (isAnnotation(terms, op)) pending.push([a, holds, depth]);
      else if (op === Op.Not) pending.push([a, !holds, depth]);
      else if (isQuantifier(op)) pending.push([terms.arg(a, 0), holds, depth + 1]);
      else if (op === (holds ? Op.And : Op.Or)) pending.push([a, holds, depth], [b, holds, depth]);
      else if (op === Op.Implies && !holds) pending.push([a, true, depth], [b, false, depth]);
      else if (isInequality(op) && (isVariable(terms, a, depth) || isVariable(terms, b, depth))) {
        const onLeft = isVariable(terms, a, depth);
        const bound = terms.isClosed(onLeft ? b : a) ? yield onLeft ? b : a : undefined;
        if (bound === undefined) continue;
        const { num } = terms.value(bound);
        const ascending = (op === Op.Le || op === Op.Lt) === holds;
        if (ascending === onLeft) high = high === undefined || num < high ? num : high;
        else low = low === undefined || num > low ? num : low;
      }
    }
    if (low === undefined || high === undefined || high - low > heuristics.models.range) return undefined;
    const range: Value[] = [];
    for (let n = low; n <= high; n++) range.push(terms.numeral(integer(n), INT));
    return range;
  }
}
