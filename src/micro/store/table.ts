// The hash table of nodes, and that of names.
import { charge } from "./budget";
import { allocateZeros, create, release, Stack } from "./memory";

/**
 * Chains its entries through their field `chain`, which points to the entry itself until it is shared. An entry also has a `hash`, a size in
 * `bytes`, and a method `survives`. Whoever searches a chain pays for each link, so collisions only lead to a limit.
 */
@unmanaged
export class Table<T> {
  /** The oldest first. */
  entries: Stack<T>;
  private buckets: usize;
  private bits: i32;

  static create<T>(): Table<T> {
    const table = create<Table<T>>();
    table.entries = create<Stack<T>>();
    table.buckets = allocateZeros(4 << (table.bits = 1));
    return table;
  }

  @inline first(hash: u32): T {
    return load<T>(this.bucket(hash));
  }

  /** Makes the newest entry one that can be found. */
  @inline share(entry: T, hash: u32): void {
    this.link(entry, hash);
    if (this.entries.length >> (this.bits - 1) > 0) this.grow();
  }

  /** Frees the entries from `floor` up that do not survive. It asks the newest first. */
  sweep(floor: i32): void {
    const entries = this.entries;
    let kept = entries.length;
    for (let i = entries.length; i-- > floor;) {
      const entry = entries.at(i);
      if (entry.survives()) entries.set(--kept, entry);
      else {
        if (entry.chain !== entry) this.unlink(entry);
        release(changetype<usize>(entry), entry.bytes);
      }
    }
    memory.copy(entries.address(floor), entries.address(kept), 4 * (entries.length - kept));
    entries.length -= kept - floor;
  }

  private grow(): void {
    release(this.buckets, 4 << this.bits);
    this.buckets = allocateZeros(4 << ++this.bits);
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries.at(i);
      if (entry.chain !== entry) this.link(entry, entry.hash);
    }
  }

  @inline private bucket(hash: u32): usize {
    return this.buckets + 4 * (hash >> (32 - this.bits));
  }

  @inline private link(entry: T, hash: u32): void {
    entry.chain = this.first(hash);
    store<T>(this.bucket(hash), entry);
  }

  @inline private unlink(entry: T): void {
    let link = this.bucket(entry.hash);
    for (; load<T>(link) !== entry; charge(2)) link = load<usize>(link) + offsetof<T>("chain");
    store<T>(link, entry.chain);
  }
}
