// An allocator with a free list for each size, and the two kinds of stack.
import { charge, maxNesting, maxPages, requireWithinLimit } from "./budget";

export const PAGE_BYTES = 1 << 16;
/** Up to this size a block fits exactly. Larger ones are rounded up to a power of two. */
const SMALL_BYTES: u32 = 128;
/** Text is read eight bytes at a time, so a few after each block must exist. */
const OVERREAD = 8;
const freeLists = memory.data(SMALL_BYTES + 4 + 4 * 32, 4);

let unused: usize = __heap_base;
export let bytesInUse: u32 = 0;

function roundUp(bytes: u32): u32 {
  return bytes <= SMALL_BYTES ? (bytes + 3) & ~3 : 1 << (32 - clz(bytes - 1));
}

function freeList(size: u32): usize {
  return freeLists + (size <= SMALL_BYTES ? size : SMALL_BYTES + 4 * ctz(size));
}

/** The block's contents are arbitrary. */
export function allocate(bytes: u32): usize {
  const size = roundUp(bytes);
  bytesInUse += size;
  return load<usize>(freeList(size)) === 0 ? allocateUnused(size) : takeFree(size);
}

export function release(block: usize, bytes: u32): void {
  const size = roundUp(bytes);
  bytesInUse -= size;
  store<usize>(block, load<usize>(freeList(size)));
  store<usize>(freeList(size), block);
}

function takeFree(size: u32): usize {
  const block = load<usize>(freeList(size));
  store<usize>(freeList(size), load<usize>(block));
  return block;
}

function allocateUnused(size: u32): usize {
  charge(size);
  const needed = i32((u64(unused) + size + OVERREAD + PAGE_BYTES - 1) / PAGE_BYTES);
  if (needed > maxPages) return split(size);
  const present = memory.size();
  if (needed > present)
    requireWithinLimit(memory.grow(min(needed + 3 + (present >> 2), maxPages) - present) >= 0);
  return (unused += size) - size;
}

/** Once all memory has been handed out, a larger block that is free is cut up. Growing tables leave such blocks. */
function split(size: u32): usize {
  let larger: u32 = 2 * SMALL_BYTES;
  while (larger <= size || !load<usize>(freeList(larger))) requireWithinLimit((larger *= 2) < 1 << 30);
  const block = takeFree(larger);
  bytesInUse += larger - (larger % size) - size;
  for (let at = block + size; at + size <= block + larger; at += size) release(at, size);
  return block;
}

export function allocateZeros(bytes: u32): usize {
  const block = allocate(bytes);
  for (let at = block; at < block + bytes; at += 4) store<u32>(at, 0);
  return block;
}

/** A record whose fields are all zero. */
export function create<T>(): T {
  return changetype<T>(allocateZeros(offsetof<T>()));
}

/** A growing array of numbers or pointers. Indices are not checked. The busiest have fixed places, which is quicker. */
@unmanaged
export class Stack<T> {
  length: i32;
  private capacity: i32;
  private items: usize;

  @inline at(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline set(index: i32, item: T): void {
    store<T>(this.address(index), item);
  }

  /** Good until the next `push`. */
  @inline address(index: i32): usize {
    return this.items + (index << 2);
  }

  @inline get top(): T {
    return this.at(this.length - 1);
  }

  @inline push(item: T): void {
    const length = this.length;
    if (length === this.capacity) this.grow();
    this.set(length, item);
    this.length = length + 1;
  }

  @inline pop(): T {
    return this.at(--this.length);
  }

  /** Pushes zeros, and returns the index of the first. */
  extend(count: i32): i32 {
    const start = this.length;
    while (start + count > this.capacity) this.grow();
    for (let i = start; i < start + count; i++) store<u32>(this.address(i), 0);
    this.length = start + count;
    return start;
  }

  private grow(): void {
    const capacity = max(64, 2 * this.capacity);
    const items = allocate(4 * capacity);
    memory.copy(items, this.items, 4 * this.capacity);
    if (this.capacity > 0) release(this.items, 4 * this.capacity);
    this.items = items;
    this.capacity = capacity;
  }
}

/** What a recursive function would keep on the call stack. A frame that has been left waits to be used again. */
@unmanaged
export class Frame {
  outer: Frame;
  inner: Frame;
  level: i32;

  /** The next frame, which holds whatever it held before. */
  @inline deeper<T extends Frame>(): T {
    return changetype<T>(this.inner ? this.inner : this.addInner(offsetof<T>()));
  }

  addInner(bytes: u32): Frame {
    requireWithinLimit(this.level < maxNesting);
    const inner = (this.inner = changetype<Frame>(allocateZeros(bytes)));
    inner.outer = this;
    inner.level = this.level + 1;
    return inner;
  }
}
