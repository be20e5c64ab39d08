// When its heap is full, V8 aborts the process, and no verdict is printed. These throw while that is still possible.
import type * as V8 from "node:v8";
import { late } from "../input/late.js";

/** What V8 counts in its limit, but keeps for young objects. */
const YOUNG_BYTES = 48 * 2 ** 20;
const OLD_SPACES = ["old_space", "large_object_space", "new_large_object_space"];
const HARMLESS_POLLS = 2;
const FULL = "Node's heap is nearly full (its option --max-old-space-size enlarges it)";

/** From 0 to 1. */
function shareInUse(): number {
  const v8 = late<typeof V8>("node:v8");
  const limit = v8.getHeapStatistics().heap_size_limit;
  const spaces = v8.getHeapSpaceStatistics().filter((space) => OLD_SPACES.includes(space.space_name));
  return (
    spaces.reduce((sum, space) => sum + space.space_used_size, 0) / Math.max(limit - YOUNG_BYTES, limit / 4)
  );
}

export function checkHeap(): void {
  if (shareInUse() > 0.7) throw new RangeError(FULL);
}

/**
 * For a check's `poll`. It leaves room for a table to double. A short check is spared loading the means to ask, and
 * one that adds little to a heap that others have filled is not stopped.
 */
export function heapGuard(): () => void {
  let polls = 0;
  let least = 1;
  return () => {
    if (++polls <= HARMLESS_POLLS) return;
    const share = shareInUse();
    least = Math.min(least, share);
    if (share > 0.5 && share > least + 0.1) throw new RangeError(FULL);
  };
}
