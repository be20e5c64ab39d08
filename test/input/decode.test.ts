import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decoded } from "../../src/input/decode.js";
import { gunzipWith } from "../../src/input/gunzip.js";
import { ChunkQueue } from "../../src/input/queue.js";
import { seeded } from "../support/random.js";

const gunzip = gunzipWith(() => createRequire(import.meta.url)("pako"));

function decode(bytes, size) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const source = decoded(new ChunkQueue("file", chunks), gunzip);
  const pieces = [];
  for (let buffer, length; (length = source.read((buffer = Buffer.alloc(1000))));)
    pieces.push(buffer.subarray(0, length));
  return Buffer.concat(pieces).toString();
}

const TEXT = "(assert |é𝔘|) ; ü\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each([1, 2, 3, 4096])("in chunks of %i bytes", (size) => {
  test.each(
    Object.entries({
      plain: Buffer.from(TEXT),
      "a byte-order mark": Buffer.from(`\ufeff${TEXT}`),
      "UTF-16": utf16(`\ufeff${TEXT}`),
      "big-endian UTF-16": utf16(`\ufeff${TEXT}`).swap16(),
      "UTF-16 with no mark": utf16(TEXT),
      "big-endian UTF-16 with no mark": utf16(TEXT).swap16(),
      gzip: gzipSync(TEXT),
      "gzipped UTF-16": gzipSync(utf16(`\ufeff${TEXT}`)),
      "several gzip members": Buffer.concat([
        gzipSync(TEXT.slice(0, 5)),
        gzipSync(""),
        gzipSync(TEXT.slice(5)),
      ]),
      "gzip with padding": Buffer.concat([gzipSync(TEXT), Buffer.alloc(9)]),
    }),
  )("%s gives the clean text", (_, bytes) => expect(decode(bytes, size)).toBe(TEXT));

  test.each(["", "a", "\ufeff"])("a file of only %j", (text) => {
    expect(decode(Buffer.from(text), size)).toBe(text.replace("\ufeff", ""));
  });
});

test("a long gzip stream comes out whole", () => {
  const random = seeded(1);
  const text = Array.from({ length: 50_000 }, () => random.below(1000)).join(" ") + "x".repeat(1 << 21);
  expect(decode(gzipSync(text), 50_000) === text).toBe(true);
});

test("gzip that is cut off, altered or followed by junk is refused", () => {
  const whole = gzipSync(TEXT);
  for (let length = 2; length < whole.length; length++)
    expect(() => decode(whole.subarray(0, length), 7)).toThrow("cut off");
  const altered = Buffer.from(whole);
  altered[whole.length - 6] ^= 1;
  expect(() => decode(altered, 7)).toThrow("damaged");
  expect(() => decode(Buffer.concat([whole, Buffer.from("junk")]), 7)).toThrow("damaged");
});

test("damaged UTF-16 is refused, so that two names cannot become one", () => {
  expect(() => decode(utf16("\ufeff|\ud800|"), 3)).toThrow("UTF-16");
  expect(() => decode(utf16("\ufeff(a)").subarray(0, -1), 3)).toThrow("UTF-16");
});
