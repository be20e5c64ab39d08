/** Thrown by `Deadline.poll` when the time is up, or the work is spent. The message says which. */
export class Timeout extends Error {
  constructor(
    readonly deadline: Deadline,
    message: "timeout" | "resource limit" = "timeout",
  ) {
    super(message);
  }
}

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
  workLimit = Infinity;
  /** If set, it is called in place of throwing for a short while after the end, so that a search can stop in good order. */
  onEnd?: () => void;
  private nextReading = 0;

  /** `tick` is called at each reading of the clock, and may throw to end the run. */
  constructor(
    public end = Infinity,
    private readonly tick?: (now: number) => void,
  ) {}

  /** A deadline that falls after `seconds`, or with this one if that is sooner. */
  slice(seconds: number): Deadline {
    return new Deadline(performance.now() + 1000 * seconds, (now) => this.check(now));
  }

  poll(work = 1): void {
    if ((this.work += work) < this.nextReading) return;
    this.nextReading = this.work + WORK_PER_CLOCK_READING;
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
