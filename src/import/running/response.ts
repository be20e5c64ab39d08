import type { Exit } from "../../system/processes.js";
import { ImportFailure, Unreadable } from "../failure.js";
import { Tokens } from "../formats/tokens.js";
import { PLACE_PREFIX, type SolverName } from "./request.js";

const ANSWERS = ["unsat", "sat", "unknown", "timeout"];
const MAX_ERRORS = 3;
const MAX_LENGTH = 300;

interface Printed {
  answer?: string;
  readonly errors: string[];
  /** The errors before the answer, but for those about options, which change no question. */
  misreadings: string[];
  /** Whether a list other than an error follows the answer. */
  hasProof: boolean;
}

/** What came of one run of a solver. */
export interface Response extends Printed {
  readonly exit: Exit;
  /** What it answered about the query. A `sat` after an error is about a part of it. */
  readonly claim?: "sat" | "unsat";
  /** Whether it ran out of time, gave up or crashed, so that another try may do better. */
  readonly isUndecided: boolean;
}

/**
 * Makes sure that a solver said `unsat` and went on to what is `wanted`. Returns warnings about the errors that it printed
 * before its answer: the proof is checked anyway, so they do no harm. Throws `ImportFailure`.
 */
export function checkResponse(solver: SolverName, response: Response, wanted: string): string[] {
  const { exit, answer, errors, misreadings, hasProof } = response;
  const shown = (all: readonly string[]): string[] =>
    all.slice(0, MAX_ERRORS).map((error) => `${solver} printed an error: ${error}`);
  const printed = shown(errors);
  const fail = (message: string, details: readonly string[] = printed): never => {
    throw new ImportFailure("solver", [message, ...details].join("\n  "));
  };
  const stage = answer === "unsat" ? ` after answering unsat, while writing its ${wanted}` : "";
  if (exit.limit || answer === "timeout" || /interrupted by timeout/.test(exit.errors))
    throw new ImportFailure("timeout", [`timeout, in ${solver}${stage}`, ...printed].join("\n  "));
  // Asked for a proof after these answers, z3 prints an error that says nothing new.
  const early = shown(misreadings);
  if (answer === "sat" && early.length > 0) fail(`${solver} could not read all of the query`, early);
  if (answer === "sat") fail(`${solver} answered sat, which has no proof to check`, []);
  if (answer === "unknown") fail(`${solver} answered unknown`, early);
  const complaints = exit.errors
    .split("\n")
    .filter((line) => line.trim() !== "" && !/\bwarning\b/i.test(line));
  const details = [...printed, ...complaints.slice(-MAX_ERRORS).map((line) => line.slice(0, MAX_LENGTH))];
  if (exit.signal !== null) fail(`${solver} crashed with ${exit.signal}${stage}`, details);
  if (answer === undefined) fail(`${solver} ended with status ${exit.status} and no answer`, details);
  if (!hasProof) fail(`${solver} answered unsat, but printed no ${wanted}`, details);
  return printed;
}

/** Whether z3's whole proof is `(asserted false)`, as it is after a tactic that records none. */
export const isBareRefutation = ({ exit: { output } }: Response): boolean =>
  /\(proof\s+\(asserted false\)\s*\)/.test(output);

/** The places of the assertions in the unsat core that ends z3's output. */
export function coreIn({ exit: { output } }: Response): number[] {
  const names = output.slice(output.lastIndexOf("(")).split(/[\s()]+/);
  return names
    .filter((name) => name.startsWith(PLACE_PREFIX))
    .map((name) => Number(name.slice(PLACE_PREFIX.length)));
}

export function responseIn(exit: Exit): Response {
  const printed = readOutput(exit.output);
  const { answer, misreadings } = printed;
  return {
    ...printed,
    exit,
    claim: answer === "unsat" || (answer === "sat" && misreadings.length === 0) ? answer : undefined,
    isUndecided:
      exit.limit !== undefined || exit.signal !== null || answer === "timeout" || answer === "unknown",
  };
}

function readOutput(output: string): Printed {
  const tokens = new Tokens(output);
  const printed: Printed = { errors: [], misreadings: [], hasProof: false };
  try {
    for (let token; (token = tokens.next()) !== "";) {
      if (ANSWERS.includes(token) && printed.answer === undefined)
        printed.misreadings = printed.errors.filter((error) => !/\bparameter\b/.test(error));
      if (ANSWERS.includes(token)) printed.answer = token === "timeout" ? token : (printed.answer ?? token);
      if (token !== "(") continue;
      const [head, message] = [tokens.next(), new Tokens(output, tokens.end).next()];
      if (head !== "error" && printed.answer !== undefined) return { ...printed, hasProof: true };
      if (head === "error")
        printed.errors.push(message.replace(/^"|"$/g, "").trim().split("\n")[0].slice(0, MAX_LENGTH));
      if (head === "(") tokens.skipList();
      if (head !== ")") tokens.skipList();
    }
  } catch (error) {
    // What a solver prints as it dies is cut off.
    if (!(error instanceof Unreadable)) throw error;
  }
  return printed;
}
