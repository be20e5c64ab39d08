// What a zip holds, as zip.js reads it from the central directory. That refuses any path that leads out of the zip.
import type { Entry, Reader, ZipReader } from "@zip.js/zip.js";
import { InputError } from "../error.js";

export interface Archive {
  readonly name: string;
  readonly size: number;
  read(start: number, length: number): Uint8Array;
}

export interface Member extends Pick<
  Entry,
  "offset" | "compressionMethod" | "compressedSize" | "uncompressedSize" | "crc32"
> {
  /** Why it cannot be read. */
  readonly obstacle?: string;
}

export const [STORED, DEFLATED] = [0, 8];
const [UNICODE_PATH, UNICODE_PATH_HEADER_BYTES, ASI_UNIX, VOLUME_LABEL] = [0x7075, 5, 0x756e, 8];
const END_RECORD = "PK\x05\x06";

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

/** A folder's names, by what an unpacker or a file system may make of them. */
type Names = Map<string, { readonly spelling: string; readonly inner: Names }>;

/** `unzip` ends a name at a zero, and drops control characters and VMS's `;1`. Windows drops final dots and blanks. */
const unpacked = (name: string): string =>
  name
    .replace(/\0.*|\p{Cc}/gsu, "")
    .replace(/;\d*$|(?<![. ])[. ]+$/, "")
    .normalize()
    .toLowerCase();

/** Notes a path, and tells whether it or a folder on the way may be unpacked onto another spelling. */
function collides(root: Names, path: string): boolean {
  let names = root;
  return path.split("/").some((spelling) => {
    // Some bytes that are no UTF-8 are dropped too.
    const key = unpacked(spelling).replaceAll("\ufffd", "");
    const known = names.get(key) ?? { spelling, inner: new Map() };
    names.set(key, known);
    names = known.inner;
    return known.spelling !== spelling || (unpacked(spelling) === "" && path !== "");
  });
}

/** By their paths. Refuses a zip that other programs may read otherwise. Throws `InputError`. */
export async function membersOf(archive: Archive, Library: typeof ZipReader): Promise<Map<string, Member>> {
  const members = new Map<string, Member>();
  const names: Names = new Map();
  // In the older encoding, control characters would pass for pictures.
  const options = {
    filenameEncoding: "utf-8",
    strictness: "strict",
    filenameValidation: "balanced",
  } as const;
  let room = archive.size;
  try {
    const reader = new Library(readerOf(archive), options);
    for await (const entry of reader.getEntriesGenerator()) {
      const path = pathOf(entry);
      if (members.has(path) || collides(names, path))
        throw new InputError(archive.name, `it has two entries called ${path}`);
      if (hasTwoReadings(entry)) throw new InputError(archive.name, `unpackers would disagree on ${path}`);
      const { offset, compressionMethod, compressedSize, uncompressedSize, crc32 } = entry;
      if ((room -= compressedSize) < 0) throw new InputError(archive.name, "its entries overlap");
      const obstacle = obstacleIn(entry);
      members.set(path, { offset, compressionMethod, compressedSize, uncompressedSize, crc32, obstacle });
    }
    if (asciiIn(reader.comment).includes(END_RECORD))
      throw new InputError(archive.name, "its comment holds another zip");
    return members;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message, filename } = error as Error & { filename?: string };
    if (filename)
      throw new InputError(archive.name, `the path of an entry leads out of the zip: ${filename}`);
    throw new InputError(archive.name, `this is neither a folder nor a whole zip (${message})`);
  }
}

/** A field that comes twice, a second file type, a volume label, or a second name that is no mere re-encoding. */
function hasTwoReadings(entry: Entry): boolean {
  const { extraField = new Map<number, { data: Uint8Array }>(), rawExtraField, rawFilename } = entry;
  const distinctBytes = [...extraField.values()].reduce((sum, { data }) => sum + 4 + data.length, 0);
  const otherName = extraField.get(UNICODE_PATH)?.data.subarray(UNICODE_PATH_HEADER_BYTES) ?? rawFilename;
  return (
    distinctBytes < rawExtraField.length ||
    extraField.has(ASI_UNIX) ||
    (entry.externalFileAttributes & VOLUME_LABEL) !== 0 ||
    asciiIn(otherName) !== asciiIn(rawFilename)
  );
}

const asciiIn = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.filter((byte) => byte < 0x80));

function obstacleIn({ directory, symlink, encrypted, compressionMethod }: Entry): string | undefined {
  if (directory || symlink) return `this is a ${directory ? "directory" : "symbolic link"}, not a file`;
  if (encrypted) return "it is encrypted: unpack the zip, and give the folder";
  if (compressionMethod === STORED || compressionMethod === DEFLATED) return undefined;
  return "it is neither stored nor deflated: unpack the zip, and give the folder";
}
