// check-proof's help, and the wording of an option that it cannot read.
import { Command } from "commander";
import { closest, distance } from "fastest-levenshtein";
import { DEFAULT_LIMITS, type Limits } from "../../checker/check.js";
import {
  type CommandLine,
  flagOf,
  type Key,
  KEYS,
  OPTIONS,
  type Options,
  SHORT_FLAGS,
} from "../../input/command/options.js";
import { packageVersion } from "../../input/files.js";

const USAGES = ["QUERY PROOF", "--batch LIST", "--bundle BUNDLE"].map((form) => `[options] ${form} [RULES]`);

const VERDICTS = `
RULES is a rule file: by default the package's rules/all.rw. "-" is standard input.
One word goes to standard output, and all else to standard error.
  valid       0  the proof derives false from the query, and assumes nothing else
  invalid     1  the proof is wrong, malformed, or ends without final
  error       2  wrong usage, an unreadable file, or an ill-formed query or rule file
  incomplete  3  a check of the bundle has no proof, or the proof has trust steps
  limit       4  one of the limits was reached
`;

const VALUES: Record<string, string> = {
  WHICH: "micro, full or both",
  HEX: "64 hexadecimal digits",
  "K/N": "K/N, with K from 1 to N",
};

function formOf(key: Key): string {
  const [short, value] = [SHORT_FLAGS[key], OPTIONS[key][1]];
  return `${short ? `${short}, ` : ""}${flagOf(key)}${value ? ` <${value}>` : ""}`;
}

export function helpFor({ version }: Options): string {
  if (version) return `${packageVersion()}\n`;
  const command = new Command("check-proof")
    .description("Checks a proof that an SMT-LIB query is unsatisfiable.")
    .usage(USAGES.join("\n       check-proof "))
    .helpOption(false);
  for (const key of KEYS) {
    const limit = DEFAULT_LIMITS[flagOf(key).replace("--max-", "") as keyof Limits];
    command.option(formOf(key), OPTIONS[key][0] + (limit ? ` (default: ${limit})` : ""));
  }
  return command.helpInformation() + VERDICTS;
}

export function wordMistake({ flag, key, given }: NonNullable<CommandLine["mistake"]>): string {
  if (!key) {
    const nearest = closest(flag, KEYS.map(flagOf));
    const isNear = distance(flag, nearest) <= Math.min(3, nearest.length / 3);
    return `unknown option '${flag}'${isNear ? ` (did you mean ${nearest}?)` : ""}`;
  }
  const value = OPTIONS[key][1];
  if (!value) return `option '${flag}' takes no argument`;
  if (given === undefined) return `option '${formOf(key)}' argument missing`;
  return `option '${formOf(key)}' argument '${given}' is invalid. It must be ${VALUES[value] ?? "a whole number from 1"}.`;
}
