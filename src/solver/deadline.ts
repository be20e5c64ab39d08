import { Stop } from "./reasons.js";

/** Thrown by `Deadline.poll` when the time is up, or the work is spent. */
export class Timeout extends Stop {
  constructor(
    readonly deadline: Deadline,
    cause: "timeout" | "resource limit" = "timeout",
  ) {
    super({ cause, reason: cause });
  }
}

/** What `Deadline.within` gives for work that did not fit. */
export const SPENT = Symbol("spent");

/** About the work of one second on a current processor. */
export const WORK_PER_SECOND = 1_000_000;
const WORK_PER_CLOCK_READING = 128;
const MILLISECONDS_TO_PAUSE = 250;

/**
 * The limits that long loops poll. It also counts their work, by which the search makes all its choices, so that no
 * answer depends on the clock but "timeout". Times are milliseconds on the clock of `performance.now`.
 */
export class Deadline {
  work = 0;
  /** If set, it is called in place of throwing for a short while after the end, so that a search can stop in good order. */
  onEnd?: () => void;
  private workLimit = Infinity;
  private nextReading = 0;

  /** `tick` is called at each reading of the clock, and may throw to end the run. */
  constructor(
    public end = Infinity,
    private readonly tick?: (now: number) => void,
  ) {}

  /** A budget within the budget: runs `task`, unless that takes more than `work`. The outer limits still throw. */
  within<T>(work: number, task: () => T): T | typeof SPENT {
    const outer = this.workLimit;
    this.workLimit = Math.min(outer, this.work + work);
    this.nextReading = Math.min(this.nextReading, this.workLimit);
    try {
      return task();
    } catch (error) {
      const isOwn =
        error instanceof Timeout && error.deadline === this && error.why.cause === "resource limit";
      if (isOwn && this.work <= outer) return SPENT;
      throw error;
    } finally {
      this.workLimit = outer;
    }
  }

  poll(work = 1): void {
    if ((this.work += work) < this.nextReading) return;
    this.nextReading = Math.min(this.work + WORK_PER_CLOCK_READING, this.workLimit);
    if (this.work > this.workLimit) throw new Timeout(this, "resource limit");
    this.check();
  }

  check(now = performance.now()): void {
    this.tick?.(now);
    if (now < this.end) return;
    if (!this.onEnd || now >= this.end + MILLISECONDS_TO_PAUSE) throw new Timeout(this);
    this.onEnd();
  }
}
