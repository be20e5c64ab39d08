// Which values to try for a bound variable, and whether they stand for all.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isInequality } from "../../terms/operators.js";
import { operands } from "../../terms/walks.js";
import { isVariable } from "../syntax.js";
import type { Model } from "./model.js";
import type { Evaluation } from "./semantics.js";
import type { Value } from "./values.js";

export interface Samples {
  readonly values: Iterable<Value>;
  /** At any other value, the body is as it is at one of these, or cannot decide the quantifier. */
  readonly exhaustive: boolean;
}

const isTable = ({ universe: { terms }, definitions }: Model, op: Op): boolean =>
  (terms.symbols[op].kind === "query" || terms.symbols[op].kind === "skolem") && !definitions.has(op);

/** `quantifier` is closed. */
export function* samplesFor(model: Model, quantifier: Term): Evaluation<Samples> {
  const { universe } = model;
  const { terms } = universe;
  const lambda = terms.arg(quantifier, 0);
  const sort = terms.boundSort(lambda);
  const domain = universe.domain(sort);
  if (terms.isClosed(terms.arg(lambda, 0))) return { values: [domain.first()], exhaustive: true };
  const all = universe.list(sort);
  if (all) return { values: all, exhaustive: true };
  const witnesses = model.witnesses(sort);
  if (!domain.around) {
    const some = [...witnesses, domain.first(), domain.second(), ...(domain.specimens?.() ?? [])];
    const split = yield* samplesOfLambda(model, lambda);
    return {
      values: split ? [...split.points, ...split.others] : new Set(some),
      exhaustive: split !== undefined,
    };
  }

  const { points, exhaustive } = yield* turningPoints(model, lambda);
  const range = !exhaustive && domain.guarded && (yield* domain.guarded(quantifier));
  if (range) return { values: range, exhaustive: true };
  const values = domain.around(points);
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
  const domain = universe.domain(sort);
  if (domain.around)
    return { points: [...points], others: domain.around(points).filter((value) => !points.has(value)) };
  const other = [domain.first(), domain.second()].find((value) => !points.has(value)) ?? domain.fresh();
  return other === undefined || points.has(other) ? undefined : { points: [...points], others: [other] };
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
          ((op === Op.Select && position === 1) || op === Op.Eq || isInequality(op)) &&
          terms.isClosed(args[1 - position]);
        const other = readable ? yield args[1 - position] : undefined;
        if (other === undefined) exhaustive = false;
        else if (op !== Op.Select) points.add(other);
        else for (const index of model.universe.domain(terms.sort(other)).indices!(other)) points.add(index);
      }
    }
  }
  return { points, exhaustive };
}
