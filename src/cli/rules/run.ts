// What all the jobs of check-rules share: its flags, its output, and how a run ends.
import { constants } from "node:os";
import { isAbsolute, relative } from "node:path";
import { writeWhole } from "../../certify/atomic-file.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import type { LoadedRule } from "../../checker/script/rules.js";
import { type Context, describeError } from "../../explain/explain.js";
import { joinLines } from "../../explain/format.js";
import { positionOf } from "../../explain/place.js";
import { CoqUnavailable } from "../../export/coq/programs.js";
import { writeAll } from "../../input/descriptors.js";
import { MAX_DELAY } from "../../system/processes.js";
import { onStoppingSignals } from "../../system/signals.js";

export interface Flags {
  coq?: string;
  prove?: boolean;
  timeout: number;
  maude?: string;
  query?: string;
  proof?: string;
  check?: number;
  bundle?: string;
  claimed?: boolean;
  jobs?: number;
}

// prettier-ignore
export const enum Status { Sound = 0, Unproved = 1, Error = 2, Limit = 4 }

/** Ends the run with this message on standard error. */
export class Abort extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export function abortFor(error: unknown, context: Context): Abort {
  if (error instanceof Abort) return error;
  if (error instanceof CoqUnavailable) return new Abort(`${error.message}\n`, Status.Error);
  const limit = error instanceof Refusal && error.facts.limit;
  return new Abort(describeError(error, context), limit ? Status.Limit : Status.Error);
}

export const print = (descriptor: number, ...lines: string[]): void => writeAll(descriptor, joinLines(lines));

export function placeOf(rule: LoadedRule): string {
  const { file, line } = positionOf(rule.place);
  const nearby = isAbsolute(file) ? relative(".", file) : file;
  return `${nearby.startsWith("..") ? file : nearby}:${line}`;
}

export const save = (path: string, text: string): void => writeWhole(path, (sink) => sink(text));

/** Where the report goes: a file may have taken standard output. */
export const outputFor = ({ coq, maude }: Flags): number => (coq === "-" || maude === "-" ? 2 : 1);

/** Runs `job` with a signal for the time limit and for the signals that end a process, so that Coq's folder is removed. */
export async function interruptibly<T>(
  seconds: number,
  job: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  process.setMaxListeners(0);
  const release = onStoppingSignals((name) => controller.abort(new Abort("", 128 + constants.signals[name])));
  const late = new Abort(
    `Coq did not finish in ${seconds} seconds; --timeout gives it longer\n`,
    Status.Limit,
  );
  const timer = setTimeout(() => controller.abort(late), Math.min(1000 * seconds, MAX_DELAY));
  try {
    return await job(controller.signal);
  } finally {
    clearTimeout(timer);
    release();
  }
}
