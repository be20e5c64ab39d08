type Numbers = Int32Array | Int8Array | Uint8Array | Float64Array;

/** A copy of `array` with room for at least `length` items. The new ones are 0. */
export function grown<T extends Numbers>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  copy.set(array);
  return copy;
}

/** A stack of 32-bit integers that keeps its storage when it shrinks. */
export class IntStack<T extends number = number> {
  items = new Int32Array(16);
  size = 0;

  push(item: T): void {
    if (this.size === this.items.length) this.items = grown(this.items, 0);
    this.items[this.size++] = item;
  }

  pop(): T {
    return this.items[--this.size] as T;
  }

  at(index: number): T {
    return this.items[index] as T;
  }

  toArray(from = 0, to = this.size): T[] {
    const array: T[] = [];
    for (let i = from; i < to; i++) array.push(this.items[i] as T);
    return array;
  }
}
