import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isQuantifier } from "../../terms/operators.js";
import { isAnnotation, operands } from "../../terms/walks.js";
import type { Deadline } from "../deadline.js";
import { incomplete, type Unknown } from "../reasons.js";
import type { Core } from "../theory.js";
import { buildModel } from "./build.js";
import { Evaluator } from "./evaluate.js";
import type { Model } from "./model.js";

interface Failure {
  readonly why: string;
  /** A conjunct is false, as opposed to having no value. */
  readonly isFinal: boolean;
}

/**
 * Reads a model off a search, and confirms it. Each of the `equations` defines a constant that the search has not seen,
 * by a term that may mention the constants of later ones.
 */
export function checkModel(
  core: Core,
  formula: Term,
  skolemized = formula,
  equations: readonly Term[] = [],
): Model | Unknown {
  const model = buildModel(core, formula, () => core.poll());
  const evaluator = new Evaluator(model, { deadline: core.deadline });
  for (const equation of equations.toReversed()) {
    const [constant, term] = core.terms.args(equation);
    const value = evaluator.evaluate(term);
    if (value !== undefined) model.define(core.terms.op(constant), [], value);
  }
  return confirmModel(model, core.deadline, formula, skolemized);
}

/**
 * The only way to `sat`: gives the model back if the formula was evaluated in it and holds. `skolemized` is the formula
 * with Skolem functions to choose values for its existentials. It implies the formula, so it settles the matter where
 * evaluation cannot find those values itself.
 */
export function confirmModel(
  model: Model,
  deadline: Deadline,
  formula: Term,
  skolemized = formula,
): Model | Unknown {
  const { terms, logic } = model.universe;
  const definer = logic.semantics.find((semantics) => semantics.definitions)!;
  let failure: Failure | undefined;
  for (const version of new Set([formula, skolemized])) {
    const conjuncts = conjunctsInTurn(terms, version);
    const definitions = definer.definitions!(terms, conjuncts, () => deadline.poll(), model);
    if ("cause" in definitions) return definitions;
    const { byFunction, settled, conditions } = definitions;
    const recursive = new Map([...byFunction].filter(([op]) => terms.symbols[op].definition));
    // A table can be evaluated at every argument, so it may serve where a definition does not.
    for (const takesAxioms of settled.size > 0 ? [true, false] : [false]) {
      model.definitions = takesAxioms ? byFunction : recursive;
      const open = takesAxioms ? [...conjuncts.filter((one) => !settled.has(one)), ...conditions] : conjuncts;
      const found = firstFailure(model, open, deadline);
      if (!found) return model;
      if (found.isFinal) return incomplete((failure?.isFinal ? failure : found).why);
      failure ??= found;
    }
  }
  return incomplete(failure!.why);
}

/** Those without a quantifier at the top come first: they are quick, and say best what is wrong. */
function conjunctsInTurn(terms: Terms, formula: Term): Term[] {
  const parts = new Set([formula]);
  const [plain, quantified]: Term[][] = [[], []];
  for (const part of parts) {
    const op = terms.op(part);
    if (op === Op.And) parts.add(terms.arg(part, 0)).add(terms.arg(part, 1));
    else if (isAnnotation(terms, op)) parts.add(terms.arg(part, 0));
    else (op === Op.Forall ? quantified : plain).push(part);
  }
  return [...plain, ...quantified];
}

/** A conjunct that is false is the reason, even if an earlier one had no value, unless that was for a symbol in it. */
function firstFailure(model: Model, conjuncts: readonly Term[], deadline: Deadline): Failure | undefined {
  const { terms } = model.universe;
  const evaluator = new Evaluator(model, { deadline, exact: true });
  let open: Failure | undefined;
  for (const conjunct of conjuncts) {
    const value = evaluator.evaluate(conjunct);
    if (value === TRUE) continue;
    if (value === FALSE) return { why: whyFalse(model, conjunct), isFinal: true };
    open ??= { why: evaluator.obstacle(conjunct), isFinal: false };
    if (terms.op(conjunct) !== Op.Forall) break;
  }
  return open;
}

/** Names what the search treats loosely in the conjunct, or in the definitions that it leads to. */
function whyFalse({ universe: { terms, logic }, definitions }: Model, conjunct: Term): string {
  const parts = new Set([conjunct]);
  for (const part of parts) {
    parts.add(definitions.get(terms.op(part))?.body ?? part);
    for (const operand of operands(terms, part)) parts.add(operand);
  }
  const suspect = (part: Term): string | undefined => {
    const op = terms.op(part);
    if (isQuantifier(op)) return "the quantifiers";
    if (terms.symbols[op].definition) return `the definition of ${terms.symbols[op].name}`;
    if (definitions.has(op)) return "the quantifiers";
    return logic.semanticsOf(op)?.suspect?.(terms, part);
  };
  const suspects = [...parts].map(suspect);
  const what = suspects.includes("the quantifiers") ? "the quantifiers" : suspects.find(Boolean);
  return `the candidate model does not satisfy ${what || "the query"}`;
}
