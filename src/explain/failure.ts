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
  limit?: "steps" | "memory" | "nesting" | "digits" | "size";
  /** Likely causes, and what to do. */
  hints?: string[];
}

/** A `trust` step. */
export interface Trusted extends Position {
  name: string;
  formula: string;
}
