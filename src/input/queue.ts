import type { Source } from "../checker/syntax/lexer.js";

/** Reads `chunks` in order, and empties the array when it is through. More may be pushed at any time. */
export function queued(name: string, chunks: Uint8Array[]): Source {
  let next = 0;
  return {
    name,
    read(buffer) {
      while (next < chunks.length && chunks[next].length === 0) next++;
      if (next === chunks.length) return (next = chunks.length = 0);
      const part = chunks[next].subarray(0, buffer.length);
      buffer.set(part);
      chunks[next] = chunks[next].subarray(part.length);
      return part.length;
    },
  };
}
