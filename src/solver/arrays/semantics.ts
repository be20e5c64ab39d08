import { Op } from "../../checker/kernel/symbols.js";
import { type Term, TRUE } from "../../checker/kernel/terms.js";
import type { Evaluator } from "../model/evaluate.js";
import { samplesOfLambda } from "../model/sampling.js";
import type { Evaluation, Semantics } from "../model/semantics.js";
import type { Value } from "../model/values.js";
import { isWholeSymbol } from "./families.js";
import { ArrayDomain, arraysOf } from "./values.js";

export const arraySemantics: Semantics = {
  domain: (universe, sort) => new ArrayDomain(universe, sort),
  interprets: (terms, op) => op === Op.Select || op === Op.Store || isWholeSymbol(terms, op),

  evaluate(evaluator, term) {
    const { terms } = evaluator;
    if (terms.op(term) === Op.Select) return read(evaluator, terms.arg(term, 0), terms.arg(term, 1));
    if (terms.op(term) === Op.Store) return written(evaluator, term);
    return terms.familyName(term) === "array.lambda" ? tabulated(evaluator, term) : undefined;
  },

  apply: ({ terms, model }, constant, [element]) =>
    arraysOf(model.universe, terms.sort(constant)).array(new Map(), element),
};

/** An array that has a lambda in it may have no value, and yet have one at each index. */
function* read(evaluator: Evaluator, array: Term, at: Term): Evaluation {
  const { terms, model } = evaluator;
  const index = yield at;
  while (index !== undefined) {
    const [a, b, c] = terms.args(array);
    if (terms.familyName(array) === "array.lambda" && !evaluator.isSpent)
      return yield evaluator.instance(terms.arg(a, 0), [index]);
    const whole = yield array;
    if (whole !== undefined) {
      const { entries, otherwise } = arraysOf(model.universe, terms.sort(whole)).contents(whole);
      return entries.get(index) ?? otherwise;
    }
    const op = terms.op(array);
    if (op === Op.Store || op === Op.Ite) {
      const test = yield op === Op.Store ? b : a;
      if (test === undefined) break;
      if (op === Op.Store && test === index) return yield c;
      array = op === Op.Store ? a : test === TRUE ? b : c;
    } else {
      const definition = terms.arity(array) === 0 && model.definitions.get(op);
      if (!definition || definition.guard) break;
      array = definition.body;
    }
  }
  return undefined;
}

/** A lambda has a value if it gives one element at all but a few indices. */
function* tabulated(evaluator: Evaluator, array: Term): Evaluation {
  const { terms, model } = evaluator;
  const lambda = terms.arg(array, 0);
  const samples = !evaluator.isSpent ? yield* samplesOfLambda(model, lambda) : undefined;
  if (!samples) return evaluator.block(array, "a lambda takes too many values to compare");
  const entries = new Map<Value, Value>();
  for (const index of [...samples.points, ...samples.others]) {
    const element = yield evaluator.instance(terms.arg(lambda, 0), [index]);
    if (element === undefined) return undefined;
    entries.set(index, element);
  }
  const rest = new Set(samples.others.map((index) => entries.get(index)!));
  if (rest.size > 1) return evaluator.block(array, "a lambda takes too many values to compare");
  return arraysOf(model.universe, terms.sort(array)).array(entries, [...rest, ...entries.values()][0]);
}

/** Takes a chain of stores at once: a value for each link would cost the square of its length. */
function* written(evaluator: Evaluator, store: Term): Evaluation {
  const { terms } = evaluator;
  const domain = arraysOf(evaluator.model.universe, terms.sort(store));
  const writes = new Map<Value, Value>();
  let array = store;
  for (; terms.op(array) === Op.Store && !evaluator.hasEvaluated(array); array = terms.arg(array, 0)) {
    const [index, element] = [yield terms.arg(array, 1), yield terms.arg(array, 2)];
    if (index === undefined || element === undefined) return undefined;
    if (!writes.has(index)) writes.set(index, element);
  }
  const base = yield array;
  if (base === undefined) return undefined;
  const { entries, otherwise } = domain.contents(base);
  return domain.array(new Map([...entries, ...writes]), otherwise);
}
