import type { Budget } from "../kernel/budget.js";
import { mix, SEED } from "../kernel/nodes.js";
import { type Excerpt, type Facts, type Place, Refusal, refuse } from "../kernel/refusal.js";
import { type Name, type Names, textOf, Word } from "./names.js";

export interface Source {
  /** The file's name, for messages. */
  readonly name: string;
  /** Fills the start of `buffer`, and returns how many bytes it wrote: 0 only at the end. */
  read(buffer: Uint8Array): number;
  /** Called when the rest is not wanted. It may still throw, if the rest puts in doubt what was read. */
  leave?(): void;
}

export function sourceOf(name: string, bytes: Uint8Array): Source {
  let rest = bytes;
  return {
    name,
    read(buffer) {
      const chunk = rest.subarray(0, buffer.length);
      buffer.set(chunk);
      rest = rest.subarray(chunk.length);
      return chunk.length;
    },
  };
}

// prettier-ignore
export const enum Token { End, Open, Close, Symbol, Keyword, Numeral, Decimal, Bits, String }

// prettier-ignore
const enum Byte {
  Tab = 9, Newline = 10, Return = 13, Space = 32, Quote = 34, Hash = 35, Open = 40, Close = 41,
  Minus = 45, Zero = 48, Nine = 57, Colon = 58, Semicolon = 59, At = 64, Backslash = 92, Bar = 124,
}

const IN_SYMBOL = new Uint8Array(256).map(
  (_, byte) => +/[\w~!@$%^&*+=<>.?/-]/.test(String.fromCharCode(byte)),
);
const CHUNK = 1 << 16;
/** How much of its first and last line goes with a command's excerpt. */
const MARGIN = 200;
/** No more than this earns work, so that blanks, comments and long literals buy none. */
const BYTES_PER_TOKEN = 16;

/**
 * SMT-LIB's tokens, read on demand. The buffer holds all of the current command, and a zero after its last
 * byte, so that the inner loops need no other test for the end. It never waits for input past a `)`.
 */
export class Lexer {
  token = Token.End;
  /** Of a symbol. */
  name: Name = 0;
  quoted = false;
  /** How many have been started. */
  commands = 0;

  private buffer: Uint8Array = new Uint8Array(0);
  private end = 0;
  private position = 0;
  private start = 0;
  private command = 0;
  /** The line and column of `buffer[counted]`. They are brought up to date only when needed. */
  private counted = 0;
  private line = 1;
  private column = 1;
  /** Whether a token has followed a comment that only a carriage return ended. */
  private reliesOnReturns = false;
  /** The tokens since the last read, and how many more bytes may earn work. */
  private tokens = 0;
  private credit = CHUNK;

  constructor(
    private readonly source: Source,
    private readonly names: Names,
    private readonly budget: Budget,
    /** Solvers read a query too, so it must not say anything that they take in another way. */
    private readonly isQuery = false,
  ) {
    this.buffer = budget.grown(this.buffer, 4096);
  }

  /** Reads the `(` and the name of the next command. False at the end of the input. */
  nextCommand(): boolean {
    if (this.position > CHUNK && 2 * this.position > this.end) {
      const dropped = this.position - MARGIN;
      this.countTo(dropped);
      this.buffer.copyWithin(0, dropped, this.end + 1);
      this.end -= dropped;
      this.position -= dropped;
      this.counted = 0;
    }
    this.budget.startCommand();
    this.command = -1;
    const token = this.next();
    this.command = this.start;
    if (token === Token.End) return false;
    this.commands++;
    this.onOpen();
    if (this.next() !== Token.Symbol || this.quoted) this.unexpected("a command");
    return true;
  }

  next(): Token {
    let { buffer, position } = this;
    let byte = buffer[position];
    this.tokens++;
    while (byte === Byte.Space || byte === Byte.Newline || byte === Byte.Tab) byte = buffer[++position];
    this.start = position;
    if (byte === Byte.Open || byte === Byte.Close) {
      this.position = position + 1;
      return (this.token = byte === Byte.Open ? Token.Open : Token.Close);
    }
    if (IN_SYMBOL[byte] === 1 && (byte < Byte.Zero || byte > Byte.Nine)) {
      let hash = SEED;
      do hash = mix(hash, byte);
      while (IN_SYMBOL[(byte = buffer[++position])] === 1);
      if (position < this.end) {
        this.name = this.names.intern(buffer, this.start, position - this.start, hash);
        this.quoted = false;
        this.position = position;
        return (this.token = Token.Symbol);
      }
    }
    this.position = this.start;
    return (this.token = this.anyToken());
  }

