import type * as Crypto from "node:crypto";
import { type Input, type Observer, openInput } from "./files.js";
import { late } from "./late.js";

export const newSha256 = (): Crypto.Hash => late<typeof Crypto>("node:crypto").createHash("sha256");

export const sha256 = (chunks: readonly (Uint8Array | string)[]): string =>
  chunks.reduce((hash, chunk) => hash.update(chunk), newSha256()).digest("hex");

/** As `openInput`, with a digest of the very bytes that are read. */
export function openDigested(path: string, observe?: Observer): Input & { sha256(): string } {
  const hash = newSha256();
  const input = openInput(path, (chunk) => (hash.update(chunk), observe?.(chunk)));
  return { ...input, sha256: () => (input.drain(), hash.digest("hex")) };
}
