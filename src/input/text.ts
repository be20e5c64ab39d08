/** The text that the checker's bytes, one to a character, stand for: UTF-8 if they are that, or else Latin-1. */
export function fromBytes(bytes: string): string {
  try {
    // oxlint-disable-next-line no-control-regex
    return bytes.replace(/[^\0-\x7f]+/g, (run) => decodeURIComponent(escape(run)));
  } catch {
    return bytes;
  }
}

/** The UTF-8 bytes of `text`, one to a character. */
export const toBytes = (text: string): string =>
  Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");

/** Control characters, and those that reorder or break a line. */
// oxlint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** One UTF-16 code unit, as JSON can write it. */
export const unicodeEscape = (unit: string): string =>
  `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

export const escapeUnprintable = (text: string): string => text.replace(UNPRINTABLE, unicodeEscape);
