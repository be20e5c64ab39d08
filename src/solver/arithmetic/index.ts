import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import { isDeclared, isInequality } from "../../terms/operators.js";
import { heuristics } from "../heuristics.js";
import { isNumeric } from "../syntax.js";
import type { Theory } from "../theory.js";
import { mayHaveSmallValues, SmallValues } from "./nonlinear/small/small-values.js";
import { arithmeticSimplifier } from "./preprocess/simplifier.js";
import { parametersOf } from "./quantified/parameters.js";
import { arithmeticSemantics } from "./semantics.js";
import { ArithmeticSolver } from "./solver.js";

export const arithmetic: Theory<ArithmeticSolver> = {
  name: "arithmetic",
  owns: (_, sort) => isNumeric(sort),
  solver: (core, setting) => new ArithmeticSolver(core, setting),
  semantics: arithmeticSemantics,
  simplifier: arithmeticSimplifier,
  members(terms, heads) {
    if (!mayHaveSmallValues(terms, heads)) return [];
    const { share } = heuristics.smallValues;
    return [{ share, start: (facts, _, poll) => new SmallValues(terms, facts, poll) }];
  },
  wantsFiltering: isDisjunctiveSystem,
  wantsWhole: (terms, quantifier) =>
    terms.isClosed(quantifier) && parametersOf(terms, quantifier) !== undefined,
};

/**
 * Whether a formula with these heads is only disjunctions of comparisons, as in scheduling. Its search does best
 * to ignore the disjuncts that it does not need, whose negations would only fix an order for no reason.
 */
function isDisjunctiveSystem(terms: Terms, heads: ReadonlySet<Op>): boolean {
  const isPlain = (op: Op): boolean => {
    if (!isDeclared(op)) return ![Op.Ite, Op.Xor, Op.Select, Op.Store, Op.Cons].includes(op);
    return terms.symbols[op].params?.length === 0 && terms.symbols[op].result !== BOOL;
  };
  return [...heads].some(isInequality) && [...heads].every(isPlain);
}
