/** State that can go back to an earlier moment, which one number describes. */
export interface Undoable {
  undo(moment: number): void;
}

/**
 * The decision levels of a search, and what must be undone on leaving each. A container enters itself at its first
 * change in a level, so a level costs nothing for those that it leaves alone.
 */
export class Trail {
  /** Changes whenever the level does. */
  epoch = 0;
  private readonly changed: Undoable[] = [];
  private readonly moments: number[] = [];
  /** How many entries there were as each level began. */
  private readonly starts: number[] = [];

  /** Leaving the current level will call `undo(moment)`. Later entries are undone first. */
  record(state: Undoable, moment: number): void {
    if (this.starts.length === 0) return;
    this.changed.push(state);
    this.moments.push(moment);
  }

  push(): void {
    this.starts.push(this.changed.length);
    this.epoch++;
  }

  /** Undoes all that happened above `level`. */
  backtrack(level: number): void {
    const { changed, moments, starts } = this;
    while (starts.length > level) {
      for (const start = starts.pop()!; changed.length > start;) changed.pop()!.undo(moments.pop()!);
    }
    this.epoch++;
  }
}
