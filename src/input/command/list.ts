// The list of pairs that `--batch` takes.
import { InputError } from "../error.js";
import { openInput } from "../files.js";
import type { CheckResult } from "../../results/check.js";
import type { Paths } from "./job.js";

export type Entry = Paths | CheckResult;

/** A carriage return at the end of a chunk waits, for a line feed may follow. */
const LINE_END = /\r?\n|\r(?!$)/;
const MAX_LINE_LENGTH = 1 << 16;

/** A line that names no pair fails alone. Throws `InputError` for a list that is unreadable or empty. */
export function readList(path: string, check?: number): Entry[] {
  const input = openInput(path);
  const entries: Entry[] = [];
  const [decoder, buffer] = [new TextDecoder(), new Uint8Array(1 << 16)];
  let [unfinished, number] = ["", 0];
  try {
    for (let length = 1; length > 0;) {
      length = input.read(buffer);
      const lines = (unfinished + decoder.decode(buffer.subarray(0, length), { stream: length > 0 })).split(
        LINE_END,
      );
      unfinished = length > 0 ? lines.pop()! : "";
      if (unfinished.length > MAX_LINE_LENGTH)
        throw new InputError(input.name, "this is no list of files: a line is too long");
      for (const line of lines.map((text) => text.trim())) {
        number++;
        if (line === "" || line.startsWith("#")) continue;
        const pair = parsePair(line, check);
        entries.push(
          typeof pair === "string"
            ? { verdict: "error", failure: { message: pair, file: input.name, line: number, column: 1 } }
            : pair,
        );
      }
    }
  } finally {
    input.close();
  }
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
