import { mix } from "../../checker/kernel/nodes.js";
import type { Undoable } from "../backtrack/trail.js";
import { grown } from "../sat/buffers.js";

export const ABSENT = -1;

// An entry is these words of `data`, followed by the tuple's items.
const NEXT = 0;
const HASH = 1;
const TAG = 2;
const VALUE = 3;
const HEADER = 4;

/** A map from tagged tuples of integers to integers, which can forget its newest entries. The tag fixes the length. */
export class TupleTable implements Undoable {
  /** Chains run from the newest entry to the oldest, so the newest of all heads its chain. */
  private buckets = new Int32Array(256).fill(ABSENT);
  private data = new Int32Array(1024);
  private readonly starts: number[] = [];
  private end = 0;

  get size(): number {
    return this.starts.length;
  }

  get(tag: number, items: readonly number[]): number {
    const { data, buckets } = this;
    const hash = hashOf(tag, items);
    for (let at = buckets[hash & (buckets.length - 1)]; at !== ABSENT; at = data[at + NEXT]) {
      if (data[at + HASH] !== hash || data[at + TAG] !== tag) continue;
      let same = 0;
      while (same < items.length && data[at + HEADER + same] === items[same]) same++;
      if (same === items.length) return data[at + VALUE];
    }
    return ABSENT;
  }

  /** The tuple must be absent. */
  set(tag: number, items: readonly number[], value: number): void {
    const at = this.end;
    this.end += HEADER + items.length;
    if (this.end > this.data.length) this.data = grown(this.data, this.end);
    const { data } = this;
    data[at + HASH] = hashOf(tag, items);
    data[at + TAG] = tag;
    data[at + VALUE] = value;
    for (let i = 0; i < items.length; i++) data[at + HEADER + i] = items[i];
    this.link(at);
    if (this.starts.push(at) <= this.buckets.length) return;
    this.buckets = new Int32Array(4 * this.buckets.length).fill(ABSENT);
    for (const start of this.starts) this.link(start);
  }

  /** Keeps the oldest `size` entries. */
  undo(size: number): void {
    const { data, buckets, starts } = this;
    while (starts.length > size) {
      this.end = starts.pop()!;
      buckets[data[this.end + HASH] & (buckets.length - 1)] = data[this.end + NEXT];
    }
  }

  private link(at: number): void {
    const bucket = this.data[at + HASH] & (this.buckets.length - 1);
    this.data[at + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = at;
  }
}

function hashOf(tag: number, items: readonly number[]): number {
  let hash = mix(0, tag + 1);
  for (let i = 0; i < items.length; i++) hash = mix(hash, items[i]);
  return hash;
}
