import { gzipSync } from "node:zlib";

/** Little-endian fields, each as its width in bytes and its value. */
const packed = (...fields) =>
  Buffer.concat(
    fields.map(([width, value]) =>
      Buffer.from(Array.from({ length: width }, (_, i) => (value / 256 ** i) & 0xff)),
    ),
  );

/**
 * A zip of these files, which are an object or a list of pairs. Unlike a library, it writes whatever it is told to:
 * `lies` may give an entry's `flags`, `method`, `crc`, `size`, `mode`, `offset`, or the `extra` fields in the directory.
 */
export function zipOf(files, { top = "", isStored = false, lies = (_name) => ({}) } = {}) {
  const [entries, directory] = [[], []];
  let position = 0;
  for (const [path, contents] of Array.isArray(files) ? files : Object.entries(files)) {
    const [name, bytes] = [Buffer.from(top + path), Buffer.from(contents)];
    const gzipped = gzipSync(bytes);
    const data = isStored ? bytes : gzipped.subarray(10, -8);
    const truth = { flags: 0x800, method: isStored ? 0 : 8, crc: gzipped.readUInt32LE(gzipped.length - 8) };
    const {
      flags,
      method,
      crc,
      size = bytes.length,
      mode = 0,
      offset = position,
      extra = [],
    } = { ...truth, ...lies(path) };
    const common = packed(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc],
      [4, data.length],
      [4, size],
      [2, name.length],
    );
    entries.push(packed([4, 0x04034b50]), common, packed([2, 0]), name, data);
    directory.push(
      packed([4, 0x02014b50], [2, 0x314]),
      common,
      packed([10, extra.length], [2, mode], [4, offset]),
      name,
      Buffer.from(extra),
    );
    position += 30 + name.length + data.length;
  }
  const [count, listing] = [entries.length / 5, Buffer.concat(directory)];
  const end = packed([8, 0x06054b50], [2, count], [2, count], [4, listing.length], [6, position]);
  return Buffer.concat([...entries, listing, end]);
}
