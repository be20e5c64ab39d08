import type { Place } from "../checker/kernel/refusal.js";
import { textOf } from "../checker/syntax/names.js";
import { fromBytes } from "../input/text.js";
import type { Failure, Position } from "../results/check.js";

const NEWLINE = 10;
/** How many bytes of a long line are shown on each side of the place. */
const REACH = 70;

const continuesCharacter = (byte: number): boolean => (byte & 0xc0) === 0x80;

export function positionOf({ excerpt, offset }: Place): Position {
  const before = excerpt.text.subarray(0, excerpt.command + offset);
  let { line, column } = excerpt;
  let lineStart = 0;
  for (let at; (at = before.indexOf(NEWLINE, lineStart)) >= 0; lineStart = at + 1)
    [line, column] = [line + 1, 1];
  for (let at = lineStart; at < before.length; at++) if (!continuesCharacter(before[at])) column++;
  return { file: excerpt.file, line, column };
}

export function sourceAt({ excerpt, offset }: Place): Failure["source"] {
  const { text } = excerpt;
  const at = excerpt.command + offset;
  let [start, end] = [Math.max(0, at - REACH), Math.min(text.length, at + REACH)];
  for (let i = 0; i < 3 && start < at && continuesCharacter(text[start]); i++) start++;
  for (let i = 0; i < 3 && end > at && continuesCharacter(text[end]); i++) end--;
  const linesBefore = textOf(text, start, at).split(/[\r\n]/);
  const linesAfter = textOf(text, at, end).split(/[\r\n]/);
  const before = (linesBefore.length === 1 && start > 0 ? "..." : "") + fromBytes(linesBefore.at(-1)!);
  const after = fromBytes(linesAfter[0]) + (linesAfter.length === 1 && end < text.length ? "..." : "");
  return { text: before + after, index: before.length };
}

/** The next few bytes from a place on, one to a character. */
export function textAt({ excerpt, offset }: Place, length = 200): string {
  const at = excerpt.command + offset;
  return textOf(excerpt.text, at, Math.min(excerpt.text.length, at + length));
}

/** Whether the token at a place is the first in its list. */
export function isHead({ excerpt, offset }: Place): boolean {
  const at = excerpt.command + offset;
  return /\(\s*$/.test(textOf(excerpt.text, Math.max(0, at - REACH), at));
}
