// Frees what no name reaches. So `drop` costs nothing at once, and freeing takes constant time for each node made.
import { maxPages, PAGE_BYTES } from "../store/budget";
import { bytesInUse } from "../store/memory";
import { collectNodes } from "../store/nodes";
import { collectNames } from "./names";

/** Where memory is plentiful, garbage may always grow to this. */
const SLACK: i64 = 1 << 20;

let bytesLive: i64 = 0;

/** Only between commands. */
export function collect(): void {
  collectNames();
  collectNodes();
  bytesLive = bytesInUse;
}

export function collectIfDue(): void {
  const room = i64(maxPages) * PAGE_BYTES - bytesLive;
  const allowed = max(min(max(SLACK, bytesLive / 2), room / 4), bytesLive / 32);
  if (i64(bytesInUse) > bytesLive + allowed) collect();
}
