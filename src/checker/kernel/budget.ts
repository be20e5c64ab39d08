import { refuse } from "./refusal.js";

export interface Limits {
  /** Rewrite steps in the whole query, or in one command of a proof. */
  steps: number;
  /** Megabytes in the checker's tables and buffers. */
  memory: number;
  /** Open parentheses, and unfinished rule calls. */
  nesting: number;
  /** Decimal digits in a numeral, written or computed. */
  digits: number;
  /** Symbols in a sort, or in one side of a rule, written out as a tree. */
  size: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  steps: 50_000_000,
  memory: 2048,
  nesting: 5_000_000,
  digits: 10_000,
  size: 1000,
};

/** What a record on the JavaScript heap, such as a symbol or a sort, is taken to cost. */
export const RECORD_BYTES = 160;

/** Counts what a check uses, and ends it at a limit. */
export class Budget {
  steps = 0;
  bytes = 0;
  peakBytes = 0;
  private lastStep: number;

  constructor(readonly limits: Readonly<Limits> = DEFAULT_LIMITS) {
    this.lastStep = limits.steps;
  }

  exceeded(limit: keyof Limits): never {
    refuse(`the limit on ${limit} (${this.limits[limit]}) was reached`, { limit });
  }

  startCommand(): void {
    this.lastStep = this.steps + this.limits.steps;
  }

  /** Until the next command: for a solver, which works on in the store that it read its query into. */
  liftStepLimit(): void {
    this.lastStep = Infinity;
  }

  spend(steps: number): void {
    if ((this.steps += steps) > this.lastStep) this.exceeded("steps");
  }

  /** A negative amount gives memory back. */
  claim(bytes: number): void {
    if ((this.bytes += bytes) > this.limits.memory * 2 ** 20) this.exceeded("memory");
    if (this.bytes > this.peakBytes) this.peakBytes = this.bytes;
  }

  words(length: number): Int32Array {
    this.claim(4 * length);
    return new Int32Array(length);
  }

  /** A copy of `array` with room for at least `length` items. */
  grown<T extends Int32Array | Uint8Array>(array: T, length: number): T {
    const room = Math.max(length, Math.ceil(array.length * 1.5));
    if (room >= 2 ** 30) this.exceeded("memory");
    this.claim((room - array.length) * array.BYTES_PER_ELEMENT);
    const copy = new (array.constructor as new (length: number) => T)(room);
    copy.set(array);
    return copy;
  }
}
