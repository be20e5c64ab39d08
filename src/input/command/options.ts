// The options of check-proof, and the reader of its command line. It needs nothing of the checker.
import { readShard } from "../shard.js";

/** A kind of value, with its name in the help. `read` gives nothing for a text that is not what it `must` be. */
interface Kind<T> {
  readonly name: string;
  readonly must?: string;
  read(text: string): T | undefined;
}

const text = (name: string): Kind<string> => ({ name, read: (given) => given });
const count = (name: string): Kind<number> => ({
  name,
  must: "a whole number from 1",
  read: (given) => (/^(?!0*$)\d{1,15}$/.test(given) ? Number(given) : undefined),
});
const DIGEST: Kind<string> = {
  name: "HEX",
  must: "64 hexadecimal digits",
  read: (given) => /^[\da-f]{64}$/i.exec(given)?.[0],
};
const SHARD = { name: "K/N", must: "K/N, with K from 1 to N", read: readShard };

/** What each option is for, and the kind of its value if it takes one. */
export const OPTIONS = {
  check: ["which check-sat of the query the proof is for, from 1", count("N")],
  json: ["print one JSON object instead of the word"],
  stats: ["report steps, nodes, memory and the time of each rule"],
  rulesSha256: ["refuse rules with any other digest", DIGEST],
  batch: ["check the QUERY PROOF pair on each line of LIST, and print a JSON line for each", text("LIST")],
  bundle: ["give one verdict on every check of a bundle", text("FOLDER")],
  claimed: ["with --bundle: ask only for the checks that were answered unsat"],
  shard: ["with --bundle: check only the Kth of N parts", SHARD],
  jobs: ["threads for --batch and --bundle (default: one for each core)", count("N")],
  slice: ["also write a small query and proof for the step (let NAME ...)", text("NAME")],
  sliceLine: ["take the first such step from this line on", count("N")],
  sliceTo: ["write the slice to STEM.smt2 and STEM.pf (default: slice)", text("STEM")],
  maxSteps: ["rewrite steps in the query, or in one proof command", count("N")],
  maxMemory: ["memory in the checker's tables and buffers", count("MB")],
  maxNesting: ["open parentheses, and unfinished rule calls", count("N")],
  maxDigits: ["decimal digits in a numeral", count("N")],
  maxSize: ["symbols in a sort, or in one side of a rule", count("N")],
  version: ["print the version"],
  help: ["print this help"],
} satisfies Record<string, [purpose: string, kind?: Kind<unknown>]>;

export type Key = keyof typeof OPTIONS;
export type Options = { [K in Key]?: (typeof OPTIONS)[K] extends [string, Kind<infer T>] ? T : true };

export const KEYS = Object.keys(OPTIONS) as Key[];
export const SHORT_FLAGS: Partial<Record<Key, string>> = { version: "-V", help: "-h" };
export const flagOf = (key: Key): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

export interface CommandLine {
  readonly files: string[];
  readonly options: Options;
  /** The first option that could not be read. It has no key if there is no such option. */
  mistake?: { readonly flag: string; readonly key?: Key; readonly given?: string };
}

export function readCommandLine(args: readonly string[]): CommandLine {
  const line: CommandLine = { files: [], options: {} };
  const rest = [...args];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    if (arg === "--") line.files.push(...rest.splice(0));
    else if (arg === "-" || !arg.startsWith("-")) line.files.push(arg);
    else {
      const [flag, attached] = arg.split(/=(.*)/s) as [string, string?];
      const key = KEYS.find((each) => flag === flagOf(each) || flag === SHORT_FLAGS[each]);
      const kind = key && OPTIONS[key][1];
      const given = attached ?? (kind && rest.shift());
      const value = given === undefined ? (kind ? undefined : true) : kind?.read(given);
      if (key && value !== undefined) Object.assign(line.options, { [key]: value });
      else line.mistake ??= { flag, key, given };
    }
  }
  return line;
}

/** Whether a digest is printed or compared. bin/check-proof.cjs asks the same. */
export const takesDigests = ({ json, batch, rulesSha256 }: Options): boolean =>
  (json ?? batch ?? rulesSha256) !== undefined;
