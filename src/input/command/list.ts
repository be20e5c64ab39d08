// The list of pairs that `--batch` takes.
import type { CheckResult } from "../../results/check.js";
import { InputError } from "../error.js";
import { openInput } from "../files.js";
import { linesOf } from "../lines.js";
import { fromBytes } from "../text.js";
import type { Paths } from "./job.js";

export type Entry = Paths | CheckResult;

const MAX_LINE_LENGTH = 1 << 16;

/** A line that names no pair fails alone. Throws `InputError` for a list that is unreadable or empty. */
export function readList(path: string, check?: number): Entry[] {
  const input = openInput(path);
  const entries = linesOf(input, MAX_LINE_LENGTH).flatMap((bytes, index): Entry[] => {
    const line = fromBytes(bytes).trim();
    if (line === "" || line.startsWith("#")) return [];
    const pair = parsePair(line, check);
    if (typeof pair !== "string") return [pair];
    return [{ verdict: "error", failure: { message: pair, file: input.name, line: index + 1, column: 1 } }];
  });
  if (entries.length === 0) throw new InputError(input.name, "the list names no pair");
  return entries;
}

/** The pair, or what is wrong with the line. */
function parsePair(line: string, check?: number): Paths | string {
  const [query, proof, number, ...rest] = line.split(line.includes("\t") ? / *\t\s*/ : / +/);
  if (proof === undefined || rest.length > 0 || (number !== undefined && !/^[1-9]\d{0,14}$/.test(number))) {
    return "expected QUERY PROOF, and perhaps the number of a check-sat; if a name holds a space, separate them by tabs";
  }
  if (query === "-" || proof === "-") return "a pair in a list cannot come from standard input";
  return { query, proof, check: number === undefined ? check : Number(number) };
}
