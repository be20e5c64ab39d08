import { isRecursive } from "../syntax.js";
import type { Theory } from "../theory.js";
import { definitionsAmong } from "./axioms.js";
import { Unfolding } from "./unfolding.js";

export const definitions: Theory = {
  name: "unfolding",
  solver: (core, { isModel }) => new Unfolding(core, isModel),
  semantics: { definitions: definitionsAmong },
  // Only the calls on a branch that is taken should be unfolded.
  wantsFiltering: (terms, heads) => [...heads].some((op) => isRecursive(terms, op)),
  isScoped: isRecursive,
};
