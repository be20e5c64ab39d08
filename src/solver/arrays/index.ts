import type { Theory } from "../theory.js";
import { isArray, isWholeSymbol } from "./families.js";
import { arraySemantics } from "./semantics.js";
import { ArraySolver } from "./solver.js";
import { tableSimplifier } from "./tables.js";

export const arrays: Theory = {
  name: "arrays",
  owns: isArray,
  solver: (core) => new ArraySolver(core),
  counters: ["arrayReads", "arrayExtensions"],
  semantics: arraySemantics,
  simplifier: tableSimplifier,
  isScoped: isWholeSymbol,
};
