import { refuse } from "./refusal.js";

export interface Limits {
  /** Rewrite steps in the whole query, or in one command of a proof. Above its default, it also scales all work. */
  steps: number;
  /** Megabytes in the checker's tables and buffers. */
  memory: number;
  /** Open parentheses, unfinished rule calls, and open `push`es. */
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

/** The work of making a short string and looking it up. */
export const KEY_WORK = 32;
/** V8 hashes a longer string by its length alone, so that a lookup may compare it with many others. */
const LONGEST_HASHED = 16_383;

// A whole check may do this much work, and this much more for each byte that it reads.
// A unit is about one instruction of the machine.
export const FREE_WORK = 150_000_000;
const WORK_PER_BYTE = 100;
const WORK_PER_CHECK = 2_000_000;
/** Memory takes time to fill too. */
const BYTES_PER_WORK = 2;
const WORK_BETWEEN_POLLS = 1 << 20;

/** Counts what a check uses, and ends it at a limit. */
export class Budget {
  steps = 0;
  bytes = 0;
  peakBytes = 0;
  /** Called now and then, for the host to throw if its heap is nearly full. */
  poll?: () => void;
  private lastStep: number;
  private readonly scale: number;
  private allowed: number;
  /** Work is counted down in `fuel`, a small integer, and then added to `settled`. */
  private settled = 0;
  private fuel = WORK_BETWEEN_POLLS;

  constructor(readonly limits: Readonly<Limits> = DEFAULT_LIMITS) {
    this.lastStep = limits.steps;
    this.scale = Math.max(1, limits.steps / DEFAULT_LIMITS.steps);
    this.allowed = FREE_WORK * this.scale;
  }

  get work(): number {
    return this.settled + WORK_BETWEEN_POLLS - this.fuel;
  }

  exceeded(limit: keyof Limits): never {
    refuse(`the limit on ${limit} (${this.limits[limit]}) was reached`, { limit });
  }

  startCommand(): void {
    this.lastStep = this.steps + this.limits.steps;
  }

  /** For a solver, which works on in the store that it read its query into. Steps count again from the next command. */
  liftStepLimit(): void {
    this.lastStep = this.allowed = Infinity;
  }

  /** All input costs work, and some of its bytes earn more. */
  read(bytes: number, earning: number): void {
    this.allowed += earning * WORK_PER_BYTE * this.scale;
    this.charge(2 * bytes);
  }

  /** Pays for one lookup of `text`, and returns it. */
  key(text: string): string {
    this.charge(KEY_WORK + text.length * (text.length > LONGEST_HASHED ? 16 : 1));
    return text;
  }

  /** Between the checks of a conversation, which share the free work: none is left with another's debt. */
  renew(): void {
    this.allowed = Math.max(this.allowed, this.work) + WORK_PER_CHECK * this.scale;
  }

  /** Rewrite steps, which are work too. */
  spend(steps: number): void {
    if ((this.steps += steps) > this.lastStep) this.exceeded("steps");
    this.charge(steps);
  }

  /** All that can cost more than the text that asks for it must pay here. */
  charge(work: number): void {
    if ((this.fuel -= work) < 0) this.settle();
  }

  private settle(): void {
    this.settled += WORK_BETWEEN_POLLS - this.fuel;
    this.fuel = WORK_BETWEEN_POLLS;
    this.poll?.();
    if (this.settled > this.allowed)
      refuse("this takes more steps than files of this size may", { limit: "steps" });
  }

  /** A negative amount gives memory back. */
  claim(bytes: number): void {
    if ((this.bytes += bytes) > this.limits.memory * 2 ** 20) this.exceeded("memory");
    if (this.bytes <= this.peakBytes) return;
    const growth = this.bytes - this.peakBytes;
    this.peakBytes = this.bytes;
    this.charge(Math.floor(growth / BYTES_PER_WORK));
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
