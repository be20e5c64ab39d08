// Frees what no name reaches. So `drop` costs nothing at once, and freeing takes constant time for each node made.
import { maxPages } from "../store/budget";
import { bytesInUse, PAGE_BYTES } from "../store/memory";
import { collectNodes, forgetMarks } from "../store/nodes";
import { collectNames } from "./names";

/** Small enough for a processor's cache. A collection goes through all names, so with many of them it is put off. */
const LEAST_GARBAGE = 1 << 16;
const GARBAGE_PER_NAME = 32;

let due: i64 = LEAST_GARBAGE;
/** The old nodes are looked at once this many bytes have survived. */
let oldLimit: i64 = 0;
let isOldDue = true;

/** Only between commands. */
export function collectIfDue(): void {
  if (i64(bytesInUse) < due) return;
  if (isOldDue) forgetMarks();
  const names = collectNames();
  collectNodes();
  const live = i64(bytesInUse);
  // Garbage may take a quarter of the memory that is left, but a nearly full memory does not cost quadratic time.
  const room = max((i64(maxPages) * PAGE_BYTES - live) / 4, live / 32);
  if (isOldDue) oldLimit = live + min(room, live / 2);
  isOldDue = live > oldLimit;
  due = live + min(room, max(LEAST_GARBAGE, GARBAGE_PER_NAME * names));
}