  /** The general case of `next`: every token, even across the end of what has been read. */
  private anyToken(): Token {
    const byte = this.skipBlanks();
    this.start = this.position;
    if (byte < 0) return Token.End;
    this.position++;
    if (byte === Byte.Open) return Token.Open;
    if (byte === Byte.Close) return Token.Close;
    if (byte === Byte.Quote) {
      this.skipPast(Byte.Quote);
      while (this.peek() === Byte.Quote) {
        this.position++;
        this.skipPast(Byte.Quote);
      }
      return Token.String;
    }
    if ((this.quoted = byte === Byte.Bar)) {
      if (this.skipPast(Byte.Bar) && this.isQuery)
        refuse("z3 cuts a name off at a zero byte, and other solvers do not");
      // Some solvers read this as an escaped bar, and so would see another file than we do.
      if (this.buffer[this.position - 2] === Byte.Backslash)
        this.malformed("a quoted symbol cannot end in \\");
      this.name = this.names.ofBytes(this.buffer, this.start + 1, this.position - 1);
      return Token.Symbol;
    }
    if (IN_SYMBOL[byte] === 0 && byte !== Byte.Colon && byte !== Byte.Hash)
      this.malformed("unexpected character");
    for (let next = this.peek(); next >= 0 && IN_SYMBOL[next] === 1; next = this.peek()) this.position++;
    if (IN_SYMBOL[byte] === 1 && (byte < Byte.Zero || byte > Byte.Nine)) {
      this.name = this.names.ofBytes(this.buffer, this.start, this.position);
      return Token.Symbol;
    }
    if (byte === Byte.Colon)
      return this.position > this.start + 1 ? Token.Keyword : this.malformed("empty keyword");
    if (this.smallNumeral() >= 0 || /^\d+$/.test(this.text())) return Token.Numeral;
    if (/^\d+\.\d+$/.test(this.text())) return Token.Decimal;
    return /^#(x[\da-fA-F]+|b[01]+)$/.test(this.text()) ? Token.Bits : this.malformed("malformed number");
  }

  /** Returns the first byte after white space and comments. */
  private skipBlanks(): number {
    for (let inComment = false, afterComment = false; ; this.position++) {
      // A shortcut, since comments are long.
      while (inComment && this.buffer[this.position] >= Byte.Space) this.position++;
      const byte = this.peek();
      if (byte === Byte.Newline) inComment = afterComment = false;
      else if (byte === Byte.Return) inComment = false;
      else if (byte === Byte.Semicolon) inComment = afterComment = true;
      else if (byte < 0) return byte;
      else if (!(inComment || byte === Byte.Space || byte === Byte.Tab)) {
        if (afterComment && this.isQuery && !this.reliesOnReturns) this.checkLineEnds(0);
        return byte;
      }
    }
  }

  /** To solvers only a line feed ends a comment. So a carriage return can do it only in a file that has none. */
  private checkLineEnds(from: number): void {
    this.reliesOnReturns = this.line === 1 && !this.buffer.subarray(from, this.end).includes(Byte.Newline);
    if (this.reliesOnReturns) return;
    this.start = this.position;
    refuse("a comment ends at a lone carriage return, but the file has line feeds: solvers read on to one");
  }

  /** Stops reading. */
  leave(): void {
    while (this.reliesOnReturns && ((this.position = this.end), this.peek() >= 0));
    this.source.leave?.();
  }

  /** Returns whether it has passed a zero byte. */
  private skipPast(delimiter: number): boolean {
    let hasZero = false;
    for (let byte = 0; byte !== delimiter; this.position++) {
      while (this.buffer[this.position] !== delimiter && this.buffer[this.position] !== 0) this.position++;
      byte = this.peek();
      if (byte < 0) this.malformed(`the file ends before the closing ${String.fromCharCode(delimiter)}`);
      hasZero ||= byte === 0;
    }
    return hasZero;
  }

  /** The byte at `position`, or -1 at the end of the input. */
  private peek(): number {
    if (this.position === this.end) {
      if (this.buffer.length - this.end < 1024)
        this.buffer = this.budget.grown(this.buffer, this.end + Math.min(CHUNK, 4 * this.end));
      this.end += this.source.read(this.buffer.subarray(this.end, -1).subarray(0, CHUNK));
      this.buffer[this.end] = 0;
      if (this.position === this.end) return -1;
      this.credit += BYTES_PER_TOKEN * this.tokens;
      const earning = Math.min(this.credit, this.end - this.position);
      this.budget.read(this.end - this.position, earning);
      [this.credit, this.tokens] = [this.credit - earning, 0];
      if (this.reliesOnReturns) this.checkLineEnds(this.position);
    }
    return this.buffer[this.position];
  }

  /** The current token, as written. */
  text(): string {
    return textOf(this.buffer, this.start, this.position);
  }

  /** The command's text from `offset` to the end of the current token. */
  textFrom(offset: number): string {
    return textOf(this.buffer, this.command + offset, this.position);
  }

