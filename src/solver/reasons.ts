// Why an answer is "unknown".
import { Refusal } from "../checker/kernel/refusal.js";
import { debug } from "./debug.js";

export type Cause =
  | "timeout"
  | "resource limit" // the counted work is spent
  | "out of memory"
  | "interrupted"
  | "incomplete" // nothing was left to try
  | "gave up" // there was more to try, past a limit of the solver's own
  | "fault"; // a bug in the solver

/** Programs go by the `cause`. The `reason` is for people, and nothing may parse it. */
export interface Unknown {
  readonly cause: Cause;
  readonly reason: string;
}

export const INTERRUPTED: Unknown = { cause: "interrupted", reason: "interrupted" };
export const incomplete = (why: string): Unknown => ({ cause: "incomplete", reason: `incomplete: ${why}` });
export const gaveUp = (why: string): Unknown => ({ cause: "gave up", reason: `gave up: ${why}` });

/** Ends a search for good. A theory throws it where going on would be hopeless. */
export class Stop extends Error {
  constructor(readonly why: Unknown) {
    super(why.reason);
  }
}

/** What an exception from a search, or from writing its proof, means. With `debug.faults`, a fault is thrown again. */
export function unknownFrom(error: unknown): Unknown {
  if (error instanceof Stop) return error.why;
  if (error instanceof RangeError && isExhaustion(error))
    return { cause: "out of memory", reason: `out of memory: ${error.message}` };
  if (error instanceof Refusal && error.facts.limit)
    return { cause: error.facts.limit === "memory" ? "out of memory" : "gave up", reason: error.message };
  if (debug.faults) throw error;
  return { cause: "fault", reason: `internal error in the solver: ${String(error)}` };
}

/** The engine has one class for these, and for mere bad arguments. */
const isExhaustion = ({ message }: RangeError): boolean =>
  /allocation failed|maximum|invalid (string|(typed )?array( buffer)?) length/i.test(message);
