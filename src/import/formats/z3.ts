// z3's proof terms: (RULE PREMISE ... CONCLUSION), where RULE may be (_ NAME PARAMETER ...).
import { Unreadable } from "../failure.js";
import { type Expression, headOf, isList, itemsOf, type List, variablesOf } from "./expression.js";
import { Definitions, type ForeignProof, inferencesOf, PLAIN, type Shape } from "./inference.js";
import { unnegated, valuesIn, variableNames } from "./inference.js";
import { defineIntroduced, defineRanks, defineReplaced } from "./z3-names.js";

/** Reads `((set-logic ...) (declare-fun ...) ... (proof TERM))`. */
export function readZ3(commands: readonly List[], poll: () => void): ForeignProof {
  const declarations = new Map<string, Expression[]>();
  for (const { items } of commands) {
    const [command, name, params, result] = items;
    if (command === "declare-fun" && !isList(name) && result)
      declarations.set(name, [...itemsOf(params), result]);
  }
  const proof = commands.find((command) => headOf(command) === "proof")!;
  const definitions = new Definitions();
  const rewrites: Expression[] = [];
  const assumptions: Expression[] = [];
  const root = inferencesOf(asStep(proof.items[1], proof), (step) => {
    poll();
    const [head, ...parts] = step.items;
    const [rule, ...parameters] = isList(head) ? head.items.slice(1) : [head];
    const conclusion = parts.pop()!;
    if (typeof rule !== "string") throw new Unreadable("this step names no rule", step.offset);
    // A premise about the body of a quantifier is (proof-bind (lambda VARIABLES PREMISE)).
    const lambda = parts.length === 1 && headOf(parts[0]) === "proof-bind" ? itemsOf(parts[0])[1] : undefined;
    const isBinder = variablesOf(lambda).length > 0;
    const premises = (isBinder ? [itemsOf(lambda)[2]] : parts).map((premise) => asStep(premise, step));
    const shape: Shape = isBinder
      ? { kind: "binder", variables: variableNames(lambda!).map((name) => [name]) }
      : shapeOf(rule, parameters, conclusion, definitions);
    if (rule === "intro-def") defineIntroduced(conclusion, (name) => declarations.has(name), definitions);
    if (rule === "asserted") assumptions.push(conclusion);
    if (rule === "rewrite") rewrites.push(conclusion);
    return { rule, offset: step.offset, shape, conclusion, premises };
  });
  const constants = [...declarations].filter(([name, { length }]) => length === 1 && !definitions.has(name));
  defineReplaced(rewrites, new Set(constants.map(([name]) => name)), definitions);
  defineRanks(assumptions, definitions);
  return { root, definitions, declarations };
}

function asStep(expression: Expression | undefined, within: List): List {
  if (itemsOf(expression).length >= 2) return expression as List;
  throw new Unreadable(
    `expected a proof step${typeof expression === "string" ? `, not ${expression}` : ""}`,
    within.offset,
  );
}

function shapeOf(
  rule: string,
  parameters: Expression[],
  conclusion: Expression,
  definitions: Definitions,
): Shape {
  const [, left, right] = itemsOf(conclusion);
  if (rule === "asserted" || rule === "goal") return { kind: "assumption" };
  if (rule === "hypothesis") return { kind: "hypothesis" };
  if (rule === "lemma") return { kind: "discharge" };
  if (rule === "rewrite" || rule === "rewrite*") return { kind: "contextual" };
  if (right === undefined) return PLAIN;
  if (rule === "quant-inst") {
    const quantifier = unnegated(left);
    return {
      kind: "instance",
      quantifier,
      values: parameters.length > 0 ? parameters : valuesIn(quantifier, right),
    };
  }
  if (rule === "sk") {
    const quantifier = unnegated(left);
    return definitions.skolemization(quantifier, quantifier === left ? right : unnegated(right));
  }
  if (rule === "apply-def") definitions.define(right, { body: left });
  return PLAIN;
}