  /** The token's value if it is a numeral of nine digits at most, or else -1. */
  smallNumeral(): number {
    let value = this.position - this.start > 9 ? -1 : 0;
    for (let i = this.start; i < this.position && value >= 0; i++) {
      const byte = this.buffer[i];
      value = byte < Byte.Zero || byte > Byte.Nine ? -1 : 10 * value + byte - Byte.Zero;
    }
    return value;
  }

  /** Whether the current token starts with a minus sign and a digit. */
  isNegativeNumber(): boolean {
    const { buffer, start } = this;
    return buffer[start] === Byte.Minus && buffer[start + 1] >= Byte.Zero && buffer[start + 1] <= Byte.Nine;
  }

  /** If the current symbol is written `@name`, that name; otherwise 0. */
  escapedName(): Name {
    return this.buffer[this.start] === Byte.At
      ? this.names.ofBytes(this.buffer, this.start + 1, this.position)
      : 0;
  }

  is(word: Word): boolean {
    return this.token === Token.Symbol && this.name === word && !this.quoted;
  }

  /** Moves on only if the next token is this word. */
  accept(word: Word): boolean {
    this.next();
    if (!this.is(word)) this.rewind(this.offset);
    return this.is(word);
  }

  /** The current token, which must be a symbol and no reserved word. */
  symbol(): Name {
    if (this.token !== Token.Symbol || (this.name <= Word.As && !this.quoted)) this.unexpected("a symbol");
    if (this.quoted && this.isQuery && (this.name <= Word.As || this.name === Word.Par))
      refuse(`z3 takes ${this.text()} for the reserved word, and other solvers for a name`);
    return this.name;
  }

  nextSymbol(): Name {
    this.next();
    return this.symbol();
  }

  /** The current token, which must be a numeral that counts something. */
  count(): number {
    if (this.token !== Token.Numeral) this.unexpected("a numeral");
    return this.smallNumeral() >= 0 ? this.smallNumeral() : refuse("this number is too large here");
  }

  open(): void {
    this.next();
    this.onOpen();
  }

  /** The current token must be a `(`. */
  onOpen(): void {
    if (this.token !== Token.Open) this.unexpected('"("');
  }

  close(): void {
    if (this.next() !== Token.Close) this.unexpected('")"');
  }

  /** Reads items up to the `)` of the list that is open. Each call of `item` starts on the item's first token. */
  list<T>(item: () => T): T[] {
    const items: T[] = [];
    while (this.next() !== Token.Close) items.push(item());
    return items;
  }

  /** Reads on until `depth` open lists have been closed. */
  skip(depth: number, visit?: () => void): void {
    while (depth > 0) {
      const token = this.next();
      if (token === Token.End) this.unexpected('")"');
      visit?.();
      depth += token === Token.Open ? 1 : token === Token.Close ? -1 : 0;
    }
  }

  /** Skips the rest of a list that solvers do read, where a `:named` would define a name for them alone. */
  ignore(): void {
    this.skip(1, () => {
      if (this.isQuery && this.token === Token.Keyword && this.text() === ":named")
        refuse(":named is not read here, though it would define a name for a solver");
    });
  }

  /** Where the current token starts in its command. */
  get offset(): number {
    return this.start - this.command;
  }

  /** Makes the token at `offset` in this command the next one. */
  rewind(offset: number): void {
    this.position = this.command + offset;
  }

  /** Makes it the current one. */
  revisit(offset: number): void {
    this.rewind(offset);
    this.next();
  }

  unexpected(wanted: string): never {
    if (this.token === Token.End) this.malformed(`the file ends where ${wanted} should be`);
    this.malformed(`expected ${wanted}`);
  }

  malformed(message: string): never {
    refuse(message, { syntax: true });
  }

  refuseAt(offset: number, message: string, facts: Facts = {}): never {
    refuse(message, { ...facts, place: this.place(offset) });
  }

  /** Runs `read`, and puts any refusal that has no place yet at `offset`, or else at the current token. */
  locating<T>(read: () => T, offset?: number): T {
    try {
      return read();
    } catch (error) {
      if (this.command < 0) this.command = this.start;
      if (error instanceof Refusal) error.facts.place ??= this.place(offset ?? this.offset);
      throw error;
    }
  }

  place(offset: number): Place {
    return { excerpt: this.excerpt(), offset };
  }

  excerpt(): Excerpt {
    this.countTo(this.command - MARGIN);
    const text = this.buffer.slice(this.counted, Math.min(this.end, this.position + MARGIN));
    const { source, line, column } = this;
    return { file: source.name, text, line, column, command: this.command - this.counted };
  }

  private countTo(target: number): void {
    if (target <= this.counted) return;
    const passed = this.buffer.subarray(this.counted, target);
    this.column += passed.length;
    for (let at = passed.indexOf(Byte.Newline); at >= 0; at = passed.indexOf(Byte.Newline, at + 1)) {
      this.line++;
      this.column = passed.length - at;
    }
    this.counted = target;
  }
}
