// The bytes of one entry. zip.js gives them only asynchronously, and the checker cannot wait. So the entry is dressed
// as a gzip stream, whose reader inflates it and compares its CRC.
import { concatenate, type Gunzip } from "../decode.js";
import { InputError } from "../error.js";
import type { Archive, Member } from "./directory.js";

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
const LOCAL_HEADER_BYTES = 30;
/** The most that one stored block of deflate holds. */
const PIECE = 0xffff;

const littleEndian = (word = 0): Uint8Array => Uint8Array.of(word, word >> 8, word >> 16, word >> 24);

/** It gives no more than the directory announces. `name` is for errors. */
export function* contentsOf(
  archive: Archive,
  member: Member,
  name: string,
  gunzip: Gunzip,
): Generator<Uint8Array, void> {
  const damage = (): Error => new InputError(name, "this entry of the zip is damaged");
  const inflate = gunzip(name);
  let left = member.uncompressedSize;
  try {
    for (const chunk of asGzip(archive, member))
      for (const piece of inflate(chunk)) {
        if ((left -= piece.length) < 0) throw damage();
        yield piece;
      }
  } catch (error) {
    throw error instanceof InputError && error.file === name ? damage() : error;
  }
  if (left > 0) throw damage();
}

/** The last chunk is empty. It is the only one if the entry lies outside the zip. */
function* asGzip({ size, read }: Archive, member: Member): Generator<Uint8Array> {
  const header = read(Math.min(member.offset, size), LOCAL_HEADER_BYTES);
  // The header ends with the lengths of the name and the extra field, which follow it.
  const start =
    member.offset + LOCAL_HEADER_BYTES + header[26] + header[28] + 256 * (header[27] + header[29]);
  const end = start + member.compressedSize;
  for (let at = start, isLast = !(end <= size); !isLast; at += PIECE) {
    const length = Math.min(PIECE, end - at);
    isLast = at + length === end;
    const parts: Uint8Array[] = at === start ? [GZIP_HEADER] : [];
    if (member.isStored) parts.push(Uint8Array.of(Number(isLast)), littleEndian(length | (~length << 16)));
    parts.push(read(at, length));
    if (isLast) parts.push(littleEndian(member.crc32), littleEndian(member.uncompressedSize));
    yield concatenate(parts);
  }
  yield new Uint8Array(0);
}
