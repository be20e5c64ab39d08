import { Folder } from "../../../checker/kernel/fold.js";
import { INT, REAL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { isArithmetic, isRingOperation } from "../../../terms/operators.js";
import { heuristics } from "../../heuristics.js";
import { isTruth } from "../../preprocess/core-rules.js";
import { type Elimination, final, type SimplifierFactory } from "../../preprocess/simplifier.js";
import { by } from "../../proof/node.js";
import { evaluated } from "../../proof/rewrites.js";
import { abs, neg } from "../rational.js";
import { SumBuilder, Sums } from "../sums.js";
import { Cases } from "./cases.js";
import { hasNestedConstantIte, isComparison, IteLifter } from "./ite-lifting.js";

/** The search is poor at definitions of numbers, at `ite`s with constant leaves, and at what cases have in common. */
export const arithmeticSimplifier: SimplifierFactory = (terms, poll) => {
  const sums = new Sums(terms);
  const folder = new Folder(terms);
  const lifter = new IteLifter(terms, poll);
  const isNumeral = (term: Term): boolean => terms.op(term) === Op.Numeral;
  return {
    rules: {
      foldConstants(term, rewriter) {
        const op = terms.op(term);
        if (op !== Op.Eq && !isArithmetic(op)) return undefined;
        // Folding a comparison takes a walk over its sums, and those of the query seldom come to a constant.
        if (!terms.args(term).every(isNumeral) && !(rewriter.isNew(term) && isComparison(terms, term)))
          return undefined;
        const folded = folder.fold(term);
        return isTruth(folded) || isNumeral(folded) ? evaluated(terms, term, folded) : undefined;
      },
      liftIte: (term, rewriter) => final(lifter.lift(term, rewriter)),
    },
    elimination: linearElimination(sums),
    wantsRewriting: (formulas) => hasNestedConstantIte(terms, formulas),
    passes: [
      ({ facts, definitions }) => ({
        facts: facts.concat(new Cases(sums, poll).learnFrom(facts)),
        definitions,
      }),
    ],
  };
};

function linearElimination(sums: Sums): Elimination {
  const { terms } = sums;
  return {
    covers: (sort) => sort === INT || sort === REAL,

    // `x - y = 3` defines x. A longer equation is better left to the simplex.
    isolate({ formula, proof }, isFree) {
      const [left, right] = terms.args(formula);
      const sort = terms.sort(left);
      const difference = sums.difference(left, right);
      const { variables, coefficients } = difference;
      const at = variables.findLastIndex(
        ({ term }, i) => abs(coefficients[i]) === 1 && isFree(term) && terms.sort(term) === sort,
      );
      if (at < 0 || variables.length > 2) return undefined;
      const rest = new SumBuilder().addVariable(variables[at], 1).addSum(difference, neg(coefficients[at]));
      const sides = [variables[at].term, sums.termOf(rest.build(), sort)];
      const turned = coefficients[at] === 1 ? proof : by("eq_symm", proof);
      return {
        formula: terms.make(Op.Eq, ...sides),
        proof: by("nl.restate", sums.number(1, sort), ...sides, turned),
      };
    },

    admit(term) {
      if (!isRingOperation(terms.op(term)) || sums.isLeaf(term)) return { term };
      const sum = sums.of(term);
      if (sum.variables.length > heuristics.preprocess.summands) return undefined;
      const flat = sums.termOf(sum, terms.sort(term));
      return flat === term ? { term } : evaluated(terms, term, flat);
    },
  };
}
