// prettier-ignore
const enum Byte { Tab = 9, Newline = 10, Return = 13, Space = 32, Quote = 34, Hash = 35, Open = 40, Close = 41, Semicolon = 59, Backslash = 92, Bar = 124 }
const BLANKS = [Byte.Space, Byte.Tab, Byte.Newline, Byte.Return, Byte.Semicolon];

/**
 * Finds where commands end, well-formed or not: after a balanced list, or a stray token. Where z3 departs from the
 * standard, in `\|` and `#| |#`, it follows z3. The checker's lexer refuses both.
 */
export class CommandEnds {
  /** How many bytes the open command has so far, without the white space and comments before it. */
  length = 0;
  private depth = 0;
  /** The byte that began the string, quoted symbol or comment that is open, or 0. */
  private inside = 0;
  private previous = 0;

  /** For z3, only a line feed ends a comment. */
  constructor(private readonly returnEndsComment = true) {}

  /** Takes chunks of any size. It tells of each command that ends in this one. */
  scan(chunk: Uint8Array, found: (end: number, length: number) => void): void {
    let { length, depth, inside, previous } = this;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      const wasInside = inside;
      const isOutside = depth === 0 && inside === 0;
      const isBlank = isOutside && BLANKS.includes(byte);
      if (isOutside && length > 0 && (isBlank || byte === Byte.Open || byte === Byte.Close)) {
        found(at, length);
        length = 0;
      }
      if (length > 0 || (isOutside && !isBlank)) length++;
      if (inside !== 0) inside = this.closes(inside, previous, byte) ? 0 : inside;
      else if (byte === Byte.Open) depth++;
      else if (byte === Byte.Bar) inside = previous === Byte.Hash ? Byte.Hash : Byte.Bar;
      else if (byte === Byte.Quote || byte === Byte.Semicolon) inside = byte;
      else if (byte === Byte.Close && (depth === 0 || --depth === 0)) {
        found(at + 1, length);
        length = 0;
      }
      // A byte is part of one delimiter at most, as in `#|#` and `|#|`.
      previous = inside === wasInside ? byte : 0;
    }
    Object.assign(this, { length, depth, inside, previous });
  }

  private closes(inside: number, previous: number, byte: number): boolean {
    if (inside === Byte.Semicolon)
      return byte === Byte.Newline || (byte === Byte.Return && this.returnEndsComment);
    if (inside === Byte.Hash) return byte === Byte.Hash && previous === Byte.Bar;
    return byte === inside && !(byte === Byte.Bar && previous === Byte.Backslash);
  }
}
