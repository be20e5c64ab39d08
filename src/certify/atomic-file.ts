// Writing files so that none is ever seen half-written. Text is bytes, one to a character.
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf, writeAll } from "../input/descriptors.js";
import { InputError } from "../input/error.js";
import type { Sink } from "../solver/proof/output.js";
import { onStoppingSignals } from "../system/signals.js";

/** Runs `write`, and turns a failure of the system into an error that names `path`. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    const cause = codeOf(error) === "ENOENT" ? "no such folder" : (error as Error).message.split(",")[0];
    throw new InputError(path, `cannot be written: ${cause}`);
  }
}

/**
 * Writes a file that the user named, and leaves nothing else behind even if a signal comes. A pipe or a device is
 * written in place, and "-" is standard output.
 */
export function writeWhole<T>(path: string, produce: (sink: Sink) => T): T {
  if (path === "-") return produce(sinkFor(1));
  return writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeTo(openSync(path, "w"), produce);
    const release = onStoppingSignals((signal) => (release(), process.kill(process.pid, signal)));
    try {
      return replaceFile(existing ? realpathSync(path) : path, produce, path);
    } finally {
      // A signal that has come meanwhile is delivered in the next turn of the event loop.
      setImmediate(() => setImmediate(release));
    }
  });
}

/** Processes on several machines may write to one folder. */
const WRITER = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;

/** A hidden name beside `path`, which no other process uses. */
export const temporaryFor = (path: string): string => join(dirname(path), `.${basename(path)}.${WRITER}.tmp`);

/** Writes a file under a hidden name, and gives it its own once it is whole. An error calls it `name`. */
export function replaceFile<T>(path: string, produce: (sink: Sink) => T, name = path): T {
  const temporary = temporaryFor(path);
  return writing(name, () => {
    try {
      const result = writeTo(openSync(temporary, "w"), produce);
      renameSync(temporary, path);
      return result;
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  });
}

export const sinkFor =
  (descriptor: number): Sink =>
  (text) =>
    writeAll(descriptor, text, "latin1");

function writeTo<T>(descriptor: number, produce: (sink: Sink) => T): T {
  try {
    return produce(sinkFor(descriptor));
  } finally {
    closeSync(descriptor);
  }
}
