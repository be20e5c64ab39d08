import { refuse } from "../../checker/kernel/refusal.js";
import type { Cause } from "../../solver/reasons.js";
import type { Counterexample } from "../answers/counterexample.js";
import type { Settings } from "./settings.js";

/** The replies in which solvers differ. All text is bytes, one to a character. */
export interface Dialect {
  readonly name: string;
  readonly version: string;
  /** Whether an option that changes nothing here is `unsupported`, and not accepted in silence. */
  readonly namesUnsupported: boolean;
  /** Whether the options outlive a `reset`. */
  readonly keepsOptions: boolean;
  echo(literal: string): string;
  /** With no cause, the last answer was not "unknown". */
  reasonUnknown(cause: Cause | undefined, answer?: string): string;
  model(counterexample: Counterexample, settings: Settings): string;
  /** Whether `eval` gives back a Boolean constant on which the model does not depend, as it is. */
  readonly hasPartialModels: boolean;
  /** Between the attributes of `:all-statistics`. */
  readonly separator: string;
  /** Added to the message when something is asked for that the last check does not have. */
  unavailable(wanted: Wanted): string;
  /** The reply to `get-option`, if the option is known. */
  option(keyword: string, settings: Settings): string | undefined;
}

export type Wanted = "model" | "labels" | "proof" | "unsat core" | "unsat assumptions";

/** Any other cause is "incomplete". */
const STANDARD_CAUSES: Partial<Record<Cause, string>> = {
  timeout: "timeout",
  "resource limit": "resourceout",
  "out of memory": "memout",
  interrupted: "interrupted",
};

export const standardDialect = (version: string): Dialect => ({
  name: "find-proof",
  version,
  namesUnsupported: true,
  keepsOptions: false,
  echo: (literal) => literal,
  reasonUnknown: (cause, answer) =>
    cause
      ? (STANDARD_CAUSES[cause] ?? "incomplete")
      : refuse(answer ? `the last answer was ${answer}, not unknown` : NO_CHECK),
  model: (counterexample) => counterexample.text(),
  hasPartialModels: false,
  separator: " ",
  unavailable: () => "",
  option: (keyword, settings) => settings.get(keyword),
});

export const NO_CHECK = "there has been no check-sat since the assertions last changed";
