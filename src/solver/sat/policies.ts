// When a CDCL loop restarts, reduces its learned clauses, or simplifies. Both loops, `Search` and `SatSolver`, use these.
import { heuristics } from "../heuristics.js";

/** An event that falls due after `interval` conflicts. Each wait is `increment` conflicts longer than the last. */
export class Recurring {
  count = 0;
  private due: number;

  constructor(
    private readonly interval: number,
    private readonly increment = interval,
  ) {
    this.due = interval;
  }

  isDue(conflicts: number): boolean {
    return conflicts >= this.due;
  }

  take(conflicts: number): boolean {
    if (!this.isDue(conflicts)) return false;
    this.due = conflicts + this.interval + this.increment * ++this.count;
    return true;
  }
}

/**
 * In stable mode, restarts follow the sequence of Luby, Sinclair and Zuckerman (1993). In focused mode they follow
 * moving averages of glue (Biere and Fröhlich, "Evaluating CDCL Restart Schemes", 2015).
 */
export class Restarts {
  count = 0;
  private conflicts = 0;
  private sinceLast = 0;
  private fast = 0;
  private slow = 0;
  private stableCount = 0;

  /** `unit` is the number of conflicts that a 1 in the Luby sequence stands for. */
  constructor(private readonly unit: number) {}

  conflict(glue: number): void {
    this.sinceLast++;
    this.conflicts++;
    this.fast += (glue - this.fast) / Math.min(this.conflicts, heuristics.pureSat.fastWindow);
    this.slow += (glue - this.slow) / Math.min(this.conflicts, heuristics.pureSat.slowWindow);
  }

  take(isFocused = false): boolean {
    const isDue = isFocused
      ? this.sinceLast >= heuristics.pureSat.restartGap &&
        this.fast >= heuristics.pureSat.restartMargin * this.slow
      : this.sinceLast >= this.unit * luby(this.stableCount + 1);
    if (!isDue) return false;
    if (!isFocused) this.stableCount++;
    this.sinceLast = 0;
    this.count++;
    return true;
  }
}

/** 1, 1, 2, 1, 1, 2, 4, ..., from index 1. */
function luby(index: number): number {
  for (;;) {
    const half = 1 << (31 - Math.clz32(index));
    if (index === 2 * half - 1) return half;
    index -= half - 1;
  }
}
