import type { Budget } from "../kernel/budget.js";
import { refuse } from "../kernel/refusal.js";
import type { Sort } from "../kernel/sorts.js";
import { Meaning, type Name, type Names } from "../syntax/names.js";

/** A bound name's entry, which is never 0. */
export type Local = number;

// An entry is five words.
const ENTRY = 5;
const NAME = 0;
const SHADOWED = 1;
/** How many binders stand around the place where it was bound. */
const DEPTH = 2;
/** A variable has a sort; the name of a `let` or a hypothesis has instead the address of its `Bind`. */
const SORT = 3;
const ADDRESS = 4;

export const FIRST_LOCAL: Local = ENTRY;

/** The stack of names that are bound within a term. */
export class Locals {
  /** The entry that will be added next. */
  top = FIRST_LOCAL;
  /** How many variables are in scope. */
  depth = 0;
  private entries: Int32Array;

  constructor(
    private readonly names: Names,
    private readonly budget: Budget,
  ) {
    this.entries = budget.words(64 * ENTRY);
  }

  /** The name is not in scope until `reveal`: that is what makes `let` parallel. */
  add(name: Name, sort: Sort, address: number): void {
    if (this.top + ENTRY > this.entries.length)
      this.entries = this.budget.grown(this.entries, this.top + ENTRY);
    const { entries, top } = this;
    entries[top + NAME] = name;
    entries[top + SHADOWED] = this.names.get(name, Meaning.Bound);
    entries[top + DEPTH] = sort === 0 ? this.depth : ++this.depth;
    entries[top + SORT] = sort;
    entries[top + ADDRESS] = address;
    this.top += ENTRY;
  }

  reveal(first: Local): void {
    const { entries, names } = this;
    for (let local = first; local < this.top; local += ENTRY) {
      const name = entries[local + NAME];
      if (names.get(name, Meaning.Bound) >= first && entries[local + SORT] === 0) {
        refuse(`${names.text(name)} is bound twice`);
      }
      names.set(name, Meaning.Bound, local);
    }
  }

  /** Removes the last entry, and returns its sort. */
  pop(): Sort {
    const { entries } = this;
    const top = (this.top -= ENTRY);
    this.names.set(entries[top + NAME], Meaning.Bound, entries[top + SHADOWED]);
    if (entries[top + SORT] !== 0) this.depth--;
    return entries[top + SORT];
  }

  popTo(first: Local): void {
    while (this.top > first) this.pop();
  }

  clear(): void {
    this.popTo(FIRST_LOCAL);
  }

  sort(local: Local): Sort {
    return this.entries[local + SORT];
  }

  address(local: Local): number {
    return this.entries[local + ADDRESS];
  }

  /** How many binders have been entered since: a variable's de Bruijn index, or a `let` value's shift. */
  distance(local: Local): number {
    return this.depth - this.entries[local + DEPTH];
  }
}
