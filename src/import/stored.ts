import { InputError } from "../input/error.js";
import { openInput } from "../input/files.js";
import { toBytes } from "../input/text.js";
import type { Deadline } from "../solver/deadline.js";

const buffer = Buffer.allocUnsafe(1 << 16);

/** Reads a proof from a file, which may be gzipped, or from `-`. Throws `InputError` or `Timeout`. */
export function readStored(
  path: string,
  deadline: Deadline,
  maxBytes = Infinity,
): { name: string; pieces: string[] } {
  const input = openInput(path);
  const pieces: string[] = [];
  try {
    for (let length, bytes = 0; (length = input.read(buffer)) > 0; deadline.check()) {
      if ((bytes += length) > maxBytes)
        throw new InputError(input.name, `it is larger than ${maxBytes >> 20} MB`);
      pieces.push(buffer.toString("latin1", 0, length));
    }
  } finally {
    input.close();
  }
  return { name: toBytes(input.name), pieces };
}
