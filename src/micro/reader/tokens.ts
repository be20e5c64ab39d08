// The small pieces of syntax that all three kinds of file have.
import { appendDigit, integerFrom } from "../kernel/integers";
import { require } from "../store/budget";
import { Node, values } from "../store/nodes";
import { digitOf, next, wasQuoted } from "./lexer";
import { CLOSE, END, Kind, Name, OPEN } from "./names";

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
