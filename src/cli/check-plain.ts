// check-proof's first step. src/input/command decides.
import { checkPlain as check } from "../input/command/plain.js";
import { delayOptimizer, looksLikeDialect } from "./check/first-step.js";

export const checkPlain = (args: string[], goOn: (args: string[]) => void): void =>
  check(args, goOn, { looksLikeDialect, delayOptimizer });
