// Lets the full checker read what the micro checker has taken from a pipe or a stream.
import type { Checker } from "../results/check.js";
import type { Opened } from "./pair.js";
import { ChunkQueue } from "./queue.js";

const HELD_BYTES = 2 ** 24;

/**
 * `source`, with an `again`. Past the bytes that are held, the first reader gets no more and the second goes on alone.
 * Or, if only the first one's verdict counts, it reads on and there is no second reading.
 */
export function replayable(source: Opened, megabytes: number, checker?: Checker): Opened {
  if (source.again) return source;
  const room = Math.min(megabytes * 2 ** 20, checker === "both" ? Infinity : HELD_BYTES);
  let held: ChunkQueue | undefined = new ChunkQueue(source.name);
  let bytes = 0;
  let failure: { error: unknown } | undefined;
  const take = (buffer: Uint8Array): number => {
    // A source that has thrown would next seem to have ended.
    if (failure) throw failure.error;
    try {
      return source.read(buffer);
    } catch (error) {
      throw (failure = { error }).error;
    }
  };
  const read = (buffer: Uint8Array): number => {
    if (bytes > room && checker !== "micro")
      throw new RangeError("the stream is too long to be held for two checkers");
    const length = take(buffer);
    if ((bytes += length) > room && checker === "micro") held = undefined;
    held?.push(buffer.slice(0, length));
    return length;
  };
  const again = (): Opened | undefined =>
    held && { ...source, read: (buffer) => held!.read(buffer) || take(buffer) };
  return { ...source, read, again };
}
