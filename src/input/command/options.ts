// The options of check-proof, and the reader of its command line. It needs nothing of the checker.
import type { Checker } from "../../results/check.js";
import { CHECKERS } from "../choice.js";
import { readShard } from "../shard.js";

// Each of these gives nothing for a text that it cannot read.
const text = (given: string): string => given;
const count = (given: string): number | undefined => (/^(?!0*$)\d{1,15}$/.test(given) ? +given : undefined);
const digest = (given: string): string | undefined => /^[\da-f]{64}$/i.exec(given)?.[0];
const checker = (given: string): Checker | undefined => CHECKERS.find((each) => each === given);

export const OPTIONS = {
  check: ["which check-sat of the query the proof is for, from 1", "N", count],
  json: ["print one JSON object instead of the word"],
  stats: ["report steps, nodes, memory and the time of each rule"],
  checker: ["whose valid counts: micro, full or both (default: either)", "WHICH", checker],
  rulesSha256: ["refuse rules with any other digest", "HEX", digest],
  batch: ["check the QUERY PROOF on each line of LIST, and print a JSON line for each", "LIST", text],
  bundle: ["give one verdict on every check of a bundle: a folder, or a zip of one", "BUNDLE", text],
  claimed: ["with --bundle: ask only for the checks that were answered unsat"],
  shard: ["with --bundle: check only the Kth of N parts", "K/N", readShard],
  report: ["with --bundle: also write the report as a web page", "FILE", text],
  junit: ["with --bundle: also write the report as JUnit XML", "FILE", text],
  show: ["with --bundle: list all methods, the problems, or those of one status", "STATUS", text],
  filter: ["with --bundle: list the methods whose name or file holds this", "TEXT", text],
  jobs: ["threads for --batch and --bundle (default: one for each core)", "N", count],
  slice: ["also write a small query and proof for the step (let NAME ...)", "NAME", text],
  sliceLine: ["take the first such step from this line on", "N", count],
  sliceTo: ["write the slice to STEM.smt2 and STEM.pf (default: slice)", "STEM", text],
  plain: ["if valid, also write it in plain form: STEM.smt2 and STEM.pf, or the bundle STEM", "STEM", text],
  maxSteps: ["rewrite steps in the query, or in one proof command", "N", count],
  maxMemory: ["memory in the checker's tables and buffers", "MB", count],
  maxNesting: ["open parentheses, and unfinished rule calls", "N", count],
  maxDigits: ["decimal digits in a numeral", "N", count],
  maxSize: ["symbols in a sort, or in one side of a rule", "N", count],
  version: ["print the version"],
  help: ["print this help"],
} satisfies Record<string, [purpose: string, value?: string, read?: (given: string) => unknown]>;

export type Key = keyof typeof OPTIONS;
type ValueOf<Row> = Row extends [string, string, (given: string) => infer Value] ? Value : true;
export type Options = { [K in Key]?: ValueOf<(typeof OPTIONS)[K]> };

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
    else if (/^-(V.|h[Vh]+$)/.test(arg)) rest.unshift(arg.slice(0, 2), `-${arg.slice(2)}`);
    else {
      const [flag, attached] = arg.split(/=(.*)/s) as [string, string?];
      const key = KEYS.find((each) => flag === flagOf(each) || flag === SHORT_FLAGS[each]);
      const read = key && OPTIONS[key][2];
      const given = attached ?? (read && rest.shift());
      const value = given === undefined ? (read ? undefined : true) : read?.(given);
      if (key && value !== undefined) Object.assign(line.options, { [key]: value });
      else line.mistake ??= { flag, key, given };
    }
  }
  return line;
}

/** Whether a digest is printed or compared. bin/check-proof.cjs asks the same. */
export const takesDigests = ({ json, batch, report, rulesSha256 }: Options): boolean =>
  (json ?? batch ?? report ?? rulesSha256) !== undefined;
