import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/** What V8 counts in its limit, but keeps for young objects. */
const YOUNG_BYTES = 48 * 2 ** 20;
const OLD_SPACES = ["old_space", "large_object_space"];

let v8: typeof V8 | undefined;

/** Throws while that is still possible: when its heap is full, V8 aborts the process, and no verdict is printed. */
export function checkHeap(): void {
  v8 ??= createRequire(import.meta.url)("node:v8") as typeof V8;
  const limit = v8.getHeapStatistics().heap_size_limit;
  const used = v8
    .getHeapSpaceStatistics()
    .filter((space) => OLD_SPACES.includes(space.space_name))
    .reduce((sum, space) => sum + space.space_used_size, 0);
  if (used > 0.7 * Math.max(limit - YOUNG_BYTES, limit / 4)) {
    throw new RangeError("Node's heap is nearly full (its option --max-old-space-size enlarges it)");
  }
}
