import { Op } from "../../checker/kernel/symbols.js";
import { heuristics } from "../heuristics.js";
import type { Theory } from "../theory.js";
import { coverGuesses, hasLiteralCover } from "./cover.js";
import { isArray, isWholeSymbol } from "./families.js";
import { arraySemantics } from "./semantics.js";
import { arraySimplifier } from "./simplifier.js";
import { ArraySolver } from "./solver.js";

export const arrays: Theory = {
  name: "arrays",
  owns: isArray,
  solver: (core) => new ArraySolver(core),
  counters: ["arrayReads", "arrayExtensions"],
  semantics: arraySemantics,
  simplifier: arraySimplifier,
  wantsSimplifying: (terms, heads, formulas, poll) =>
    heads.has(Op.Store) && hasLiteralCover(terms, formulas, poll),
  guesses(terms, heads) {
    const hasFill = [...heads].some((op) => isWholeSymbol(terms, op));
    if (!hasFill || !heads.has(Op.Store)) return [];
    const { guessShare: share, guessLead: lead } = heuristics.arrays;
    return [{ share, lead, guess: (formulas, poll) => coverGuesses(terms, formulas, poll) }];
  },
  isScoped: isWholeSymbol,
};
