import { fstatSync } from "node:fs";
import type * as Tty from "node:tty";
import { late } from "../../input/late.js";
import { tell } from "../../input/descriptors.js";

const QUIET_MILLISECONDS = 500;
const INTERVAL_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** Whether standard error is. Node's module for terminals is slow to load, and a file or a pipe is none. */
export const isOnTerminal = (): boolean =>
  fstatSync(2).isCharacterDevice() && late<typeof Tty>("node:tty").isatty(2);

/** One line on standard error that is rewritten in place: only on a terminal, and only once the wait is noticeable. */
export class Progress {
  private due = Date.now() + QUIET_MILLISECONDS;
  private onTerminal?: boolean;
  private shown = false;

  update(describe: () => string): void {
    if (this.onTerminal === false || Date.now() < this.due) return;
    this.onTerminal ??= process.env.TERM !== "dumb" && isOnTerminal();
    if (!this.onTerminal) return;
    tell(ERASE_LINE + describe());
    this.shown = true;
    this.due = Date.now() + INTERVAL_MILLISECONDS;
  }

  clear(): void {
    if (this.shown) tell(ERASE_LINE);
    this.shown = false;
  }
}
