// check-proof's first step, for a command line that has options or a gzipped file. src/input/command decides.
import type { GoOn } from "../input/command/plain.js";
import { checkWithOptions } from "../input/command/plain-options.js";
import { delayOptimizer, looksLikeDialect } from "./check/first-step.js";

export const check = (args: string[], folder: string, goOn: GoOn): void =>
  checkWithOptions(args, { folder, looksLikeDialect, delayOptimizer }, goOn);
