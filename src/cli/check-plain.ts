// check-proof's first step, for a command line that has only files. src/input/command decides.
import { writeSync } from "node:fs";
import { type GoOn, isValidPlain } from "../input/command/plain.js";
import { delayOptimizer, looksLikeDialect } from "./check/first-step.js";

export function check(files: string[], folder: string, goOn: GoOn): void {
  const isValid = isValidPlain(files, { folder, looksLikeDialect, delayOptimizer });
  if (!isValid) return goOn(isValid === false);
  try {
    writeSync(1, "valid\n");
  } catch {
    return goOn(false);
  }
  process.exit(0);
}
