import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { buildModel, type SearchState } from "./build.js";
import { Evaluator } from "./evaluate.js";
import type { Model } from "./model.js";
import { survey } from "./survey.js";

/** A model in which the formula was evaluated and holds, or the reason why there is none. */
export type ModelCheck = { model: Model; reason?: never } | { model?: never; reason: string };

/**
 * The only way to `sat`. `skolemized` is the formula with Skolem functions to choose values for its existentials.
 * It implies the formula, so it settles the matter where evaluation cannot find those values itself.
 */
export function checkModel(
  state: SearchState,
  formula: Term,
  poll: () => void,
  skolemized = formula,
): ModelCheck {
  const facts = survey(state.core.terms, formula);
  const unsupported = facts.opaque ?? facts.nonlinear;
  if (unsupported) return { reason: `incomplete: ${unsupported} is treated as uninterpreted` };
  const model = buildModel(state, facts, poll);
  const evaluate = (term: Term): Term | undefined => new Evaluator(model, { poll }).evaluate(term);
  const value = evaluate(formula) ?? (skolemized === formula ? undefined : evaluate(skolemized));
  if (value === TRUE) return { model };
  if (value !== FALSE) return { reason: "incomplete: a quantifier ranges over too many values to evaluate" };
  const what = facts.quantified ? "the quantifiers" : "the query";
  return { reason: `incomplete: the candidate model does not satisfy ${what}` };
}
