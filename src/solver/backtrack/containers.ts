// Containers that undo themselves when the search backtracks.
import type { Trail, Undoable } from "./trail.js";

/** A list that loses what was pushed at the levels that are left. */
export class TrailedStack<T> implements Undoable {
  private readonly list: T[] = [];
  /** The same array for good. */
  readonly items: readonly T[] = this.list;
  private epoch = -1;

  /** `onPop` gets each item that backtracking removes, newest first. It must not change anything that is trailed. */
  constructor(
    private readonly trail: Trail,
    private readonly onPop?: (item: T) => void,
  ) {}

  get length(): number {
    return this.list.length;
  }

  /** Returns the new length. */
  push(item: T): number {
    const { trail, list } = this;
    if (this.epoch !== trail.epoch) trail.record(this, list.length);
    this.epoch = trail.epoch;
    return list.push(item);
  }

  undo(length: number): void {
    const { list, onPop } = this;
    while (list.length > length) {
      const item = list.pop()!;
      onPop?.(item);
    }
  }
}

/** A number that gets its earlier value back. */
export class TrailedNumber implements Undoable {
  private epoch = -1;

  constructor(
    private readonly trail: Trail,
    private current = 0,
  ) {}

  get value(): number {
    return this.current;
  }

  set value(value: number) {
    if (this.epoch !== this.trail.epoch) this.trail.record(this, this.current);
    this.epoch = this.trail.epoch;
    this.current = value;
  }

  undo(value: number): void {
    this.current = value;
  }
}
