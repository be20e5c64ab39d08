type Key = string | number;

/** A map to positive numbers that grow with time, such as symbols made on first use. It can forget the newest. */
export class Catalog {
  private entries: Map<Key, number>;
  private readonly keys: Key[];

  constructor(base?: Catalog) {
    this.entries = new Map(base?.entries);
    this.keys = base?.keys.slice() ?? [];
  }

  /** 0 if there is none. */
  get(key: Key): number {
    return this.entries.get(key) ?? 0;
  }

  add(key: Key, value: number): number {
    this.entries.set(key, value);
    this.keys.push(key);
    return value;
  }

  /** Forgets the values from `floor` up. A `Map` is slow to find a key that was often deleted, so keys go in bulk. */
  truncate(floor: number): void {
    const { entries, keys } = this;
    while (keys.length > 0 && this.get(keys.at(-1)!) >= floor) entries.set(keys.pop()!, 0);
    if (entries.size > 2 * keys.length + 64) this.entries = new Map(keys.map((key) => [key, this.get(key)]));
  }
}
