// Follows a bundle while solvers write to it.
import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CHECKS_FILE, pathIn } from "../../input/bundle.js";
import { type Entry, readableEntries } from "../bundle/survey.js";

const LEAST_PAUSE_MILLISECONDS = 200;
/** A conversation that has changed is read again from its start, so pauses grow with the time that a look takes. */
const PAUSE_PER_LOOK = 10;

export const keyOf = ({ conversation, check }: Entry): string => `${conversation}/${check}`;

/** Gives each check once, when it `isDue`, until `signal` makes it throw. It may miss some: survey the bundle afterwards. */
export async function* arrivalsIn(
  bundle: string,
  isDue: (entry: Entry) => boolean,
  signal: AbortSignal,
): AsyncGenerator<Entry> {
  const given = new Set<string>();
  const stamps = new Map<string, string>();
  const hasChanged = (conversation: string): boolean => {
    const records = statSync(join(bundle, pathIn(conversation, CHECKS_FILE)), { throwIfNoEntry: false });
    const [before, now] = [stamps.get(conversation), `${records?.size} ${records?.mtimeMs}`];
    stamps.set(conversation, now);
    return now !== before;
  };
  for (;;) {
    const began = performance.now();
    const entries = readableEntries(bundle, hasChanged);
    const pause = Math.max(LEAST_PAUSE_MILLISECONDS, PAUSE_PER_LOOK * (performance.now() - began));
    const nextLook = performance.now() + pause;
    for (const entry of entries.filter((each) => isDue(each) && !given.has(keyOf(each)))) {
      given.add(keyOf(entry));
      yield entry;
    }
    await sleep(Math.max(0, nextLook - performance.now()), undefined, { signal });
  }
}
