import type { Theory } from "../theory.js";
import { CardinalitySolver } from "./solver.js";

/** z3's cardinality and pseudo-Boolean constraints. A model evaluates them by their definitions. */
export const cardinality: Theory = {
  name: "cardinality",
  solver: (core) => new CardinalitySolver(core),
};
