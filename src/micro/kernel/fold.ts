// `fold`: replaces a term by one that has the same value in every model.
import { spend } from "../store/budget";
import { Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { isFirstTime, make, Node, NONE, note, remember, Topic } from "../store/nodes";
import { gcd, isNegative, modulo, ONE, quotient, small, ZERO } from "./integers";
import { isDivisor, linearize, summands, UNKNOWN, VISIT_STEPS } from "./linear";
import { answer } from "./questions";
import { denominator, inverse, minus, numerator, plus, times, whole, withSort } from "./rationals";
import { BOOL, isNumber, REAL } from "./sorts";
import { ADD, DIVIDE, FALSE, MULTIPLY, SUBTRACT, TO_REAL, TRUE, truth } from "./terms";

const pending = create<Stack<Node>>();

/** A formula becomes `true` or `false`, or stays as it is. A number becomes a linear sum. */
export function fold(term: Node): Node {
  const sort = term.sort;
  if (sort !== BOOL && !isNumber(sort)) return term;
  evaluate(term);
  if (sort === BOOL) return term.value === UNKNOWN ? term : term.value;
  if (term.value !== UNKNOWN) return spell(term.value, sort);
  const constant = linearize(term);
  let sum = numerator(constant) !== ZERO || summands.length === 0 ? spell(constant, sort) : NONE;
  for (let i = 0; i < summands.length; i += 2) {
    const atom = summands.at(i);
    const factor = summands.at(i + 1);
    let part = atom.sort === sort ? atom : make(TO_REAL, REAL, atom);
    if (numerator(factor) !== denominator(factor)) part = make(MULTIPLY, sort, spell(factor, sort), part);
    sum = sum === NONE ? part : make(ADD, sort, part, sum);
  }
  return sum;
}

/** A term that can be written down: a numeral, or a quotient where no decimal is exact. */
function spell(value: Node, sort: Node): Node {
  for (let rest = denominator(value); rest !== ONE;) {
    const shared = gcd(rest, small(1_000_000_000));
    if (shared === ONE) return make(DIVIDE, REAL, whole(numerator(value)), whole(denominator(value)));
    rest = quotient(rest, shared);
  }
  return withSort(value, sort);
}

/** Fills in the `value` of `root`, and of all below it that this can depend on. */
function evaluate(root: Node): void {
  pending.push(root);
  while (pending.length > 0) {
    const term = pending.top;
    const height = pending.length;
    if (term.value === NONE && term.op >= Op.True)
      for (let i = 0; i < term.length; i++) if (term.arg(i).value === NONE) pending.push(term.arg(i));
    if (pending.length > height) continue;
    pending.length--;
    if (term.value !== NONE) continue;
    spend(VISIT_STEPS);
    remember(term, compute(term));
  }
}

/** The value of `term`, given those of its arguments. */
function compute(term: Node): Node {
  if (term.op < Op.True) return term.op === Op.Numeral ? term : UNKNOWN;
  if (term.op >= Op.BvNat) return answer(term);
  if (term.op >= Op.Add) return calculate(term);
  if (term.op >= Op.Eq) return compare(term.op, term.arg(0), term.arg(1));
  if (term.length === 0) return term;
  const a = term.arg(0).value;
  const b = term.last.value;
  // prettier-ignore
  switch (term.op) {
    case Op.Not: return not(a);
    case Op.And: return not(or(not(a), not(b)));
    case Op.Or: return or(a, b);
    case Op.Implies: return or(not(a), b);
    case Op.Xor: return a === UNKNOWN || b === UNKNOWN ? UNKNOWN : truth(a !== b);
    case Op.Ite: return a === UNKNOWN ? UNKNOWN : a === TRUE ? term.arg(1).value : b;
    case Op.Distinct: return allDiffer(term);
    default: return UNKNOWN;
  }
}

function not(a: Node): Node {
  return a === UNKNOWN ? UNKNOWN : truth(a === FALSE);
}

function or(a: Node, b: Node): Node {
  return a === TRUE || b === TRUE ? TRUE : a === UNKNOWN ? UNKNOWN : b;
}

function calculate(term: Node): Node {
  const a = term.arg(0).value;
  const b = term.last.value;
  if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
  // prettier-ignore
  switch (term.op) {
    case Op.Add: return plus(a, b);
    case Op.Sub: return plus(a, minus(b));
    case Op.Neg: return minus(a);
    case Op.Mul: return times(a, b);
    case Op.Divide: return isDivisor(b) ? times(a, inverse(b)) : UNKNOWN;
    case Op.Div: return isDivisor(b) ? whole(quotient(numerator(a), numerator(b))) : UNKNOWN;
    case Op.Mod: return isDivisor(b) ? whole(modulo(numerator(a), numerator(b))) : UNKNOWN;
    case Op.Abs: return isNegative(numerator(a)) ? minus(a) : a;
    case Op.ToReal: return a;
    case Op.ToInt: return whole(quotient(numerator(a), denominator(a)));
    case Op.IsInt: return truth(denominator(a) === ONE);
    default: return UNKNOWN;
  }
}

/** Two numbers compare if they differ by a constant. */
function compare(op: Op, left: Node, right: Node): Node {
  const areConstant = left.value !== UNKNOWN && right.value !== UNKNOWN;
  if (!isNumber(left.sort))
    return left === right ? TRUE : areConstant ? truth(left.value === right.value) : UNKNOWN;
  const difference = make(SUBTRACT, left.sort, left, right);
  remember(difference, calculate(difference));
  const sign = numerator(areConstant ? difference.value : linearize(difference));
  if (!areConstant && summands.length > 0) return UNKNOWN;
  if (sign === ZERO) return truth(op === Op.Eq || op === Op.Le || op === Op.Ge);
  return truth(isNegative(sign) ? op === Op.Le || op === Op.Lt : op === Op.Ge || op === Op.Gt);
}

function allDiffer(distinct: Node): Node {
  let result = TRUE;
  for (let list = distinct.arg(0); list.op === Op.Cons; list = list.arg(1), spend(1)) {
    const value = list.arg(0).value;
    if (value === UNKNOWN) return UNKNOWN;
    const key = value.op === Op.Numeral ? withSort(value, REAL) : value;
    const seen = note(Topic.Listed, key, changetype<i32>(distinct));
    if (!isFirstTime(seen)) result = FALSE;
  }
  return result;
}
