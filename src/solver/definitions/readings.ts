// The ways in which a formula may define a function, or a part of an array.
import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isAnnotation, subterms } from "../../terms/walks.js";
import { bodyOf, type Definition, isVariable } from "../syntax.js";

export interface Reading extends Definition {
  readonly op: Op;
  /** The symbol is an array, and the body is what it holds at variable 0. */
  readonly isPointwise?: boolean;
}

/** `GUARD => left = right`. */
interface Equation {
  readonly left: Term;
  readonly right: Term;
  readonly guard?: Term;
}

/**
 * The ways to read a formula as `forall x... GUARD => f(x...) = BODY`, or the same with `a[x]` for `f(x)`. An equation with
 * a lambda says so of each index.
 */
export function readings(terms: Terms, binders: Binders, formula: Term): Reading[] {
  let count = 0;
  let guard: Term | undefined;
  for (;;) {
    const [op, [a, b]] = [terms.op(formula), terms.args(formula)];
    if (isAnnotation(terms, op)) formula = a;
    else if (op === Op.Forall) {
      [formula, guard] = [terms.arg(a, 0), guard && binders.shift(guard, 1)];
      count++;
    } else if (op === Op.Implies || op === Op.Or) {
      const condition = op === Op.Or ? terms.make(Op.Not, a) : a;
      [formula, guard] = [b, both(terms, guard, condition)];
    } else break;
  }
  const [op, [a, b]] = [terms.op(formula), terms.args(formula)];
  const [left, right] = op === Op.Eq ? [a, b] : op === Op.Not ? [a, FALSE] : [formula, TRUE];
  const read = (equation: Equation, variables: number): Reading[] =>
    narrowed(terms, equation).flatMap((one) =>
      variables === 1 && terms.op(one.left) === Op.Select
        ? ofArray(terms, one)
        : ofFunction(terms, binders, one, variables),
    );
  if (count > 0) return read({ left, right, guard }, count);
  const isLambda = (term: Term): boolean => terms.familyName(term) === "array.lambda";
  const lambda = [left, right].find(isLambda);
  if (lambda === undefined) return [];
  const other = lambda === left ? right : left;
  if (isConstant(terms, other) && !subterms(terms, [lambda]).includes(other))
    return [{ op: terms.op(other), body: lambda, guard }];
  const index = terms.variable(0, terms.boundSort(terms.arg(lambda, 0)));
  const element = (array: Term): Term =>
    isLambda(array) ? bodyOf(terms, array) : terms.make(Op.Select, array, index);
  return read({ left: element(left), right: element(right), guard }, 1);
}

const both = (terms: Terms, guard: Term | undefined, condition: Term): Term =>
  guard ? terms.make(Op.And, guard, condition) : condition;

const isConstant = (terms: Terms, term: Term): boolean =>
  terms.arity(term) === 0 && terms.symbols[terms.op(term)].kind === "query";

/** The equation without the branches on which its sides are one term, and then with ever more of them. Each comes both ways round. */
function narrowed(terms: Terms, equation: Equation): Equation[] {
  const choiceOf = (term: Term): Term[] => {
    const [op, [a, b, c]] = [terms.op(term), terms.args(term)];
    if (op === Op.And || op === Op.Implies) return [a, b, op === Op.And ? FALSE : TRUE];
    return op === Op.Ite ? [a, b, c] : op === Op.Or ? [a, TRUE, b] : [];
  };
  const found = [equation];
  for (const { left, right, guard } of found) {
    const [condition] = [...choiceOf(left), ...choiceOf(right)];
    if (condition === undefined) break;
    const [lefts, rights] = [left, right].map((side) =>
      choiceOf(side)[0] === condition ? choiceOf(side).slice(1) : [side, side],
    );
    const open = lefts[0] === rights[0] ? 1 : 0;
    if (lefts[1 - open] !== rights[1 - open]) break;
    const branch = open === 0 ? condition : terms.make(Op.Not, condition);
    found.push({ left: lefts[open], right: rights[open], guard: both(terms, guard, branch) });
  }
  return found.reverse().flatMap((one) => [one, { ...one, left: one.right, right: one.left }]);
}

/** For `a[x] = BODY`. */
function ofArray(terms: Terms, { left, right, guard }: Equation): Reading[] {
  const [array, index] = terms.args(left);
  if (!isConstant(terms, array) || !isVariable(terms, index, 0)) return [];
  return [{ op: terms.op(array), body: right, guard, isPointwise: true }];
}

/** For `f(x...) = BODY`, in `count` variables. */
function ofFunction(
  terms: Terms,
  binders: Binders,
  { left, right, guard }: Equation,
  count: number,
): Reading[] {
  const args = terms.args(left);
  const takesAll = args.length === count && new Set(args).size === count;
  if (terms.symbols[terms.op(left)].kind !== "query" || !takesAll) return [];
  if (args.some((arg) => terms.op(arg) !== Op.Variable)) return [];
  const parameters: Term[] = [];
  args.forEach(
    (arg, i) => (parameters[count - 1 - terms.index(arg)] = terms.variable(count - 1 - i, terms.sort(arg))),
  );
  const renamed = (term: Term): Term => binders.instantiate(term, parameters);
  return [{ op: terms.op(left), body: renamed(right), guard: guard && renamed(guard) }];
}
