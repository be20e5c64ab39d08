// The check-proof command. For the sake of start-up, one pair with a valid proof loads nothing but this bundle.
import { printable } from "../explain/format.js";
import { openPinnedRules } from "../explain/pinned-rules.js";
import { codeOf } from "../input/descriptors.js";
import { limitsForRules } from "../input/limits.js";
import { holdOptimizer } from "./check/optimizer.js";
import { limitsOf, readUsual } from "./check/options.js";
import { deliverError, EXIT_CODES, tell } from "./check/output.js";
import { checkSingle } from "./check/single.js";

async function main(args: string[]): Promise<void> {
  const usual = readUsual(args);
  if (!usual) return (await import("./check/check-options.js")).main(args);
  const { files, flags } = usual;
  const optimizer = holdOptimizer(files, flags.json);
  const pinned = openPinnedRules(files[2], limitsForRules(limitsOf(flags)), flags.rulesSha256);
  await checkSingle(pinned, files, flags, optimizer);
  // All is written, and this spares Node taking the heap apart.
  process.exit();
}

function crash(error: unknown): never {
  const message = error instanceof Error ? error.message : String(error);
  if (codeOf(error) !== "EPIPE") tell(`check-proof: ${printable(message)}\n`);
  try {
    deliverError(message);
  } finally {
    process.exit(EXIT_CODES.error);
  }
}

// Only a verdict that has been written changes this.
process.exitCode = EXIT_CODES.error;
process.on("uncaughtException", crash);
main(process.argv.slice(2)).catch(crash);
