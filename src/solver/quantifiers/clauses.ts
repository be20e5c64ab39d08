import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { formulaOf, holds, junctionParts, opposite, type Signed, signed } from "../../terms/signs.js";
import { heuristics } from "../heuristics.js";
import { isIff } from "../syntax.js";

/**
 * Some of the clauses of a formula's conjunctive normal form: all of them if they are few and short. They only
 * guide the choice of instances, so nothing is lost by leaving some out.
 */
export function someClauses(terms: Terms, formula: Term): Signed[][] {
  const { clauses: most, clauseSize, clauseSteps } = heuristics.instances;
  const clauses: Signed[][] = [];
  const pending: Signed[][] = [[signed(formula, true)]];
  for (let budget = clauseSteps; budget > 0 && pending.length > 0 && clauses.length < most; budget--) {
    const literals = pending.pop()!.flatMap((part) => junctionParts(terms, part, false));
    const clause = literals.filter((literal, i) => i > clauseSize || literals.indexOf(literal) === i);
    if (clause.length > clauseSize || clause.some((literal) => clause.includes(opposite(literal)))) continue;
    const compound = clause.findIndex((literal) => conjuncts(terms, literal) !== undefined);
    if (compound < 0) clauses.push(clause);
    else {
      const parts = conjuncts(terms, clause[compound])!.slice(0, most);
      for (const part of parts.reverse()) pending.push(clause.toSpliced(compound, 1, ...part));
    }
  }
  return clauses;
}

/** A formula that is no disjunction, as a conjunction of disjunctions, unless it is an atom or closed. */
function conjuncts(terms: Terms, literal: Signed): Signed[][] | undefined {
  const [formula, sign] = [formulaOf(literal), holds(literal)];
  if (terms.isClosed(formula)) return undefined;
  const op = terms.op(formula);
  const [a, b, c] = terms.args(formula);
  const cases = (test: Term, then: Signed, otherwise: Signed): Signed[][] => [
    [signed(test, false), then],
    [signed(test, true), otherwise],
  ];
  if (op === Op.And || op === Op.Or || op === Op.Implies)
    return junctionParts(terms, literal, true).map((part) => [part]);
  if (op === Op.Ite && terms.sort(formula) === BOOL) return cases(a, signed(b, sign), signed(c, sign));
  if (op !== Op.Xor && !isIff(terms, formula)) return undefined;
  const same = (op === Op.Eq) === sign;
  return cases(a, signed(b, same), signed(b, !same));
}
