import { TRUE_LITERAL } from "../../../sat/literal.js";
import { Bound, type Comparison } from "../../bound.js";
import { chooseEpsilon } from "../../model.js";
import { abs, add, div, type Integer, mul, neg, type Rational, sign } from "../../rational.js";
import { Simplex } from "../../simplex.js";
import { Variable } from "../../variable.js";
import type { Monomial } from "../polynomial.js";
import type { Fact, Inferences } from "./facts.js";
import { shapeOf } from "./shape.js";

/**
 * Takes each monomial for an unknown of its own, and asks the simplex. Gives an absurd sum of the facts, or else values
 * for the monomials.
 */
export function relax(infer: Inferences, facts: readonly Fact[]): Fact | ((monomial: Monomial) => Rational) {
  const simplex = new Simplex((work) => infer.poll(2 * work));
  const leaves = new Map<Monomial, Variable>();
  const sources = new Map<Bound, Fact>();
  let count = 0;
  const leafOf = (monomial: Monomial): Variable => {
    if (!leaves.has(monomial)) leaves.set(monomial, new Variable(count++, false, 0, null));
    return leaves.get(monomial)!;
  };
  const boundOf = (fact: Fact): Bound => {
    const { scale, constant } = shapeOf(infer.paidFor(fact.polynomial, 2));
    const summands = [...fact.polynomial].filter(([monomial]) => monomial.degree > 0);
    const variables = summands.map(([monomial]) => leafOf(monomial));
    const coefficients = summands.map(([, coefficient]) => div(coefficient, scale) as Integer);
    const variable =
      variables.length === 1 ? variables[0] : new Variable(count++, false, 0, { variables, coefficients });
    // The simplex reads no more of a comparison.
    const comparison = { variable, threshold: neg(div(constant, scale)) } as Comparison;
    const bound = new Bound(comparison, TRUE_LITERAL, sign(scale) < 0, fact.isStrict);
    sources.set(bound, fact);
    return bound;
  };

  let conflict = null;
  for (const fact of facts.flatMap((each) =>
    each.isEquation ? [infer.half(each, 1), infer.half(each, -1)] : each,
  )) {
    const bound = boundOf(fact);
    if (simplex.tightens(bound)) conflict ??= simplex.assert(bound);
  }
  conflict ??= simplex.check(Infinity);
  if (conflict) {
    const { bounds, weights } = conflict;
    const parts = bounds.map((bound) => sources.get(bound)!);
    return infer.sum(
      ...parts.map((fact, i) => [div(weights[i], abs(shapeOf(fact.polynomial).scale)), fact] as const),
    );
  }
  const epsilon = chooseEpsilon(simplex.trail, []);
  return (monomial) => add(leafOf(monomial).value, mul(leafOf(monomial).delta, epsilon));
}
