// Frama-C gives every goal the same name. But when its cache is on, it first saves each task under the goal's own
// name, as TMPDIR/wp*.dir/MODEL/GOAL_Why3_PROVER.why: a line of comment, and then the very bytes of the query.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sha256 } from "../../input/digest.js";

export const FRAMA_C_GOAL = "wp_goal";

const LONGEST_COMMENT = 200;

/** The goal in this query file, as Frama-C's own output names it. Failing that, a name that tells it from the others. */
export function framaCName(file: string): string {
  const query = orNothing(() => (statSync(file).isFile() ? readFileSync(file) : undefined));
  if (!query) return FRAMA_C_GOAL;
  const holdsQuery = (task: string): boolean => {
    const extra = statSync(task).size - query.length;
    return extra > 0 && extra < LONGEST_COMMENT && query.equals(readFileSync(task).subarray(extra));
  };
  const names = pathsIn(dirname(file), /^wp\w+\.dir$/)
    .flatMap((run) => pathsIn(run, /^/))
    .flatMap((model) => pathsIn(model, /_Why3_/))
    .filter((task) => orNothing(() => holdsQuery(task)))
    .map((task) => `${basename(dirname(task))}_${basename(task).replace(/_Why3_.*/, "")}`);
  // Two goals may come to the same query, whose answer is then that of both.
  if (names.length > 0) return [...new Set(names)].sort().join(", ");
  return `${FRAMA_C_GOAL} ${sha256([query]).slice(0, 8)}`;
}

const pathsIn = (folder: string, pattern: RegExp): string[] =>
  (orNothing(() => readdirSync(folder)) ?? []).flatMap((name) =>
    pattern.test(name) ? join(folder, name) : [],
  );

/** Other runs' files may vanish, or be closed to us. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
