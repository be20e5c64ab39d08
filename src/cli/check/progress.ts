import { createRequire } from "node:module";
import { tell } from "./output.js";

const QUIET_MILLISECONDS = 500;
const INTERVAL_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line on standard error that is rewritten in place: only on a terminal, and only once the wait is noticeable. */
export class Progress {
  private due = Date.now() + QUIET_MILLISECONDS;
  private onTerminal?: boolean;
  private shown = false;

  update(describe: () => string): void {
    if (this.onTerminal === false || Date.now() < this.due) return;
    this.onTerminal ??= process.env.TERM !== "dumb" && createRequire(import.meta.url)("node:tty").isatty(2);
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
