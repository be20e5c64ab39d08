// What certify-project says. It all goes to standard error, since standard output is the command's.
import { printable } from "../../explain/format.js";
import { tell } from "../../input/descriptors.js";

const MILLISECONDS_BETWEEN_LINES = 10_000;

export const say = (line: string): void => tell(`certify-project: ${printable(line)}\n`);

/** Progress in whole lines, now and then: for a log, or for a terminal on which the command is writing too. */
export class ProgressLines {
  private due = Date.now() + MILLISECONDS_BETWEEN_LINES;

  update(describe: () => string): void {
    if (Date.now() < this.due) return;
    say(describe());
    this.due = Date.now() + MILLISECONDS_BETWEEN_LINES;
  }

  clear(): void {}
}
