/** The text that the checker's bytes, one to a character, stand for: UTF-8 if they are that, or else Latin-1. */
export function fromBytes(bytes: string): string {
  try {
    // oxlint-disable-next-line no-control-regex
    return bytes.replace(/[^\0-\x7f]+/g, (run) => decodeURIComponent(escape(run)));
  } catch {
    return bytes;
  }
}
