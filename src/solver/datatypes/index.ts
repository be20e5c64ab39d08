import type { Theory } from "../theory.js";
import { datatypeSemantics } from "./semantics.js";
import { datatypeSimplifier } from "./simplifier.js";
import { DatatypeSolver } from "./solver.js";

export const datatypes: Theory = {
  name: "datatypes",
  owns: (sorts, sort) => sorts.info(sort).datatype !== undefined,
  solver: (core, { strategy }) => new DatatypeSolver(core, strategy !== undefined),
  counters: ["datatypeLaws", "datatypeSplits", "datatypeCycles"],
  semantics: datatypeSemantics,
  simplifier: datatypeSimplifier,
};
