import type { Budget } from "../kernel/budget.js";
import { HashIndex } from "../kernel/hash-index.js";
import { mix, SEED } from "../kernel/nodes.js";

/** A byte string, interned. */
export type Name = number & { readonly brand?: "name" };

/** Names with a part in the syntax. They are interned first, in this order. */
// prettier-ignore
export const enum Word { Let = 1, Forall, Exists, Bang, Underscore, As, Lambda, Match, Par, Query, Initial, Drop }
const WORDS = "let forall exists ! _ as lambda match par query initial drop".split(" ");

/** What a name stands for, in the order of lookup; 0 for nothing. */
export const enum Meaning {
  /** The innermost binder of that name, for the term reader. */
  Bound = 3,
  /** The value of a proof's `let`. */
  Named,
  /** A query or Skolem symbol. */
  Declared,
  /** A theory or rule symbol. */
  BuiltIn,
}

// A name's record is eight words: where its bytes start, their count, their hash, and its meanings.
const RECORD = 8;
const START = 0;
const LENGTH = 1;
const HASH = 2;

const SCRATCH = new Uint8Array(256);

/** One character to a byte. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  const middle = (start + end) >>> 1;
  if (end - start > 4096) return [textOf(bytes, start, middle), textOf(bytes, middle, end)].join("");
  // A longer string that is built up by characters takes thirty times its size.
  if (end - start > 12) return Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, end));
  let text = "";
  for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

export class Names extends HashIndex {
  private records: Int32Array;
  private bytes: Uint8Array = new Uint8Array(0);
  private used = 0;

  constructor(budget: Budget) {
    super(budget, 1024);
    this.records = budget.words(512 * RECORD);
    this.bytes = budget.grown(this.bytes, 4096);
    for (const word of WORDS) this.of(word);
  }

  get(name: Name, meaning: Meaning): number {
    return this.records[RECORD * name + meaning];
  }

  set(name: Name, meaning: Meaning, value: number): void {
    this.records[RECORD * name + meaning] = value;
  }

  isValue(name: Name): boolean {
    const { records } = this;
    return (records[RECORD * name + Meaning.Bound] | records[RECORD * name + Meaning.Named]) !== 0;
  }

  /** Whether something hides the name's built-in meaning. */
  isTaken(name: Name): boolean {
    return this.isValue(name) || this.get(name, Meaning.Declared) !== 0;
  }

  text(name: Name): string {
    const start = this.records[RECORD * name + START];
    return this.budget.key(textOf(this.bytes, start, start + this.records[RECORD * name + LENGTH]));
  }

  of(text: string): Name {
    const bytes = text.length > SCRATCH.length ? new Uint8Array(text.length) : SCRATCH;
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return this.ofBytes(bytes, 0, text.length);
  }

  ofBytes(source: Uint8Array, start: number, end: number): Name {
    let hash = SEED;
    for (let i = start; i < end; i++) hash = mix(hash, source[i]);
    return this.intern(source, start, end - start, hash);
  }

  intern(source: Uint8Array, start: number, length: number, hash: number): Name {
    const { table, records, bytes } = this;
    const mask = table.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const name = table[slot];
      if (name === 0) return this.append(slot, source, start, length, hash);
      if (records[RECORD * name + HASH] !== hash || records[RECORD * name + LENGTH] !== length) continue;
      const stored = records[RECORD * name + START];
      let same = 0;
      while (same < length && bytes[stored + same] === source[start + same]) same++;
      if (same === length) return name;
    }
  }

  /** What a sweep could free grows with this, in words. */
  get load(): number {
    return RECORD * this.size + (this.used >> 2);
  }

  /** Between commands: forgets the names from `floor` up, none of them built in, that are not taken. Renumbers the rest. */
  sweep(floor: Name): void {
    const { records, bytes, size } = this;
    if (floor === size) return;
    this.used = records[RECORD * floor + START];
    this.size = floor;
    for (let name = floor; name < size; name++) {
      if (!this.isTaken(name)) continue;
      const at = RECORD * name;
      const start = records[at + START];
      bytes.copyWithin(this.used, start, start + records[at + LENGTH]);
      records[at + START] = this.used;
      this.used += records[at + LENGTH];
      records.copyWithin(RECORD * this.size++, at, at + RECORD);
    }
    records.fill(0, RECORD * this.size, RECORD * size);
    this.rehash();
  }

  override truncate(floor: Name): void {
    const { records, size } = this;
    if (floor >= size) return;
    super.truncate(floor);
    this.used = records[RECORD * floor + START];
    records.fill(0, RECORD * floor, RECORD * size);
  }

  private append(slot: number, source: Uint8Array, start: number, length: number, hash: number): Name {
    const { budget } = this;
    const at = RECORD * this.size;
    if (at + RECORD > this.records.length) this.records = budget.grown(this.records, at + RECORD);
    if (this.used + length > this.bytes.length) this.bytes = budget.grown(this.bytes, this.used + length);
    const { records, bytes } = this;
    records[at + START] = this.used;
    records[at + LENGTH] = length;
    records[at + HASH] = hash;
    for (let i = 0; i < length; i++) bytes[this.used++] = source[start + i];
    return this.add(slot);
  }

  protected hashOf(name: Name): number {
    return this.records[RECORD * name + HASH];
  }
}
