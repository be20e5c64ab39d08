// What saves time in check-proof's first step, and has no say in its verdict.
import { closeSync, openSync, readSync } from "node:fs";
import type * as V8 from "node:v8";
import { late } from "../../input/late.js";

/** A line that starts with a command that no plain query has. */
const DIALECT =
  /^\((push|reset|set-option :(?!print-success|produce-(models|proofs|unsat-cores))|declare-datatypes \(\))/m;

/** Most queries that are not plain show it in their first lines, and the micro checker need not be started for them. */
export function looksLikeDialect(path: string): boolean {
  const [descriptor, start] = [openSync(path, "r"), Buffer.allocUnsafe(4000)];
  const length = readSync(descriptor, start, 0, start.length, 0);
  closeSync(descriptor);
  return DIALECT.test(start.toString("latin1", 0, length));
}

/** In bytes of code that a function has run. By then, optimizing it costs about as much as has been lost. */
const PATIENT_BUDGET = 40_000_000;

/** Node's own module takes a tenth of its start to load. Before version 24, what that wraps can be had at once. */
export function flagSetter(): typeof V8.setFlagsFromString {
  const { noDeprecation } = process;
  try {
    Object.assign(process, { noDeprecation: true });
    return (process as unknown as { binding(name: string): typeof V8 }).binding("v8").setFlagsFromString;
  } catch {
    return late<typeof V8>("node:v8").setFlagsFromString;
  } finally {
    Reflect.set(process, "noDeprecation", noDeprecation);
  }
}

/**
 * V8 starts optimizing while the rules are still being read, which takes longer than a small check. An instance that
 * is made now waits longer, and validates a function only when it compiles it. The flags must then be put back,
 * since V8 takes saved bytecode only under the same flags.
 */
export function delayOptimizer(): () => void {
  const setFlags = flagSetter();
  setFlags(`--wasm-lazy-validation --wasm-tiering-budget=${PATIENT_BUDGET}`);
  const usualBudget = process.versions.node.startsWith("20.") ? 1_800_000 : 13_000_000;
  return () => setFlags(`--no-wasm-lazy-validation --wasm-tiering-budget=${usualBudget}`);
}
