import type { Budget } from "./budget.js";
import { mix, SEED, type Term } from "./nodes.js";

// An entry is five words: the epoch that wrote it, three of key, and the result.
const WIDTH = 5;
/** Past so many, an entry and its term miss the processor's cache, and take several times as long. */
const CACHED_ENTRIES = 1 << 15;
const MISS_WORK = 40;

/** A map from a term and two numbers to a term, which is cleared in constant time. */
export class Memo {
  private entries: Int32Array;
  private mask = 63;
  private count = 0;
  private epoch = 1;

  constructor(private readonly budget: Budget) {
    this.entries = budget.words(WIDTH * (this.mask + 1));
  }

  clear(): void {
    this.count = 0;
    if (++this.epoch < 2 ** 30) return;
    this.entries.fill(0);
    this.epoch = 1;
  }

  /** 0 if there is no entry. */
  get(term: Term, a: number, b: number): Term {
    const at = this.find(term, a, b);
    return this.entries[at] === this.epoch ? this.entries[at + 4] : 0;
  }

  set(term: Term, a: number, b: number, result: Term): void {
    if (2 * ++this.count > this.mask) this.grow();
    if (this.count > CACHED_ENTRIES) this.budget.charge(MISS_WORK);
    this.put(term, a, b, result);
  }

  private put(term: Term, a: number, b: number, result: Term): void {
    const at = this.find(term, a, b);
    const { entries } = this;
    entries[at] = this.epoch;
    entries[at + 1] = term;
    entries[at + 2] = a;
    entries[at + 3] = b;
    entries[at + 4] = result;
  }

  private find(term: Term, a: number, b: number): number {
    const { entries, mask, epoch } = this;
    for (let slot = mix(mix(SEED ^ (a << 16), b), term) & mask; ; slot = (slot + 1) & mask) {
      const at = WIDTH * slot;
      if (entries[at] !== epoch) return at;
      if (entries[at + 1] === term && entries[at + 2] === a && entries[at + 3] === b) return at;
    }
  }

  private grow(): void {
    const old = this.entries;
    this.budget.claim(4 * old.length);
    this.entries = new Int32Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    for (let at = 0; at < old.length; at += WIDTH) {
      if (old[at] === this.epoch) this.put(old[at + 1], old[at + 2], old[at + 3], old[at + 4]);
    }
  }
}
