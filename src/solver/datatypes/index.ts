import type { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import type { Theory } from "../theory.js";
import { datatypeSemantics } from "./semantics.js";
import { datatypeSimplifier } from "./simplifier.js";
import { DatatypeSolver, isWide } from "./solver.js";

const testsWideType = (terms: Terms, heads: ReadonlySet<Op>): boolean =>
  [...heads].some(
    (op) => terms.symbols[op].role?.kind === "tester" && isWide(terms, terms.symbols[op].params![0]),
  );

export const datatypes: Theory = {
  name: "datatypes",
  owns: (sorts, sort) => sorts.info(sort).datatype !== undefined,
  solver: (core, { strategy }) => new DatatypeSolver(core, strategy !== undefined),
  counters: ["datatypeLaws", "datatypeSplits", "datatypeCycles"],
  semantics: datatypeSemantics,
  simplifier: datatypeSimplifier,
  // Only the case of a long `match` that is taken should reach the other theories.
  wantsFiltering: testsWideType,
  wantsSimplifying: testsWideType,
};
