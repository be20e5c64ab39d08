import type { Inflate } from "pako";
import { refuse } from "../checker/kernel/refusal.js";
import type { Gunzip } from "./decode.js";
import { InputError } from "./error.js";

/** Deflate expands at most a thousandfold, so one step gives a megabyte at most. */
const STEP = 1024;
/** Real files expand some twentyfold. Work is allowed by the byte, so a small file must not buy hours of it. */
export const MOST_EXPANSION = 200;
export const FREE_BYTES = 2 ** 25;

/** Node's own zlib cannot stream synchronously, and a browser has none: hence pako. `whole` may spare loading it. */
export const gunzipWith =
  (load: () => { Inflate: typeof Inflate }, whole?: (chunk: Uint8Array) => Uint8Array | undefined): Gunzip =>
  (file) => {
    let member: Inflate | undefined;
    let isFirst = true;
    let allowed = FREE_BYTES;
    return function* (chunk) {
      const content = isFirst && whole?.(chunk);
      isFirst = false;
      if (content) return yield* content.length > 0 ? [content] : [];
      if (chunk.length === 0 && member) throw new InputError(file, "the gzip data is cut off");
      for (let at = 0; at < chunk.length;) {
        // Zeros may pad the space after a member. pako stops at them, and says how far it came.
        if (!member && chunk[at] === 0) {
          at++;
          continue;
        }
        const pieces: Uint8Array[] = [];
        const inflate = (member ??= new (load().Inflate)({ windowBits: 31 }));
        inflate.onData = (piece) => void pieces.push(piece as Uint8Array);
        inflate.onEnd = () => (member = undefined);
        if (!inflate.push(chunk.subarray(at, at + STEP)))
          throw new InputError(file, "the gzip data is damaged");
        const taken = (inflate as Inflate & { strm: { next_in: number } }).strm.next_in;
        at += taken;
        allowed += MOST_EXPANSION * taken - pieces.reduce((sum, piece) => sum + piece.length, 0);
        if (allowed < 0)
          refuse(`the gzip data expands more than ${MOST_EXPANSION} times`, { limit: "steps" });
        yield* pieces;
      }
    };
  };
