// What the commands ask of V8's optimizing compiler and its collector. After any of it, Node's own modules load slowly.
import { statSync } from "node:fs";
import { late } from "../../input/late.js";
import { flagSetter } from "./first-step.js";

/** A version that lacks a flag would say so on standard error. From 24 on, Maglev compiles before the optimizer does. */
const NODE = parseInt(process.versions.node);
const COUNTS_CALLS = NODE >= 22 && NODE <= 24;

// About where optimized code starts to win back the time that it took to make.
const SMALL_BYTES = 400_000;
const POLLS = 3;
const GZIP_RATIO = 5;

export interface HeldOptimizer {
  /** For the check's `poll`. */
  poll(): void;
  release(): void;
}

/**
 * On a small check, the optimizer takes more CPU time than all the rest, and its code comes too late to be run.
 * So it waits until the check has shown itself to be long. The flag is the process's: this is only for a lone check.
 */
export function holdOptimizer(paths: readonly string[], takesDigest = false): HeldOptimizer | undefined {
  if (paths.reduce((sum, path) => sum + guessedBytes(path), 0) > SMALL_BYTES) return undefined;
  if (paths.some(isGzipped)) late("node:zlib");
  if (takesDigest) late("node:crypto");
  const setFlagsFromString = flagSetter();
  const release = (): void => setFlagsFromString(NODE === 24 ? "--opt --maglev" : "--opt");
  let polls = 0;
  setFlagsFromString(NODE === 24 ? "--no-opt --no-maglev" : "--no-opt");
  return { poll: () => void (++polls === POLLS && release()), release };
}

/**
 * A run of a few seconds spends more on optimizing code than it wins. Less inlining saves a quarter of its time, and
 * waiting longer for a function to show itself hot another quarter.
 */
export function restrainOptimizer(): void {
  const setFlagsFromString = flagSetter();
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  if (NODE === 20) setFlagsFromString("--interrupt-budget=500000");
  if (COUNTS_CALLS)
    setFlagsFromString("--invocation-count-for-turbofan=20000 --invocation-count-for-maglev=3000");
}

/** V8 lets a heap grow to four times what is live before it collects, and a long conversation then seems to leak. */
export function collectSooner(): void {
  flagSetter()("--heap-growing-percent=50");
}

const isGzipped = (path: string): boolean => path.endsWith(".gz");

/** About how large a file of this name and size is once it is decoded. */
export const decodedBytes = (path: string, size: number): number => size * (isGzipped(path) ? GZIP_RATIO : 1);

/** A pipe counts as empty, and so does a file of which the check will complain. */
function guessedBytes(path: string): number {
  try {
    return decodedBytes(path, statSync(path).size);
  } catch {
    return 0;
  }
}
