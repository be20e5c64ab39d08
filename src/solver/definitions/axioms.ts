// Assertions that merely define a function. A model can take such a definition as it stands.
import { Binders } from "../../checker/kernel/binders.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { components } from "../../terms/components.js";
import { isAnnotation, meaningfulSubterms } from "../../terms/walks.js";
import type { Model } from "../model/model.js";
import type { Definitions } from "../model/semantics.js";
import { incomplete, type Unknown } from "../reasons.js";
import { bodyOf, type Definition, isVariable, recursiveDefinition } from "../syntax.js";
import { Termination } from "./termination.js";

/** The definitions among `conjuncts`, and every `define-fun-rec` in scope, which is an assertion too. */
export function definitionsAmong(
  terms: Terms,
  conjuncts: readonly Term[],
  poll: () => void,
  model?: Model,
): Definitions | Unknown {
  const candidates = new Map<Op, Definition>();
  const sources = new Map<Op, Term>();
  terms.symbols.forEach(
    ({ definition }, op) => definition && candidates.set(op, recursiveDefinition(terms, op)!),
  );
  const binders = new Binders(terms);
  for (const conjunct of conjuncts) {
    poll();
    const found = readings(terms, binders, conjunct, model).find(([op]) => !candidates.has(op));
    if (!found) continue;
    candidates.set(...found);
    sources.set(found[0], conjunct);
  }
  const byFunction = new Map<Op, Definition>();
  const settled = new Set<Term>();
  for (const component of groupsOf(terms, candidates, poll)) {
    // Axioms that lean on each other are left to evaluation.
    const kept = component.length > 1 ? component.filter((op) => !sources.has(op)) : component;
    const group = new Map(kept.map((op) => [op, candidates.get(op)!]));
    if (!new Termination(terms, group, poll).isProved()) {
      if (!sources.has(kept[0]))
        return incomplete(`the definition of ${terms.symbols[kept[0]].name} is not known to terminate`);
      continue;
    }
    for (const [op, definition] of group) {
      byFunction.set(op, definition);
      if (sources.has(op)) settled.add(sources.get(op)!);
    }
  }
  return { byFunction, settled };
}

/** The functions that call each other, each group after those that it uses. */
export function groupsOf(terms: Terms, definitions: ReadonlyMap<Op, Definition>, poll: () => void): Op[][] {
  const uses = new Map<Op, Op[]>();
  for (const [op, { body, guard = TRUE }] of definitions) {
    const heads = Array.from(meaningfulSubterms(terms, [body, guard]), (part) => (poll(), terms.op(part)));
    uses.set(
      op,
      [...new Set(heads)].filter((head) => definitions.has(head)),
    );
  }
  return components(uses);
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
function readings(terms: Terms, binders: Binders, formula: Term, model?: Model): [Op, Definition][] {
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
  const read = (equation: Equation, variables: number): [Op, Definition][] =>
    narrowed(terms, equation).flatMap((one) =>
      terms.op(one.left) !== Op.Select
        ? ofFunction(terms, binders, one, variables)
        : model && variables === 1
          ? ofArray(model, one)
          : [],
    );
  if (count > 0) return read({ left, right, guard }, count);
  const isLambda = (term: Term): boolean => terms.familyName(term) === "array.lambda";
  const lambda = [left, right].find(isLambda);
  if (lambda === undefined) return [];
  const other = lambda === left ? right : left;
  if (isConstant(terms, other)) return [[terms.op(other), { body: lambda, guard }]];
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

/** For `a[x] = BODY`. Where the guard fails, the array keeps its value in the model. */
function ofArray(model: Model, { left, right, guard }: Equation): [Op, Definition][] {
  const { terms } = model.universe;
  const [array, index] = terms.args(left);
  if (!isConstant(terms, array) || !isVariable(terms, index, 0)) return [];
  const before = terms.make(Op.Select, model.apply(terms.op(array), [], terms.sort(array)), index);
  const lambda = terms.lambda(terms.sort(index), guard ? terms.make(Op.Ite, guard, right, before) : right);
  return [[terms.op(array), { body: terms.member(familyOp("array.lambda"), [lambda], terms.sort(array)) }]];
}

/** For `f(x...) = BODY`, in `count` variables. */
function ofFunction(
  terms: Terms,
  binders: Binders,
  { left, right, guard }: Equation,
  count: number,
): [Op, Definition][] {
  const args = terms.args(left);
  const takesAll = args.length === count && new Set(args).size === count;
  if (terms.symbols[terms.op(left)].kind !== "query" || !takesAll) return [];
  if (args.some((arg) => terms.op(arg) !== Op.Variable)) return [];
  const parameters: Term[] = [];
  args.forEach(
    (arg, i) => (parameters[count - 1 - terms.index(arg)] = terms.variable(count - 1 - i, terms.sort(arg))),
  );
  const renamed = (term: Term): Term => binders.instantiate(term, parameters);
  return [[terms.op(left), { body: renamed(right), guard: guard && renamed(guard) }]];
}
