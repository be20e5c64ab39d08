// The only way to standard output and to an exit code. It needs nothing of the checker.
import type { CheckResult, Verdict } from "../../results/check.js";
import { codeOf, tell, writeAll } from "../descriptors.js";
import { escapeUnprintable } from "../text.js";
import type { Options } from "./options.js";

const EXIT_CODES: Record<Verdict, number> = { valid: 0, invalid: 1, error: 2, incomplete: 3, limit: 4 };

/** Writes the word, or one line of JSON in which a terminal finds nothing to obey. */
export function print(result: CheckResult, { json, batch }: Options): Verdict {
  const isJson = json || batch !== undefined;
  writeAll(1, `${isJson ? escapeUnprintable(JSON.stringify(result)) : result.verdict}\n`);
  return result.verdict;
}

/** Runs a command that prints its verdict and returns it. Any other end is an `error`. */
export function deliver(options: Options, command: () => Promise<Verdict | "help">): void {
  const crash = (error: unknown): never => {
    const message = error instanceof Error ? error.message : String(error);
    if (codeOf(error) !== "EPIPE") tell(`check-proof: ${escapeUnprintable(message)}\n`);
    try {
      print({ verdict: "error", failure: { message } }, options);
    } finally {
      process.exit(EXIT_CODES.error);
    }
  };
  process.exitCode = EXIT_CODES.error;
  process.on("uncaughtException", crash);
  // All is written by then, and this spares Node taking the heap apart.
  command().then((end) => process.exit(end === "help" ? 0 : EXIT_CODES[end]), crash);
}
