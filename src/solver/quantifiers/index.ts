import type { Theory } from "../theory.js";
import { QuantifierSolver } from "./solver.js";

export const quantifiers: Theory = {
  name: "quantifiers",
  solver: (core, setting) => setting.strategy && new QuantifierSolver(core, setting.strategy, setting),
};
