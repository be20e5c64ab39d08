// What a zip holds, as zip.js reads it from the central directory. That refuses any path that leads out of the zip.
import type { Entry, Reader, ZipReader } from "@zip.js/zip.js";
import { InputError } from "../error.js";

export interface Archive {
  readonly name: string;
  readonly size: number;
  read(start: number, length: number): Uint8Array;
}

export interface Member extends Pick<Entry, "offset" | "compressedSize" | "uncompressedSize" | "crc32"> {
  readonly isStored: boolean;
  /** Why it cannot be read. */
  readonly obstacle?: string;
}

const [STORED, DEFLATED] = [0, 8];

export const readerOf = ({ size, read }: Archive): Reader<unknown> =>
  ({
    size,
    readUint8Array: async (start, length) => read(start, Math.max(0, Math.min(length, size - start))),
  }) as Reader<unknown>;

/** Some programs on Windows write backslashes. */
export const pathOf = ({ filename }: Entry): string =>
  filename
    .split(/[\\/]/)
    .filter((part) => part !== "" && part !== ".")
    .join("/");

/** By their paths. Throws `InputError`. */
export async function membersOf(archive: Archive, Library: typeof ZipReader): Promise<Map<string, Member>> {
  const members = new Map<string, Member>();
  // Names that differ only in case are one name on Windows and macOS.
  const taken = new Set<string>();
  try {
    for await (const entry of new Library(readerOf(archive)).getEntriesGenerator()) {
      const path = pathOf(entry);
      if (taken.has(path.toLowerCase()))
        throw new InputError(archive.name, `it has two entries called ${path}`);
      taken.add(path.toLowerCase());
      const { offset, compressedSize, uncompressedSize, crc32 } = entry;
      const [isStored, obstacle] = [entry.compressionMethod === STORED, obstacleIn(entry)];
      members.set(path, { offset, compressedSize, uncompressedSize, crc32, isStored, obstacle });
    }
    return members;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message, filename } = error as Error & { filename?: string };
    if (filename)
      throw new InputError(archive.name, `the path of an entry leads out of the zip: ${filename}`);
    throw new InputError(archive.name, `this is neither a folder nor a whole zip (${message})`);
  }
}

function obstacleIn({ directory, symlink, encrypted, compressionMethod }: Entry): string | undefined {
  if (directory || symlink) return `this is a ${directory ? "directory" : "symbolic link"}, not a file`;
  if (encrypted) return "it is encrypted: unpack the zip, and give the folder";
  if (compressionMethod === STORED || compressionMethod === DEFLATED) return undefined;
  return "it is neither stored nor deflated: unpack the zip, and give the folder";
}
