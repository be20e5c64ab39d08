// Recognizes a file that is not of the kind that it was given as.
/* oxlint-disable no-control-regex */
import type { Place } from "../checker/kernel/refusal.js";
import { textOf } from "../checker/syntax/names.js";
import type { FileKind } from "../input/outcome.js";
import { textAt } from "./place.js";
import { COMMANDS } from "./suggest.js";

const ORDER = "the order is QUERY PROOF [RULES]";
const NOUNS: Record<FileKind, string> = { query: "an SMT-LIB query", proof: "a proof", rules: "a rule file" };

/** How other files start. */
const FORMATS: [RegExp, string][] = [
  [/^\(\s*benchmark\b/, "this is SMT-LIB 1.2, and only SMT-LIB 2 is read: convert the file first"],
  [/^p\s+cnf\s|^c\s[^]*\np\s+cnf\s/, "this is a DIMACS file, not SMT-LIB"],
  [/^\(\s*(BG_PUSH|DEFPRED)\b/, "this is in the syntax of the Simplify prover, not SMT-LIB"],
  [
    /^(PK\x03\x04|BZh\d|\xfd7zXZ|\(\xb5\/\xfd|\x1f\x8b)/,
    "this file is compressed, and only one layer of gzip is undone: unpack it first",
  ],
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer, not the file itself: run git lfs pull"],
  [/^[^\n]*\0/, "this is not a text file"],
  [/^<(!doctype|html)/i, "this is a web page: was the file downloaded from the wrong address?"],
];

/** How other solvers' proofs start, after the `unsat` that they are printed with. */
const PROOFS: [RegExp, string][] = [
  [/^\(?\s*\(\s*(set-logic[^]*\(\s*)?proof\b|^\(\s*\(\s*(set-logic|declare-fun)\b|^\(let \(\([$?@]x\d/, "z3"],
  [/^\(?\s*\((let \(\(_let_|SCOPE )/, "cvc5"],
  [
    /^\(?\s*\(\s*(assume|step|anchor)\s+[^\s(]+\s+[^\s(]|^\(?\s*\(\s*(assume|anchor)\s|^\(?\s*\(step \S+ \(cl\b/,
    "Alethe or CPC",
  ],
  [/^\(?\s*\(\s*(check|define|declare)\s/, "LFSC or CPC"],
  [/^(d\s+)?(-?\d+\s+)+0\s/, "DRAT or LRAT"],
  [/^(%\s*SZS|(fof|cnf|tff|thf)\()/, "TSTP"],
];

/** Judged by the little that an excerpt holds before its command, which may start in the middle of a comment. */
function isFirstCommand({ excerpt }: Place): boolean {
  const before = textOf(excerpt.text, 0, excerpt.command);
  return !before
    .replace(/;[^\r\n]*/g, "")
    .trimEnd()
    .endsWith(")");
}

/** For a first command that could not be read: what the file seems to be instead. */
export function recognize(place: Place, kind: FileKind): string | undefined {
  if (!isFirstCommand(place)) return undefined;
  const text = textAt({ ...place, offset: 0 });
  const format = FORMATS.find(([start]) => start.test(text));
  if (format) return format[1];

  const answer = /^(unsat|sat|unknown)\s+/.exec(text);
  const rest = text.slice(answer?.[0].length);
  const family = PROOFS.find(([start]) => start.test(rest))?.[1];
  if (family || (answer?.[1] === "unsat" && rest !== "")) {
    const what = `this looks like another solver's proof${family ? ` (${family})` : ""}`;
    return kind === "proof"
      ? `${what}: find-proof QUERY --from FILE --proof OUT converts those of z3 and cvc5, and Alethe`
      : `${what}, not ${NOUNS[kind]}: ${ORDER}`;
  }
  if (answer)
    return `this is a solver's answer, not ${NOUNS[kind]}: find-proof writes its proof to the file after --proof`;

  const command = /^\(\s*([\w-]+)/.exec(text)?.[1] ?? "";
  if (COMMANDS[kind].includes(command)) return undefined;
  const actual = (["query", "proof", "rules"] as const).find((other) => COMMANDS[other].includes(command));
  if (actual === "query" && kind === "proof") {
    return `${command} belongs in a query: this is a query, or another solver's proof; ${ORDER}`;
  }
  return (
    actual &&
    `this looks like ${NOUNS[actual]}, not ${NOUNS[kind]}: are the arguments swapped? ${ORDER[0].toUpperCase()}${ORDER.slice(1)}`
  );
}
