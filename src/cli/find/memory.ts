import type * as V8 from "node:v8";
import { refuse } from "../../checker/kernel/refusal.js";
import { checkHeap } from "../../explain/heap.js";
import { late } from "../../input/late.js";

const MILLISECONDS_BETWEEN_LOOKS = 100;
const MILLISECONDS_TO_RECOVER = 2000;
/** Unless Node was given options, a process of this size is far from any limit, and is spared loading the means to ask. */
const HARMLESS_BYTES = 250e6;

/** For a deadline's tick: ends the search with a reason, before V8 or the system would end the process without one. */
export function memoryGuard(): (now: number) => void {
  let nextLook = 0;
  return (now) => {
    if (now < nextLook) return;
    nextLook = now + MILLISECONDS_BETWEEN_LOOKS;
    if (hasRoom()) return;
    // The next check of a conversation starts among this one's garbage.
    nextLook = now + MILLISECONDS_TO_RECOVER;
    refuse("out of memory; NODE_OPTIONS=--max-old-space-size=MB gives more", { limit: "memory" });
  };
}

/** Most of a search is in typed arrays, which lie outside the heap. They get about as much again. */
function hasRoom(): boolean {
  const hasOptions = process.execArgv.length > 0 || !!process.env.NODE_OPTIONS;
  if (!hasOptions && process.memoryUsage.rss() < HARMLESS_BYTES) return true;
  try {
    checkHeap();
  } catch {
    return false;
  }
  const heap = late<typeof V8>("node:v8").getHeapStatistics();
  return heap.external_memory < 0.7 * heap.heap_size_limit;
}
