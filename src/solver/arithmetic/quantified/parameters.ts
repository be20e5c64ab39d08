import { BOOL, INT, REAL, type Sort } from "../../../checker/kernel/sorts.js";
import { isArithmetic, isCore, Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { isDivision, isInequality, isQuantifier, isRingOperation } from "../../../terms/operators.js";
import { isAnnotation, operands, subterms } from "../../../terms/walks.js";
import { heuristics } from "../../heuristics.js";
import { isVariable } from "../../syntax.js";

const isPlain = (sort: Sort): boolean => sort === INT || sort === REAL || sort === BOOL;
const isSum = (op: Op): boolean => isRingOperation(op) || op === Op.ToReal;
const isInterpreted = (op: Op): boolean =>
  isCore(op) || isQuantifier(op) || isArithmetic(op) || op === Op.Cons;

/**
 * A closed quantifier is *arithmetical* if its variables, and those of the quantifiers in it, are numbers or truth values
 * and occur under no symbol but those of arithmetic and logic. Its truth then depends only on the values of some closed
 * terms. This returns those parameters, or `undefined` for any other quantifier.
 */
export function parametersOf(terms: Terms, quantifier: Term): Term[] | undefined {
  const parameters: Term[] = [];
  const reached = new Set([quantifier]);
  for (const term of reached) {
    const op = terms.op(term);
    if (reached.size > heuristics.instances.counterexampleSize) return undefined;
    if (op === Op.Numeral || op === Op.Nil || op === Op.True || op === Op.False) continue;
    if (op === Op.Lambda ? !isPlain(terms.boundSort(term)) : op !== Op.Cons && !isPlain(terms.sort(term)))
      return undefined;
    const isInner =
      op === Op.Lambda || op === Op.Cons || isSum(op) || isAnnotation(terms, op) || term === quantifier;
    if (terms.isClosed(term) && !isInner) parameters.push(term);
    else if (isInner || isInterpreted(op)) for (const operand of operands(terms, term)) reached.add(operand);
    else if (op !== Op.Variable) return undefined;
  }
  return parameters;
}

/** Whether the variables of a quantifier are multiplied and divided by numerals only. */
export function isLinear(terms: Terms, quantifier: Term): boolean {
  const isNumeral = (term: Term): boolean => terms.op(term) === Op.Numeral;
  return subterms(terms, [terms.arg(terms.arg(quantifier, 0), 0)], (term) => !terms.isClosed(term)).every(
    (term) => {
      const op = terms.op(term);
      if ((op !== Op.Mul && !isDivision(op)) || terms.isClosed(term)) return true;
      return isNumeral(terms.arg(term, 1)) || (op === Op.Mul && isNumeral(terms.arg(term, 0)));
    },
  );
}

/** For a quantifier with one variable: the closed terms that its body compares the variable with. */
export function endpointsOf(terms: Terms, body: Term): Term[] {
  const parts = subterms(terms, [body], (term) => !terms.isClosed(term) && !isQuantifier(terms.op(term)));
  const sides = parts.filter((part) => isInequality(terms.op(part))).map((part) => terms.args(part));
  const compared = sides.filter((pair) => pair.some((side) => isVariable(terms, side, 0)));
  return [...new Set(compared.flat().filter((side) => terms.isClosed(side)))];
}
