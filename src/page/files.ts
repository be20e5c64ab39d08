// The worker's view of the files that the user chose.
import { ZipReader } from "@zip.js/zip.js/lib/zip-core-reader.js";
import { Inflate } from "pako";
import type { BundleFiles } from "../input/bundle.js";
import { decoded } from "../input/decode.js";
import { InputError } from "../input/error.js";
import { gunzipWith } from "../input/gunzip.js";
import type { Opened } from "../input/pair.js";
import { type Hash, listerOf, ZippedBundle } from "../input/zip/bundle.js";
import type { Folder } from "./messages.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const SLICE = 1 << 19;
const gunzip = gunzipWith(() => ({ Inflate }));

function sliceOf(file: File, name: string, start: number, end: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(start, end)));
  } catch {
    throw new InputError(name, "cannot be read: if it has changed, choose it again");
  }
}

/** Reads a slice at a time, so that a proof need not fit in memory. `advanced` is told the size of each. */
export function open(file: File, advanced: (bytes: number) => void, name = file.name): Opened {
  let [offset, slice] = [0, new Uint8Array(0)];
  const read = (buffer: Uint8Array): number => {
    if (slice.length === 0 && offset < file.size) {
      slice = sliceOf(file, name, offset, (offset += SLICE));
      advanced(slice.length);
    }
    const part = slice.subarray(0, buffer.length);
    buffer.set(part);
    slice = slice.subarray(part.length);
    return part.length;
  };
  const again = (): Opened => (advanced(-Math.min(offset, file.size)), open(file, advanced, name));
  return { ...decoded({ name, read }, gunzip), size: file.size, sha256: () => sha256(file), again };
}

export function bundleOf(folder: Folder, advanced: (bytes: number) => void): BundleFiles {
  return {
    list: listerOf(folder.keys()),
    open(path) {
      const file = folder.get(path);
      if (!file) throw new InputError(path, "the folder has no such file");
      return open(file, advanced, path);
    },
  };
}

export function zippedBundleOf(file: File, advanced: (bytes: number) => void): BundleFiles {
  const { name, size } = file;
  const read = (start: number, length: number): Uint8Array => (
    advanced(length),
    sliceOf(file, name, start, start + length)
  );
  const newHash = (): Hash => {
    const chunks: BlobPart[] = [];
    return { update: (chunk) => chunks.push(chunk.slice()), digest: () => sha256(new Blob(chunks)) };
  };
  return new ZippedBundle({ name, size, read }, { ZipReader, gunzip, newHash });
}

/** Nothing where the browser offers no hashing, or the file cannot be held. */
export async function sha256(contents: Blob): Promise<string | undefined> {
  try {
    const digest = await crypto.subtle.digest("SHA-256", await contents.arrayBuffer());
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
  } catch {
    return undefined;
  }
}
