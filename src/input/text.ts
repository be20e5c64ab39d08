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
