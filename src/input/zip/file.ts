// A zip on disk. Its library is loaded only now, and no descriptor is held between two reads.
import { closeSync, openSync, statSync } from "node:fs";
import type * as ZipJs from "@zip.js/zip.js";
import { readSome } from "../descriptors.js";
import { newSha256 } from "../digest.js";
import { accessing, gunzip } from "../files.js";
import { late } from "../late.js";
import { type Hash, ZippedBundle } from "./bundle.js";
import type { Archive } from "./directory.js";

export function archiveAt(name: string): Archive {
  const read = (start: number, length: number): Uint8Array => {
    const [bytes, descriptor] = [new Uint8Array(length), openSync(name, "r")];
    try {
      return bytes.subarray(0, readSome(descriptor, bytes, start));
    } finally {
      closeSync(descriptor);
    }
  };
  return { name, size: statSync(name).size, read: (...range) => accessing(name, () => read(...range)) };
}

export function zipAt(path: string, digests = false): ZippedBundle {
  const newHash = (): Hash => {
    const hash = newSha256();
    return { update: (chunk) => hash.update(chunk), digest: () => hash.digest("hex") };
  };
  const { ZipReader } = late<typeof ZipJs>("@zip.js/zip.js");
  return new ZippedBundle(archiveAt(path), { ZipReader, gunzip, newHash: digests ? newHash : undefined });
}
