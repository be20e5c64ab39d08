// Every token is a name: a kind and some bytes, interned. A name holds what it means.
import { charge } from "../store/budget";
import { Head, NO_HEAD } from "../store/heads";
import { allocate, create, release } from "../store/memory";
import { mark, Node, NONE } from "../store/nodes";
import { mix, Table } from "../store/table";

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
  readers: u8;
  /** It has a part in the syntax, and is never freed. */
  isWord: bool;
  /** It cannot be given a meaning. */
  isReserved: bool;

  @inline get text(): usize {
    return changetype<usize>(this) + offsetof<Name>();
  }

  @inline byte(index: i32): i32 {
    return index < this.length ? i32(load<u8>(this.text + index)) : 0;
  }

  @inline get bytes(): u32 {
    return offsetof<Name>() + this.length;
  }

  @inline survives(): bool {
    mark(this.value);
    return this.isWord || this.value !== NONE || this.declared !== NO_HEAD || this.builtIn !== NO_HEAD;
  }
}

/** A name that a binder, a `let` or a rule binds. */
@unmanaged
export class Local {
  name: Name;
  hidden: Local;
  /** What it stands for under `depth` binders. */
  value: Node;
  depth: i32;
  /** Its place in the stack of locals. */
  index: i32;
}

export const NO_NAME = changetype<Name>(0);

const table = create<Table<Name>>();
table.grow();

export function nameOf(kind: Kind, text: usize, length: i32): Name {
  let hash: u32 = kind;
  for (let i = 0; i < length; i++) hash = mix(hash, load<u8>(text + i));
  return hashedName(kind, text, length, hash);
}

/** For the lexer, which hashes as it reads. */
export function hashedName(kind: Kind, text: usize, length: i32, hash: u32): Name {
  for (let name = table.first(hash); name !== NO_NAME; name = name.chain) {
    if (name.hash === hash && name.length === length && name.kind === kind) {
      let same = 0;
      while (same < length && load<u8>(name.text + same) === load<u8>(text + same)) same++;
      if (same === length) return name;
      charge(same);
    }
    charge(4);
  }
  const name = changetype<Name>(allocate(offsetof<Name>() + length));
  memory.fill(changetype<usize>(name), 0, offsetof<Name>());
  for (let i = 0; i < length; i++) store<u8>(name.text + i, load<u8>(text + i));
  name.hash = hash;
  name.length = length;
  name.kind = i8(kind);
  table.add(name, hash);
  return name;
}

/** The same bytes as a name of another kind. */
export function asKind(kind: Kind, name: Name): Name {
  return nameOf(kind, name.text, name.length);
}

/** The name that is `prefix` from `start` to `end`, and then the bytes of `rest`. */
export function spelled(kind: Kind, prefix: string, start: i32, end: i32, rest: Name = NO_NAME): Name {
  const length = end - start + rest.length;
  const text = allocate(length);
  for (let i = start; i < end; i++) store<u8>(text + i - start, prefix.charCodeAt(i));
  memory.copy(text + end - start, rest.text, rest.length);
  const name = nameOf(kind, text, length);
  release(text, length);
  return name;
}

export function word(text: string, kind: Kind = Kind.Symbol): Name {
  const name = spelled(kind, text, 0, text.length);
  name.isWord = true;
  return name;
}

/** Where the word that starts at `start` ends, in a list of words with spaces between them. */
export function wordEnd(words: string, start: i32): i32 {
  while (start < words.length && words.charCodeAt(start) !== 0x20) start++;
  return start;
}

/** Only between commands: frees the names that mean nothing, and marks the nodes that the others stand for. */
export function collectNames(): void {
  table.sweep();
}
