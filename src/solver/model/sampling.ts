// Which values to try for a bound variable, and whether they stand for all.
import { add, integer, multiply, ONE, ratio, type Rational, ZERO } from "../../checker/kernel/rational.js";
import { INT, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isAnnotation, operands } from "../../terms/walks.js";
import { compare } from "../arithmetic/semantics.js";
import type { Model } from "./model.js";
import { isNumeric, type Value } from "./values.js";
import { heuristics } from "../heuristics.js";

/** A computation that yields closed terms, and is resumed with their values. */
export type Evaluation<Result> = Generator<Term, Result, Value | undefined>;

export interface Samples {
  readonly values: Iterable<Value>;
  /** At any other value, the body is as it is at one of these, or cannot decide the quantifier. */
  readonly exhaustive: boolean;
}

const isOrder = (op: Op): boolean => op === Op.Le || op === Op.Lt || op === Op.Ge || op === Op.Gt;
const isTable = ({ universe: { terms }, definitions }: Model, op: Op): boolean =>
  (terms.symbols[op].kind === "query" || terms.symbols[op].kind === "skolem") && !definitions.has(op);
const isVariable = (terms: Terms, term: Term, index: number): boolean =>
  terms.op(term) === Op.Variable && terms.index(term) === index;

/** `quantifier` is closed. */
export function* samplesFor(model: Model, quantifier: Term): Evaluation<Samples> {
  const { universe } = model;
  const { terms } = universe;
  const lambda = terms.arg(quantifier, 0);
  const sort = terms.boundSort(lambda);
  if (terms.isClosed(terms.arg(lambda, 0))) return { values: [universe.first(sort)], exhaustive: true };
  const all = universe.list(sort);
  if (all) return { values: all, exhaustive: true };
  const witnesses = model.witnesses(sort);
  if (!isNumeric(sort)) {
    const some = [...witnesses, universe.first(sort), universe.second(sort), ...universe.specimens(sort)];
    const split = yield* samplesOfLambda(model, lambda);
    return {
      values: split ? [...split.points, ...split.others] : new Set(some),
      exhaustive: split !== undefined,
    };
  }

  const { points, exhaustive } = yield* turningPoints(model, lambda);
  const range = sort === INT && !exhaustive && (yield* guardedRange(terms, quantifier));
  if (range) return { values: range, exhaustive: true };
  const numbers = [...points].map((point) => terms.value(point)).sort(compare);
  const values = around(numbers, sort).map((number) => terms.numeral(number, sort));
  return { values: exhaustive ? values : new Set([...witnesses, ...values]), exhaustive };
}

/** Values at which a closed lambda may be special, and `others` that stand for all the rest, if there are such. */
export function* samplesOfLambda(
  model: Model,
  lambda: Term,
): Evaluation<{ points: readonly Value[]; others: readonly Value[] } | undefined> {
  const { universe } = model;
  const { terms } = universe;
  const sort = terms.boundSort(lambda);
  const all = universe.list(sort);
  if (all) return { points: all, others: [] };
  const { points, exhaustive } = yield* turningPoints(model, lambda);
  if (!exhaustive) return undefined;
  if (isNumeric(sort)) {
    const numbers = [...points].map((point) => terms.value(point)).sort(compare);
    const others = around(numbers, sort).map((number) => terms.numeral(number, sort));
    return { points: [...points], others: others.filter((value) => !points.has(value)) };
  }
  const other =
    [universe.first(sort), universe.second(sort)].find((value) => !points.has(value)) ?? universe.fresh(sort);
  return other === undefined || points.has(other) ? undefined : { points: [...points], others: [other] };
}

/** The sorted `points`, and a number from each gap that they leave. */
function around(points: readonly Rational[], sort: Sort): Rational[] {
  if (points.length === 0) return [ZERO];
  const following = points.map((point, i) =>
    sort === INT || i + 1 === points.length
      ? add(point, ONE)
      : multiply(add(point, points[i + 1]), ratio(1n, 2n)),
  );
  return [...points, ...following, add(points[0], integer(-1n))];
}

/**
 * The values at which the body may change its value. They are all such values if the variable occurs only as
 * an argument of a declared function, as the index into a closed array, or compared with a closed term.
 */
function* turningPoints(model: Model, lambda: Term): Evaluation<{ points: Set<Value>; exhaustive: boolean }> {
  const { terms } = model.universe;
  const points = new Set<Value>();
  let exhaustive = true;
  const seen = new Set<string>();
  const pending: [Term, number][] = [[terms.arg(lambda, 0), 0]];
  for (let next; (next = pending.pop());) {
    const [term, depth] = next;
    if (terms.reach(term) <= depth || seen.has(next.join())) continue;
    seen.add(next.join());
    const op = terms.op(term);
    if (op === Op.Variable && terms.index(term) === depth) exhaustive = false;
    const args = operands(terms, term);
    for (const [position, arg] of args.entries()) {
      if (!isVariable(terms, arg, depth)) {
        pending.push([arg, op === Op.Lambda ? depth + 1 : depth]);
      } else if (isTable(model, op)) {
        for (const row of model.rows(op)) points.add(row.args[position]);
      } else {
        const readable =
          ((op === Op.Select && position === 1) || op === Op.Eq || isOrder(op)) &&
          terms.isClosed(args[1 - position]);
        const other = readable ? yield args[1 - position] : undefined;
        if (other === undefined) exhaustive = false;
        else if (op !== Op.Select) points.add(other);
        else for (const index of model.universe.contents(other).entries.keys()) points.add(index);
      }
    }
  }
  return { points, exhaustive };
}

/** The integers between two guards, as in `(forall ((i Int)) (=> (and (<= 0 i) (< i n)) ...))`. */
function* guardedRange(terms: Terms, quantifier: Term): Evaluation<Value[] | undefined> {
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
    else if (op === Op.Forall || op === Op.Exists) pending.push([terms.arg(a, 0), holds, depth + 1]);
    else if (op === (holds ? Op.And : Op.Or)) pending.push([a, holds, depth], [b, holds, depth]);
    else if (op === Op.Implies && !holds) pending.push([a, true, depth], [b, false, depth]);
    else if (isOrder(op) && (isVariable(terms, a, depth) || isVariable(terms, b, depth))) {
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
