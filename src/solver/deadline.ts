/** Thrown by `Deadline.poll` when the time is up. */
export class Timeout extends Error {
  constructor(readonly deadline: Deadline) {
    super("timeout");
  }
}

const POLLS_PER_CLOCK_READING = 64;

/** A time limit that long loops poll. Times are milliseconds on the clock of `performance.now`. */
export class Deadline {
  private countdown = 1;

  /** `tick` is called at each reading of the clock, and may throw to end the run. */
  constructor(
    public end = Infinity,
    private readonly tick?: (now: number) => void,
  ) {}

  /** A deadline that falls after `seconds`, or with this one if that is sooner. */
  slice(seconds: number): Deadline {
    return new Deadline(performance.now() + 1000 * seconds, (now) => this.check(now));
  }

  poll(): void {
    if (--this.countdown > 0) return;
    this.countdown = POLLS_PER_CLOCK_READING;
    this.check();
  }

  check(now = performance.now()): void {
    this.tick?.(now);
    if (now >= this.end) throw new Timeout(this);
  }
}
