// What a check reports. The library returns these objects, and `--json` prints them.

/** Whose `valid` counts. */
export type Checker = "micro" | "full" | "both";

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
