import { integer, modulo, quotient } from "../../checker/kernel/rational.js";
import { isArithmetic, Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isDivision } from "../../terms/operators.js";
import type { Evaluator } from "../model/evaluate.js";
import type { Semantics } from "../model/semantics.js";
import { truth, type Value } from "../model/values.js";
import { Field, isRational, type Real, UNCOUNTED } from "./algebraic/field.js";
import { Numbers, numbersOf, numerals } from "./numbers.js";
import { CounterexampleSearch } from "./quantified/counterexamples.js";
import { fromExact, type Integer } from "./rational.js";

type Operation = (field: Field, a: Real, b: Real) => Real | boolean | undefined;

const euclidean =
  (operation: (a: bigint, b: bigint) => bigint): Operation =>
  (_, a, b) =>
    b === 0 ? undefined : fromExact(integer(operation(BigInt(a as Integer), BigInt(b as Integer))));

/** The meaning of each arithmetic operator. A quotient by zero is undefined: each model has its own. */
const ARITHMETIC = new Map<Op, Operation>([
  [Op.Add, (field, a, b) => field.add(a, b)],
  [Op.Sub, (field, a, b) => field.sub(a, b)],
  [Op.Neg, (field, a) => field.mul(a, -1)],
  [Op.Mul, (field, a, b) => field.mul(a, b)],
  [Op.Divide, (field, a, b) => (b === 0 ? undefined : field.mul(a, field.inverse(b)))],
  [Op.Div, euclidean(quotient)],
  [Op.Mod, euclidean(modulo)],
  [Op.Abs, (field, a) => field.mul(a, field.sign(a))],
  [Op.Le, (field, a, b) => field.compare(a, b) <= 0],
  [Op.Lt, (field, a, b) => field.compare(a, b) < 0],
  [Op.Ge, (field, a, b) => field.compare(a, b) >= 0],
  [Op.Gt, (field, a, b) => field.compare(a, b) > 0],
  [Op.ToReal, (_, a) => a],
  [Op.ToInt, (field, a) => field.floor(a)],
  [Op.IsInt, (field, a) => a === field.floor(a)],
]);

/** One for each evaluator, which may meet a quantifier many times. */
const SEARCHES = new WeakMap<Evaluator, CounterexampleSearch>();

export const arithmeticSemantics: Semantics = {
  constants: numerals,
  domain: (universe, sort) => new Numbers(universe, sort),
  interprets: (_, op) => isArithmetic(op),
  hasTable: (_, op) => isDivision(op),
  isFixed: (terms, _, [, divisor]) => terms.op(divisor) !== Op.Numeral || terms.value(divisor).num !== 0n,

  apply({ terms, model, deadline }, term, args) {
    const [op, sort] = [terms.op(term), terms.sort(term)];
    const [a, b = a] = args.map((arg) => numbersOf(model.universe, terms.sort(arg)).read(arg));
    const field = isRational(a) && isRational(b) ? UNCOUNTED : new Field((work) => deadline.poll(work));
    const result = ARITHMETIC.get(op)!(field, a, b);
    if (result === undefined) return model.apply(op, args, sort);
    return typeof result === "boolean" ? truth(result) : numbersOf(model.universe, sort).value(result, field);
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
    if ([...values.values()].some((value) => value && evaluator.model.universe.isMade(value)))
      return undefined;
    const found = search.find(quantifier, (parameter) => values.get(parameter), evaluator.deadline);
    if (found === "unknown") return undefined;
    return { values: found === "none" ? [] : [found.values[0]], exhaustive: found === "none" };
  },
};
