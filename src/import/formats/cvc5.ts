// cvc5's own proof terms: (RULE :conclusion FORMULA PREMISE ... :args (ARGUMENT ...)).
import { Unreadable } from "../failure.js";
import { attribute, type Expression, headOf, isList, itemsOf, type List, variablesOf } from "./expression.js";
import { Definitions, DIFFERENCE, type ForeignProof, inferencesOf, PLAIN, type Shape } from "./inference.js";
import { unnegated, variableNames } from "./inference.js";

interface Parts {
  readonly rule: string;
  readonly conclusion: Expression;
  readonly premises: List[];
  readonly args: Expression[];
}

export function readCvc5(proof: List, poll: () => void): ForeignProof {
  // The outermost scopes list the assertions.
  const assertions = new Set<Expression>();
  let body = proof;
  for (
    let parts;
    (parts = partsOf(body)).rule === "SCOPE" && parts.premises.length === 1;
    body = parts.premises[0]
  ) {
    for (const assertion of parts.args) assertions.add(assertion);
  }
  const definitions = new Definitions();
  const root = inferencesOf(body, (step) => {
    poll();
    const parts = partsOf(step);
    const { rule, conclusion } = parts;
    const isAssertion = rule === "ASSUME" && assertions.has(conclusion);
    const shape: Shape = isAssertion ? { kind: "assumption" } : shapeOf(parts, definitions);
    const premises =
      shape.kind === "binder"
        ? parts.premises.slice(1, 2)
        : parts.premises.filter((premise) => !equatesFunctions(partsOf(premise).conclusion));
    return { rule, offset: step.offset, shape, conclusion, premises };
  });
  return { root, definitions, declarations: new Map() };
}

function partsOf(step: List): Parts {
  const [rule, keyword, conclusion] = step.items;
  if (isList(rule) || keyword !== ":conclusion" || conclusion === undefined) {
    throw new Unreadable("this step has no :conclusion; run cvc5 with --proof-print-conclusion", step.offset);
  }
  const end = step.items.indexOf(":args");
  const premises = step.items.slice(3, end < 0 ? undefined : end);
  if (!premises.every(isList)) throw new Unreadable("a premise of this step is no proof step", step.offset);
  return { rule, conclusion, premises, args: itemsOf(attribute(step, ":args")) };
}

/** This is how cvc5 states a `define-fun`, which the query's reader has already expanded. */
const equatesFunctions = (formula: Expression): boolean =>
  headOf(formula) === "=" &&
  itemsOf(formula).some((side) => headOf(side) === "lambda" && variablesOf(side).length > 0);

function shapeOf({ rule, conclusion, premises, args }: Parts, definitions: Definitions): Shape {
  const [, left, right] = itemsOf(conclusion);
  if (rule === "ASSUME") return { kind: "hypothesis" };
  if (rule === "SCOPE") return { kind: "discharge", hypotheses: args };
  if (rule === "CONG" && variablesOf(left).length > 0) {
    return { kind: "binder", variables: variableNames(left).map((name) => [name]) };
  }
  if (premises.length === 0) {
    if (headOf(conclusion) !== "=" || right === undefined) return PLAIN;
    if (rule === "SKOLEM_INTRO") definitions.define(left, { body: right });
    if (rule === "THEORY_PREPROCESS" && !isList(right)) definitions.define(right, { body: left });
    return PLAIN;
  }
  const premise = partsOf(premises[0]).conclusion;
  const quantifier = unnegated(premise);
  if (rule === "INSTANTIATE")
    return { kind: "instance", quantifier, values: args.slice(0, variablesOf(quantifier).length) };
  if (rule === "SKOLEMIZE") {
    return definitions.skolemization(quantifier, quantifier === premise ? conclusion : unnegated(conclusion));
  }
  if (rule === "ARRAYS_EXT") {
    const index = itemsOf(itemsOf(unnegated(conclusion))[1])[2];
    const body = { items: [DIFFERENCE, ...itemsOf(quantifier).slice(1)], offset: premises[0].offset };
    definitions.define(index, { body });
  }
  return PLAIN;
}
