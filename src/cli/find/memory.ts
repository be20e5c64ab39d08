import v8 from "node:v8";
import { refuse } from "../../checker/kernel/refusal.js";
import { checkHeap } from "../../explain/heap.js";

const MILLISECONDS_BETWEEN_LOOKS = 100;
const MILLISECONDS_TO_RECOVER = 2000;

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
  try {
    checkHeap();
  } catch {
    return false;
  }
  const heap = v8.getHeapStatistics();
  return heap.external_memory < 0.7 * heap.heap_size_limit;
}
