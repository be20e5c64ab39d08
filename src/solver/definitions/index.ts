import type { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import type { Theory } from "../theory.js";
import { definitionsAmong } from "./axioms.js";
import { Unfolding } from "./unfolding.js";

const isRecursive = (terms: Terms, op: Op): boolean => terms.symbols[op].definition !== undefined;

export const definitions: Theory = {
  name: "unfolding",
  solver: (core, { isModel }) => new Unfolding(core, isModel),
  semantics: { definitions: definitionsAmong },
  // Only the calls on a branch that is taken should be unfolded.
  wantsFiltering: (terms, heads) => [...heads].some((op) => isRecursive(terms, op)),
  isScoped: isRecursive,
};
