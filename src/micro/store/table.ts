// The hash table of nodes, and that of names.
import { charge } from "./budget";
import { allocateZeros, release } from "./memory";

export function mix(hash: u32, word: u32): u32 {
  return (rotl(hash, 5) ^ word) * 0x9e3779b1;
}

/**
 * Chains its entries through their field `chain`. An entry also has a `hash`, a size in `bytes`, and a method
 * `survives`. Whoever walks a chain pays for each link, so entries that are made to collide only reach a limit.
 */
@unmanaged
export class Table<T> {
  private buckets: usize;
  private bits: u32;
  private count: u32;

  @inline get size(): u32 {
    return this.bits === 0 ? 0 : 1 << this.bits;
  }

  @inline first(hash: u32): T {
    return load<T>(this.bucket(hash));
  }

  @inline chainAt(index: u32): T {
    return load<T>(this.buckets + 4 * index);
  }

  @inline add(entry: T, hash: u32): void {
    this.link(entry, hash);
    if (++this.count > this.size) this.grow();
  }

  /** Frees the entries that do not survive. */
  sweep(): void {
    charge(this.size);
    for (let bucket = this.buckets, end = bucket + 4 * this.size; bucket < end; bucket += 4) {
      for (let link = bucket, entry = load<T>(link); entry; entry = load<T>(link)) {
        if (entry.survives()) link = changetype<usize>(entry) + offsetof<T>("chain");
        else {
          store<T>(link, entry.chain);
          release(changetype<usize>(entry), entry.bytes);
          this.count--;
        }
      }
    }
  }

  /** Also makes the first buckets. */
  grow(): void {
    const old = this.buckets;
    const size = this.size;
    this.bits = max(10, this.bits + 1);
    this.buckets = allocateZeros(4 * this.size);
    for (let index: u32 = 0; index < size; index++) {
      for (let entry = load<T>(old + 4 * index); entry;) {
        const next = entry.chain;
        this.link(entry, entry.hash);
        entry = next;
      }
    }
    if (size > 0) release(old, 4 * size);
  }

  @inline private bucket(hash: u32): usize {
    return this.buckets + 4 * (hash >> (32 - this.bits));
  }

  @inline private link(entry: T, hash: u32): void {
    entry.chain = this.first(hash);
    store<T>(this.bucket(hash), entry);
  }
}
