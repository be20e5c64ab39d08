import { arithmetic } from "../arithmetic/index.js";
import { arrays } from "../arrays/index.js";
import { hasQuantifier } from "../batch.js";
import { heuristics } from "../heuristics.js";
import type { ProcedurePlan } from "../portfolio/procedure.js";
import type { Theory } from "../theory.js";
import { EagerSolver, isAboutBitVectors } from "./eager.js";
import { bitVectorSemantics } from "./semantics.js";
import { bitVectorSimplifier } from "./simplifier.js";
import { BitVectorSolver } from "./solver.js";

export const bitVectors: Theory = {
  name: "bit vectors",
  buildsOn: [arithmetic, arrays],
  owns: (sorts, sort) => sorts.width(sort) > 0,
  solver: (core) => new BitVectorSolver(core, () => core.solverOf(arithmetic)!.exactValues()),
  semantics: bitVectorSemantics,
  simplifier: bitVectorSimplifier,
  members(terms, heads) {
    if (hasQuantifier(heads) || !isAboutBitVectors(terms, heads)) return [];
    const { share, lead } = heuristics.bitvectors;
    const start: ProcedurePlan["start"] = (...given) => new EagerSolver(terms, ...given);
    return [{ share, lead, goesAlone: true, start }];
  },
};
