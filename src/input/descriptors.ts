// Blocking reads and writes, even on a pipe that another process has made non-blocking.
import { readSync, writeSync } from "node:fs";

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** Returns 0 only at the end of the file. */
export function readSome(descriptor: number, buffer: Uint8Array, position: number | null = null): number {
  try {
    return whenReady(() => readSync(descriptor, buffer, 0, buffer.length, position));
  } catch (error) {
    // How Windows ends a pipe.
    if (codeOf(error) === "EOF") return 0;
    throw error;
  }
}

export function writeAll(descriptor: number, text: string, encoding?: "latin1"): void {
  const bytes = Buffer.from(text, encoding);
  for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(descriptor, bytes, at));
}

/** Writes to standard error. That nobody listens there changes no verdict. */
export function tell(text: string): void {
  try {
    writeAll(2, text);
  } catch {
    // There is nowhere left to say so.
  }
}

function whenReady(transfer: () => number): number {
  for (let milliseconds = 0.1; ; milliseconds = Math.min(2 * milliseconds, 20)) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  }
}
