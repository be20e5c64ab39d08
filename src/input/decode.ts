// Turns a file as it was saved (gzipped, in UTF-16, with a byte-order mark) into the bytes that the checker reads.
import type { Source } from "../checker/syntax/lexer.js";
import { InputError } from "./error.js";

/** Takes a file's chunks in order, and then an empty one. What it yields is never empty, and good until its next step. */
export type Decoder = (chunk: Uint8Array) => Iterable<Uint8Array>;

/** Starts on a gzip stream. It is passed in, so that a caller can put off loading it. */
export type Gunzip = (file: string) => Decoder;

const CHUNK = 1 << 16;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const GZIP_MARK = [0x1f, 0x8b];

/** Finds the encoding from the first bytes. Only one layer of gzip is undone. */
export function decoder(file: string, gunzip?: Gunzip, onUtf16?: () => void): Decoder {
  let start: Uint8Array = new Uint8Array(0);
  let chosen: Decoder | undefined;
  return function* (chunk) {
    if (chosen) return yield* chosen(chunk);
    start = concatenate([start, chunk]);
    const begins = (mark: number[]): boolean => mark.every((byte, i) => start[i] === byte);
    if (chunk.length > 0 && start.length < (start[0] === UTF8_MARK[0] ? 3 : 2)) return;

    if (gunzip && begins(GZIP_MARK)) chosen = chain(gunzip(file), decoder(file, undefined, onUtf16));
    else if (begins([0xff, 0xfe]) || (start[0] !== 0 && start[1] === 0))
      chosen = utf16(file, "utf-16le", onUtf16);
    else if (begins([0xfe, 0xff]) || (start[0] === 0 && start[1] > 0))
      chosen = utf16(file, "utf-16be", onUtf16);
    else chosen = (bytes) => (bytes.length > 0 ? [bytes] : []);

    const rest = start.subarray(begins(UTF8_MARK) ? UTF8_MARK.length : 0);
    if (rest.length > 0) yield* chosen(rest);
    if (chunk.length === 0) yield* chosen(chunk);
  };
}

/** `source`, decoded as it is read. It asks for more only when it has nothing left to give. */
export function decoded(source: Source, gunzip: Gunzip, expectedSize = CHUNK): Source {
  let isUtf16 = false;
  const pieces = (function* () {
    const decode = decoder(source.name, gunzip, () => (isUtf16 = true));
    const buffer = new Uint8Array(Math.min(CHUNK, expectedSize + 1024));
    for (let length = 1; length > 0;) yield* decode(buffer.subarray(0, (length = source.read(buffer))));
  })();
  const leave = (): void => {
    if (isUtf16) while (!pieces.next().done);
  };
  return { ...sourceFrom(source.name, pieces), leave };
}

/** No piece may be empty. */
export function sourceFrom(name: string, pieces: Iterator<Uint8Array, void>): Source {
  let piece: Uint8Array = new Uint8Array(0);
  return {
    name,
    read(buffer) {
      if (piece.length === 0) piece = pieces.next().value ?? piece;
      const part = piece.subarray(0, buffer.length);
      buffer.set(part);
      piece = piece.subarray(part.length);
      return part.length;
    },
  };
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

function chain(first: Decoder, second: Decoder): Decoder {
  return function* (chunk) {
    for (const piece of first(chunk)) yield* second(piece);
    if (chunk.length === 0) yield* second(chunk);
  };
}

/** Strict, because replacement characters would make two different names one. */
function utf16(file: string, encoding: string, onUtf16?: () => void): Decoder {
  onUtf16?.();
  let raw = "";
  const bytewise = new TextDecoder("latin1");
  const [from, to] = [new TextDecoder(encoding, { fatal: true }), new TextEncoder()];
  return (chunk) => {
    raw = raw.slice(-9) + bytewise.decode(chunk);
    if (/check-sat|\((assert|declare|exit)/.test(raw))
      throw new InputError(
        file,
        "the file starts as UTF-16, but also holds commands in ASCII, which solvers would read",
      );
    try {
      const text = from.decode(chunk, { stream: chunk.length > 0 });
      return text === "" ? [] : [to.encode(text)];
    } catch {
      throw new InputError(file, "the file starts as UTF-16, but is damaged or cut off");
    }
  };
}
