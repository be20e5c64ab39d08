import {
  add,
  divide,
  integer,
  magnitude,
  modulo,
  multiply,
  negate,
  ONE,
  quotient,
  ratio,
  type Rational,
  ZERO,
} from "../../checker/kernel/rational.js";
import { INT, type Sort } from "../../checker/kernel/sorts.js";
import { isArithmetic, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isDivision, isInequality, isQuantifier } from "../../terms/operators.js";
import { isAnnotation } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import type { Evaluator } from "../model/evaluate.js";
import type { Constants, Evaluation, Semantics } from "../model/semantics.js";
import { ConstantDomain, truth, type Value } from "../model/values.js";
import { isVariable } from "../syntax.js";
import { CounterexampleSearch } from "./quantified/counterexamples.js";

const compare = (a: Rational, b: Rational): number => Math.sign(Number(a.num * b.den - b.num * a.den));
const floor = (a: Rational): bigint => quotient(a.num, a.den);

/** The meaning of each arithmetic operator. A quotient by zero is undefined: each model has its own. */
const ARITHMETIC = new Map<Op, (a: Rational, b: Rational) => Rational | boolean | undefined>([
  [Op.Add, add],
  [Op.Sub, (a, b) => add(a, negate(b))],
  [Op.Neg, negate],
  [Op.Mul, multiply],
  [Op.Divide, (a, b) => (b.num === 0n ? undefined : divide(a, b))],
  [Op.Div, (a, b) => (b.num === 0n ? undefined : integer(quotient(a.num, b.num)))],
  [Op.Mod, (a, b) => (b.num === 0n ? undefined : integer(modulo(a.num, b.num)))],
  [Op.Abs, (a) => (a.num < 0n ? negate(a) : a)],
  [Op.Le, (a, b) => compare(a, b) <= 0],
  [Op.Lt, (a, b) => compare(a, b) < 0],
  [Op.Ge, (a, b) => compare(a, b) >= 0],
  [Op.Gt, (a, b) => compare(a, b) > 0],
  [Op.ToReal, (a) => a],
  [Op.ToInt, (a) => integer(floor(a))],
  [Op.IsInt, (a) => a.den === 1n],
]);

const numerals = (terms: Terms, sort: Sort): Constants => ({
  size: Infinity,
  at: (n) => terms.numeral(integer(n), sort),
});

/** One for each evaluator, which may meet a quantifier many times. */
const SEARCHES = new WeakMap<Evaluator, CounterexampleSearch>();

export const arithmeticSemantics: Semantics = {
  constants: numerals,
  domain: ({ terms }, sort) => new Numbers(terms, sort),
  interprets: (_, op) => isArithmetic(op),
  hasTable: (_, op) => isDivision(op),
  isFixed: (terms, _, [, divisor]) => terms.value(divisor).num !== 0n,

  apply({ terms, model }, term, args) {
    const [op, sort] = [terms.op(term), terms.sort(term)];
    const result = ARITHMETIC.get(op)!(terms.value(args[0]), terms.value(args[1] ?? args[0]));
    if (result === undefined) return model.apply(op, args, sort);
    return typeof result === "boolean" ? truth(result) : terms.numeral(result, sort);
  },

  suspect(terms, term) {
    const isUnknown = (part: Term): boolean => terms.op(part) !== Op.Numeral;
    if (terms.op(term) === Op.Mul && terms.args(term).every(isUnknown)) return "a nonlinear product";
    return isDivision(terms.op(term)) && isUnknown(terms.arg(term, 1))
      ? "a division by an unknown"
      : undefined;
  },

  /** The one value of the first variable that is worth trying, or none if no value decides the quantifier. */
  *decide(evaluator, quantifier) {
    if (!SEARCHES.has(evaluator))
      SEARCHES.set(evaluator, new CounterexampleSearch(evaluator.model.universe.logic));
    const search = SEARCHES.get(evaluator)!;
    const parameters = search.parameters(quantifier);
    if (!parameters) return undefined;
    const values = new Map<Term, Value | undefined>();
    for (const parameter of parameters) values.set(parameter, yield parameter);
    const found = search.find(quantifier, (parameter) => values.get(parameter), evaluator.deadline);
    if (found === "unknown") return undefined;
    return { values: found === "none" ? [] : [found.values[0]], exhaustive: found === "none" };
  },
};

class Numbers extends ConstantDomain {
  constructor(
    private readonly terms: Terms,
    private readonly sort: Sort,
  ) {
    super(numerals(terms, sort));
  }

  /** A fresh number lies above all others. */
  override note(value: Value): void {
    const { num, den } = this.terms.value(value);
    const above = magnitude(num) / den + 1n;
    if (above > this.next) this.next = above;
  }

  around(values: Iterable<Value>): Value[] {
    const { terms, sort } = this;
    const points = Array.from(values, (value) => terms.value(value)).sort(compare);
    const following = points.map((point, i) =>
      sort === INT || i + 1 === points.length
        ? add(point, ONE)
        : multiply(add(point, points[i + 1]), ratio(1n, 2n)),
    );
    const numbers = points.length === 0 ? [ZERO] : [...points, ...following, add(points[0], integer(-1n))];
    return numbers.map((number) => terms.numeral(number, sort));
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
