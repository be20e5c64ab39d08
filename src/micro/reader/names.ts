// Every token is a name: a kind and some bytes, interned. A name holds what it means.
import { charge } from "../store/budget";
import { Head, NO_HEAD } from "../store/heads";
import { allocate, allocateZeros, Frame, release } from "../store/memory";
import { mark, Node, NONE } from "../store/nodes";
import { Table } from "../store/table";

/** `Escaped` is `@name`. Sorts and indexed symbols have names of their own kinds. `Other` can only be skipped. */
// prettier-ignore
export const enum Kind { Symbol, Escaped, Sort, Indexed, Keyword, Numeral, Decimal, Bits, String, Other }

/** The bytes follow the fields. */
@unmanaged
export class Name {
  chain: Name;
  hash: u32;
  length: i32;
  /** Its meanings, in the order of lookup: bound in a term, named by a proof, declared, built in or from the rules. */
  local: Local;
  value: Node;
  declared: Head;
  builtIn: Head;
  kind: i8;
  /** The kinds of file that can see `builtIn`. */
  readers: i8;
  /** It has a part in the syntax, and can be given no meaning. */
  isReserved: bool;

  @inline get text(): usize {
    return changetype<usize>(this) + offsetof<Name>();
  }

  @inline get bytes(): u32 {
    return offsetof<Name>() + this.length;
  }

  byte(index: i32): i32 {
    return index < this.length ? i32(load<u8>(this.text + index)) : 0;
  }

  /** If the name goes on at `from` with one of the words, where the first such word ends. Otherwise `from`. */
  after(from: i32, words: string): i32 {
    for (let start = 0; start < words.length; start = wordEnd(words, start) + 1) {
      let same = 0;
      while (this.byte(from + same) === words.charCodeAt(start + same)) same++;
      if (start + same === wordEnd(words, start)) return from + same;
    }
    return from;
  }

  /** Whether it is one of the words, none of which starts another. */
  is(words: string): bool {
    return this.length > 0 && this.after(0, words) === this.length;
  }

  @inline survives(): bool {
    mark(this.value);
    return this.isReserved || this.value !== NONE || this.declared !== NO_HEAD || this.builtIn !== NO_HEAD;
  }
}

/** A name that a binder, a `let` or a rule binds. */
@unmanaged
export class Local extends Frame {
  name: Name;
  hidden: Local;
  /** What it stands for under `depth` binders. */
  value: Node;
  depth: i32;
}

// oxlint-disable-next-line no-loss-of-precision
const GOLDEN: u64 = 0x9e3779b97f4a7c15;
export const NO_NAME = changetype<Name>(0);
const table = Table.create<Name>();

export const OPEN = reserve("(", Kind.Other);
export const CLOSE = reserve(")", Kind.Other);
export const END = reserve("end", Kind.Other);
export const LET = reserve("let");
export const LAMBDA = reserve("lambda");
reserve("forall exists ! _ as par match root-obj");

function reserve(words: string, kind: Kind = Kind.Symbol): Name {
  for (let start = 0; start < words.length; start = wordEnd(words, start) + 1)
    spelled(kind, words, start).isReserved = true;
  return spelled(kind, words);
}

/** Where the word that starts at `start` ends, in a list of words with spaces between them. */
export function wordEnd(words: string, start: i32): i32 {
  while (start < words.length && words.charCodeAt(start) !== 0x20) start++;
  return start;
}

/** The word at `start`, and then the bytes of `rest`. */
export function spelled(kind: Kind, words: string, start: i32 = 0, rest: Name = NO_NAME): Name {
  const length = wordEnd(words, start) - start;
  const text = allocate(length + rest.length);
  for (let i = 0; i < length; i++) store<u8>(text + i, words.charCodeAt(start + i));
  memory.copy(text + length, rest.text, rest.length);
  const name = nameOf(kind, text, length + rest.length);
  release(text, length + rest.length);
  return name;
}

/** The same bytes, without an escape, as a name of another kind. */
export function asKind(kind: Kind, name: Name): Name {
  const escape = i32(name.kind === Kind.Escaped);
  return nameOf(kind, name.text + escape, name.length - escape);
}

/** Up to eight bytes of a text as one number. */
function chunk(text: usize, from: i32, length: i32): u64 {
  return load<u64>(text + from) << (8 * max(0, from + 8 - length));
}

export function nameOf(kind: Kind, text: usize, length: i32): Name {
  let wide = u64(kind);
  for (let i = 0; i < length; i += 8) wide = (rotl(wide, 29) ^ chunk(text, i, length)) * GOLDEN;
  const hash = u32(((wide ^ (wide >> 32)) * GOLDEN) >> 32);
  for (let name = table.first(hash); name !== NO_NAME; name = name.chain) {
    let same = name.hash === hash && name.length === length && name.kind === kind ? 0 : -1;
    while (u32(same) < u32(length) && chunk(name.text, same, length) === chunk(text, same, length)) same += 8;
    if (same >= length) return name;
    charge(4 + same);
  }
  const name = changetype<Name>(allocateZeros(offsetof<Name>() + length));
  for (let i = 0; i < length; i++) store<u8>(name.text + i, load<u8>(text + i));
  name.hash = hash;
  name.length = length;
  name.kind = i8(kind);
  table.entries.push(name);
  table.share(name, hash);
  return name;
}

/** Only between commands: frees the names that mean nothing, marks the values of the others, and counts those. */
export function collectNames(): i32 {
  table.sweep(0);
  return table.entries.length;
}
