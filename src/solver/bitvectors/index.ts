import type { Rational } from "../../checker/kernel/rational.js";
import type { Term } from "../../checker/kernel/terms.js";
import { arithmetic } from "../arithmetic/index.js";
import { arrays } from "../arrays/index.js";
import { hasQuantifier } from "../batch.js";
import { heuristics } from "../heuristics.js";
import type { ProcedurePlan } from "../portfolio/procedure.js";
import type { VariantPlan } from "../portfolio/variant.js";
import type { Theory } from "../theory.js";
import { judge } from "./counterexamples.js";
import { EagerSolver, isAboutBitVectors } from "./eager.js";
import { IntBlastingSolver } from "./int-blasting/solver.js";
import { hasWordArithmetic, IntBlasting } from "./int-blasting/variant.js";
import { bitVectorSemantics } from "./semantics.js";
import { bitVectorSimplifier } from "./simplifier.js";
import { BitVectorSolver } from "./solver.js";

export const bitVectors: Theory = {
  name: "bit vectors",
  buildsOn: [arithmetic, arrays],
  owns: (sorts, sort) => sorts.width(sort) > 0,
  solver(core, { variant }) {
    const numbers = (): ((term: Term) => Rational) => core.solverOf(arithmetic)!.exactValues();
    return variant instanceof IntBlasting
      ? new IntBlastingSolver(core, variant.translation, numbers)
      : new BitVectorSolver(core, numbers);
  },
  semantics: { ...bitVectorSemantics, judge },
  simplifier: bitVectorSimplifier,
  members(terms, heads) {
    if (hasQuantifier(heads) || !isAboutBitVectors(terms, heads)) return [];
    const { share, lead } = heuristics.bitvectors;
    const start: ProcedurePlan["start"] = (...given) => new EagerSolver(terms, ...given);
    return [{ share, lead, goesAlone: true, start }];
  },
  variants(terms, heads) {
    const { share, lead, firstTurn } = heuristics.intBlasting;
    const start: VariantPlan["start"] = (poll) => new IntBlasting(terms, poll);
    return hasWordArithmetic(terms, heads) ? [{ share, lead, firstTurn, start }] : [];
  },
};
