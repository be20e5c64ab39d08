import { textOf } from "../checker/syntax/names.js";
import { InputError } from "./error.js";
import type { Opened } from "./pair.js";

/** All the lines of a file, with a byte to a character. It is then closed. */
export function linesOf(file: Opened, longest = Infinity): string[] {
  const buffer = new Uint8Array(1 << 14);
  let [text, unended] = ["", 0];
  try {
    for (let length; (length = file.read(buffer)) > 0;) {
      const piece = textOf(buffer, 0, length);
      text += piece;
      unended = /[\r\n]/.test(piece) ? 0 : unended + length;
      if (unended > longest) throw new InputError(file.name, "this is no list of files: a line is too long");
    }
    return text.split(/\r\n?|\n/);
  } finally {
    file.close?.();
  }
}
