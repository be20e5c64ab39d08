import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Sink } from "../solver/proof/output.js";

/**
 * Writes a file under a temporary name, and gives it its own name once it is whole. A pipe or a device is written
 * in place, and "-" is standard output. The text is bytes, one to a character.
 */
export function writeWhole<T>(path: string, produce: (sink: Sink) => T): T {
  if (path === "-") return produce(sinkFor(1));
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return writeTo(openSync(path, "w"), produce);
  const target = existing ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  const release = holdSignals();
  try {
    const result = writeTo(openSync(temporary, "w"), produce);
    renameSync(temporary, target);
    return result;
  } finally {
    rmSync(temporary, { force: true });
    release();
  }
}

function writeTo<T>(descriptor: number, produce: (sink: Sink) => T): T {
  try {
    return produce(sinkFor(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

function sinkFor(descriptor: number): Sink {
  return (text) => {
    const bytes = Buffer.from(text, "latin1");
    for (let done = 0; done < bytes.length;) {
      try {
        done += writeSync(descriptor, bytes, done);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      }
    }
  };
}

/** Puts off the signals that end a process until the temporary file is gone. Returns the function that lets them in. */
function holdSignals(): () => void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const stopHolding = (): void => signals.forEach((signal) => process.off(signal, resend));
  const resend = (signal: NodeJS.Signals): void => {
    stopHolding();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, resend);
  // A signal that has come meanwhile is delivered in the next turn of the event loop.
  return () => void setImmediate(() => setImmediate(stopHolding));
}
