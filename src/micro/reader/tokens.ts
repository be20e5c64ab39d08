// The next token, and the small pieces of syntax that all three kinds of file have.
import { appendDigit, integerFrom } from "../kernel/integers";
import { require } from "../store/budget";
import { create, release } from "../store/memory";
import { Node, values } from "../store/nodes";
import { column, digitOf, file, line, scan, setPosition, startFile, wasQuoted } from "./lexer";
import { CLOSE, END, Kind, Name, OPEN } from "./names";

/** A token of a rule file. Those are read ahead, so that rules can be read twice and files can include others. */
@unmanaged
export class Token {
  next: Token;
  name: Name;
  file: i32;
  line: i32;
  column: i32;
  isQuoted: bool;
}

export abstract class Ahead {
  /** While there is one, it comes before all input. */
  static token: Token = changetype<Token>(0);
  /** The tokens are going to be read again, and are not freed. */
  static isKept: bool = false;
}

export function next(): Name {
  return Ahead.token ? nextAhead(Ahead.token, Ahead.token.name) : scan();
}

function nextAhead(token: Token, name: Name): Name {
  Ahead.token = token.next;
  setPosition(token.file, token.line, token.column, token.isQuoted);
  if (!Ahead.isKept) release(changetype<usize>(token), offsetof<Token>());
  return name;
}

/** Puts a whole rule file, up to its `END`, before the tokens that are ahead. */
export function readAhead(number: i32): void {
  const rest = Ahead.token;
  startFile(number);
  let token = (Ahead.token = create<Token>());
  for (; ; token = token.next = create<Token>()) {
    token.name = scan();
    token.isQuoted = wasQuoted;
    token.file = file;
    token.line = line;
    token.column = column();
    if (token.name === END) break;
  }
  token.next = rest;
}

export function open(): void {
  require(next() === OPEN);
}

export function close(): void {
  require(next() === CLOSE);
}

/** In a list of lists: true after the `(` of another item, and false after the list's `)`. */
export function opensItem(): bool {
  const token = next();
  require(token === OPEN || token === CLOSE);
  return token === OPEN;
}

/** Reads the `(` and the name of a command, or gives `END`. */
export function nextCommand(): Name {
  const token = next();
  if (token === END) return END;
  require(token === OPEN);
  const name = next();
  require(name.kind === Kind.Symbol && !wasQuoted);
  return name;
}

/** `token`, which must be a name that can be given a meaning. */
export function symbol(token: Name): Name {
  require(token.kind === Kind.Symbol && !token.isReserved);
  return token;
}

/** The value of a numeral of nine digits at most. */
export function count(token: Name): i32 {
  require(token.kind === Kind.Numeral && token.length <= 9);
  let value = 0;
  for (let i = 0; i < token.length; i++) value = 10 * value + digitOf(token.byte(i));
  return value;
}

/** The integer that the digits spell from `from` on. A decimal point is passed over. */
export function integerIn(token: Name, from: i32, base: i32): Node {
  const start = values.length;
  for (let i = from; i < token.length; i++) {
    const digit = digitOf(token.byte(i));
    if (digit < base) appendDigit(start, base, digit);
    else require(token.kind === Kind.Decimal);
  }
  return integerFrom(start);
}

/** Skips the value of an attribute, if `token` starts one, and returns the token after it. */
export function skipValue(token: Name): Name {
  if (token === CLOSE || token.kind === Kind.Keyword) return token;
  let depth = 0;
  do {
    // A solver would define that name.
    require(token !== END && !token.is(":named"));
    depth += token === OPEN ? 1 : token === CLOSE ? -1 : 0;
    token = next();
  } while (depth > 0);
  return token;
}
