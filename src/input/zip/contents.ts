// The bytes of one entry. zip.js gives them only asynchronously, and the checker cannot wait. So the entry is dressed
// as a gzip stream, whose reader inflates it and compares its CRC.
import { concatenate, type Gunzip } from "../decode.js";
import { InputError } from "../error.js";
import { type Archive, type Member, STORED } from "./directory.js";

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
const LOCAL_HEADER_BYTES = 30;
const [SIZES_FOLLOW, ZIP64_FIELD, IN_ZIP64_FIELD] = [8, 1, 0xffffffff];
/** The most that one stored block of deflate holds. */
const PIECE = 0xffff;

const littleEndian = (word = 0): Uint8Array => Uint8Array.of(word, word >> 8, word >> 16, word >> 24);
const numberIn = (bytes: Uint8Array, at: number, length: number): number =>
  bytes.subarray(at, at + length).reduceRight((high, low) => 256 * high + low, 0);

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

/** Where an entry's data starts. Unpackers believe the entry's own header, so NaN if that contradicts the directory. */
function startOf({ size, read }: Archive, member: Member): number {
  const header = read(Math.min(member.offset, size), LOCAL_HEADER_BYTES);
  const extraStart = member.offset + LOCAL_HEADER_BYTES + numberIn(header, 26, 2);
  const extraLength = numberIn(header, 28, 2);
  let sizes = [numberIn(header, 22, 4), numberIn(header, 18, 4)];
  if (sizes.includes(IN_ZIP64_FIELD)) {
    const extra = read(Math.min(extraStart, size), extraLength);
    let at = 0;
    while (at < extra.length && numberIn(extra, at, 2) !== ZIP64_FIELD) at += 4 + numberIn(extra, at + 2, 2);
    at -= 4;
    sizes = sizes.map((each) => (each === IN_ZIP64_FIELD ? numberIn(extra, (at += 8), 8) : each));
  }
  const listed = [member.crc32, member.uncompressedSize, member.compressedSize];
  const agrees = (header[6] & SIZES_FOLLOW) !== 0 || `${[numberIn(header, 14, 4), ...sizes]}` === `${listed}`;
  return agrees && numberIn(header, 8, 2) === member.compressionMethod ? extraStart + extraLength : NaN;
}

/** The last chunk is empty. It is the only one if the entry does not lie in the zip. */
function* asGzip(archive: Archive, member: Member): Generator<Uint8Array> {
  const { size, read } = archive;
  const start = startOf(archive, member);
  const end = start + member.compressedSize;
  for (let at = start, isLast = !(end <= size); !isLast; at += PIECE) {
    const length = Math.min(PIECE, end - at);
    isLast = at + length === end;
    const parts: Uint8Array[] = at === start ? [GZIP_HEADER] : [];
    if (member.compressionMethod === STORED)
      parts.push(Uint8Array.of(Number(isLast)), littleEndian(length | (~length << 16)));
    parts.push(read(at, length));
    if (isLast) parts.push(littleEndian(member.crc32), littleEndian(member.uncompressedSize));
    yield concatenate(parts);
  }
  yield new Uint8Array(0);
}
