import type { Budget } from "./budget.js";

/** Finds entries, which are numbered from 1, by their contents. Open addressing, at most half full. */
export abstract class HashIndex {
  /** One more than the greatest entry. */
  size = 1;
  protected table: Int32Array;

  constructor(
    readonly budget: Budget,
    slots: number,
  ) {
    this.table = budget.words(slots);
  }

  protected abstract hashOf(entry: number): number;

  /** Takes in the next entry, whose contents are in place, at the empty slot where the search for it ended. */
  protected add(slot: number): number {
    this.table[slot] = this.size;
    if (2 * ++this.size > this.table.length) {
      this.budget.claim(4 * this.table.length);
      this.rehash(new Int32Array(2 * this.table.length));
    }
    return this.size - 1;
  }

  protected rehash(empty: Int32Array = this.table.fill(0)): void {
    this.table = empty;
    for (let entry = 1; entry < this.size; entry++) empty[this.probe(entry, 0)] = entry;
  }

  /** The first slot on the probe sequence of `entry` that holds `content`. */
  protected probe(entry: number, content: number): number {
    let slot = this.hashOf(entry);
    while (this.table[(slot &= this.table.length - 1)] !== content) slot++;
    return slot;
  }

  /** Forgets every entry from `floor` up. The newest goes first, so no probe sequence that is left has a gap. */
  truncate(floor: number): void {
    for (; this.size > floor; this.size--) this.table[this.probe(this.size - 1, this.size - 1)] = 0;
  }
}
