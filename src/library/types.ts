// The types of the public interface.
import type { Checker, CheckResult, Failure, Limits, Trusted } from "../results/check.js";

export type { BundleProblem, BundleResult, Method } from "../results/bundle.js";
export type { Checker, CheckResult, Failure, Limits, Position, Trusted, Verdict } from "../results/check.js";

/** What a file holds, never its name. Bytes may be gzipped, or in UTF-16. */
export type Contents = string | Uint8Array | AsyncIterable<string | Uint8Array>;

export interface CheckOptions {
  /** The path of a rule file. By default, the package's own rules. */
  rules?: string;
  /** Rules with any other digest are an `error`. */
  rulesSha256?: string;
  /** Whose `valid` counts. By default the micro checker's for plain files, and otherwise the full one's. */
  checker?: Checker;
  /** Which `check-sat` of the query, from 1. */
  check?: number;
  limits?: Limits;
  /** Given the term of each `print` command. */
  print?: (term: string) => void;
}

/** A `CheckResult` whose `verdict` tells which fields it has. */
export type Checked = CheckResult &
  (
    | { verdict: "valid"; querySha256: string; rulesSha256: string }
    | { verdict: "incomplete"; querySha256: string; rulesSha256: string; trusted: Trusted[] }
    | { verdict: "invalid"; failure: Failure }
    | { verdict: "error"; failure: Failure }
    | { verdict: "limit"; failure: Failure }
  );

export interface BundleOptions extends Pick<CheckOptions, "rules" | "rulesSha256" | "checker" | "limits"> {
  /** Ask only for the checks that were answered `unsat`. */
  claimed?: boolean;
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
  /** With `sat`: a definition of each function, as `get-model` prints it. */
  model?: string;
  /** With `unknown`. */
  reason?: string;
  /** With `error`. */
  failure?: Failure;
}

/** A `SolveResult` whose `answer` tells which fields it has. */
export type Solved = SolveResult &
  (
    | { answer: "unsat" }
    | { answer: "sat"; model: string }
    | { answer: "unknown"; reason: string }
    | { answer: "error"; failure: Failure }
  );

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
