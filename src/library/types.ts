// The types of the public interface. `--json` prints the same objects.

export type Verdict = "valid" | "invalid" | "error" | "incomplete" | "limit";

export interface Limits {
  /** Rewrite steps in the whole query, or in one command of a proof. */
  steps?: number;
  /** Megabytes in the checker's tables and buffers. */
  memory?: number;
  /** Open parentheses, and unfinished rule calls. */
  nesting?: number;
  /** Decimal digits in a numeral. */
  digits?: number;
  /** Symbols in a sort, or in one side of a rule. */
  size?: number;
}

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** Why a check did not end in `valid` or `incomplete`. Terms in it are cut to a readable size. */
export interface Failure extends Partial<Position> {
  message: string;
  /** The failing line, or the part of it around the column, which is at `text[index]`. */
  source?: { text: string; index: number };
  /** The rule that the proof used. */
  rule?: string;
  /** What would have fitted: the left sides of a rule, a function's signature, or a term. */
  expected?: string[];
  /** The arguments, or the term, that stood there instead. */
  got?: string[];
  /** Which of the arguments in `got` does not fit, from 1. */
  argument?: number;
  /** The limit that was reached. */
  limit?: keyof Limits;
  /** Likely causes, and what to do. */
  hints?: string[];
}

/** A `trust` step. */
export interface Trusted extends Position {
  name: string;
  formula: string;
}

export interface CheckResult {
  verdict: Verdict;
  /** Of the query's bytes as they were given. Absent if they could not be read. */
  querySha256?: string;
  /** Of the rule file and those that it includes. Absent if they could not be loaded. */
  rulesSha256?: string;
  /** With `invalid`, `error` and `limit`. */
  failure?: Failure;
  /** With `incomplete`. */
  trusted?: Trusted[];
}

/** What a file holds, never its name. Bytes may be gzipped, or in UTF-16. */
export type Contents = string | Uint8Array | AsyncIterable<string | Uint8Array>;

export interface CheckOptions {
  /** The path of a rule file. By default, the package's own rules. */
  rules?: string;
  /** Rules with any other digest are an `error`. */
  rulesSha256?: string;
  /** Which `check-sat` of the query, from 1. */
  check?: number;
  limits?: Limits;
  /** Given the term of each `print` command. */
  print?: (term: string) => void;
}

export interface SolveOptions {
  /** Which `check-sat` of the query, from 1. */
  check?: number;
  /** In seconds. */
  timeout?: number;
  /** False saves the time and memory of writing a proof. */
  proof?: boolean;
}

export interface SolveResult {
  answer: "unsat" | "sat" | "unknown" | "error";
  /** With `unsat`. */
  proof?: Uint8Array;
  /** With `unknown`. */
  reason?: string;
  /** With `error`. */
  failure?: Failure;
}

export interface ExportOptions {
  /** The path of a rule file. By default, the package's own rules. */
  rules?: string;
  /** For Maude: with a query and its proof, the text is the whole check, for Maude to reduce. */
  query?: Contents;
  proof?: Contents;
  /** Which `check-sat` of the query, from 1. */
  check?: number;
}

/** One or the other. */
export interface ExportResult {
  text?: string;
  failure?: Failure;
}
