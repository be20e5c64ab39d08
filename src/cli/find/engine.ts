// What find-proof asks of V8.
import v8 from "node:v8";
import { refuse } from "../../checker/kernel/refusal.js";

/** A run of a few seconds spends more on compiling than on searching. Less inlining saves a quarter of it all. */
export const limitInlining = (): void => v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

const MILLISECONDS_BETWEEN_LOOKS = 100;
const MILLISECONDS_TO_RECOVER = 2000;
/** The young generation counts toward the heap's limit, but holds nothing for long. */
const YOUNG_BYTES = 48 * 2 ** 20;
const FULL = 0.85;

/** For a deadline's tick: ends the search with a reason, before V8 would end the process without one. */
export function memoryGuard(): (now: number) => void {
  let nextLook = 0;
  return (now) => {
    if (now < nextLook) return;
    nextLook = now + MILLISECONDS_BETWEEN_LOOKS;
    const heap = v8.getHeapStatistics();
    const room = FULL * (heap.heap_size_limit - YOUNG_BYTES);
    if (Math.max(heap.used_heap_size, heap.external_memory) < room) return;
    // The next check of a conversation starts among this one's garbage.
    nextLook = now + MILLISECONDS_TO_RECOVER;
    refuse("out of memory; NODE_OPTIONS=--max-old-space-size=MB gives more", { limit: "memory" });
  };
}
