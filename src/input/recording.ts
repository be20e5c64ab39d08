// Writes one conversation into a bundle, in a folder of its own. All is on disk before a check is answered.
import { appendFileSync, closeSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { basename, join } from "node:path";
import { CHECKS_FILE, type Label, type RecordedAnswer, ROLL_FILE, TRANSCRIPT_FILE } from "./bundle.js";
import { type Command, isCheck } from "./commands.js";
import { unicodeEscape } from "./text.js";

/** A record is written when its check is asked, with room for the answer to be written over the `null`. */
const field = (answer: RecordedAnswer | null): string => JSON.stringify(answer).padEnd('"unknown"'.length);

export class Recording {
  private unwritten = "";
  private checks = 0;
  private recordBytes = 0;
  private answerOffset = 0;

  constructor(readonly folder: string) {}

  /** The folder appears with the first check in it, or not at all. */
  enter(command: Command, { name, about }: Label = {}): void {
    this.unwritten += command.before + command.text;
    if (!isCheck(command)) return;
    const start = `{"check":${++this.checks},"answer":`;
    const label = JSON.stringify({ name, about }).replace(/[^ -~]/g, unicodeEscape);
    const record = `${start}${field(null)}${label === "{}" ? "" : ","}${label.slice(1)}\n`;
    const id = basename(this.folder);
    const folder = this.checks > 1 ? this.folder : join(this.folder, `../.${id}.tmp`);
    if (this.checks === 1) mkdirSync(folder);
    appendFileSync(join(folder, TRANSCRIPT_FILE), this.unwritten, "latin1");
    appendFileSync(join(folder, CHECKS_FILE), record);
    this.unwritten = "";
    this.answerOffset = this.recordBytes + start.length;
    this.recordBytes += record.length;
    if (this.checks > 1) return;
    renameSync(folder, this.folder);
    appendFileSync(join(this.folder, "../..", ROLL_FILE), `${id}\n`);
  }

  /** To the last check. */
  answer(answer: RecordedAnswer): void {
    const descriptor = openSync(join(this.folder, CHECKS_FILE), "r+");
    writeSync(descriptor, field(answer), this.answerOffset);
    closeSync(descriptor);
  }
}
