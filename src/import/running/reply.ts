import { ImportFailure, Unreadable } from "../failure.js";
import { Tokens } from "../formats/tokens.js";
import type { Exit } from "./process.js";
import type { SolverName } from "./solvers.js";

const ANSWERS = ["unsat", "sat", "unknown", "timeout"];
const MAX_ERRORS = 3;
const MAX_LENGTH = 300;

/**
 * Makes sure that a solver said `unsat` and went on to a proof. Returns warnings about the errors that it printed
 * before its answer: the proof is checked anyway, so they do no harm. Throws `ImportFailure`.
 */
export function checkReply(solver: SolverName, exit: Exit): string[] {
  const { answer, errors, hasProof } = readReply(exit.output);
  const printed = errors.slice(0, MAX_ERRORS).map((error) => `${solver} printed an error: ${error}`);
  const fail = (message: string, details: readonly string[] = printed): never => {
    throw new ImportFailure("solver", [message, ...details].join("\n  "));
  };
  const stage = answer === "unsat" ? " after answering unsat, while writing its proof" : "";
  if (exit.timedOut || answer === "timeout" || /interrupted by timeout/.test(exit.complaints)) {
    fail(`timeout, in ${solver}${stage}`);
  }
  // Asked for a proof after these answers, z3 prints an error.
  if (answer === "sat") fail(`${solver} answered sat, which has no proof to check`, []);
  if (answer === "unknown") fail(`${solver} answered unknown`, []);
  const complaints = exit.complaints
    .split("\n")
    .filter((line) => line.trim() !== "" && !/\bwarning\b/i.test(line));
  const details = [...printed, ...complaints.slice(-MAX_ERRORS).map((line) => line.slice(0, MAX_LENGTH))];
  if (exit.signal !== null) fail(`${solver} crashed with ${exit.signal}${stage}`, details);
  if (answer === undefined) fail(`${solver} ended with status ${exit.status} and no answer`, details);
  if (!hasProof) fail(`${solver} answered unsat, but printed no proof`, details);
  return printed;
}

/** Whether the solver ran out of time or gave up, so that another try may do better. */
export function isUndecided(exit: Exit): boolean {
  const { answer } = readReply(exit.output);
  return exit.timedOut || answer === "timeout" || answer === "unknown";
}

function readReply(output: string): { answer?: string; errors: string[]; hasProof: boolean } {
  const tokens = new Tokens(output);
  const errors: string[] = [];
  let answer: string | undefined;
  try {
    for (let token; (token = tokens.next()) !== "";) {
      if (ANSWERS.includes(token)) answer = token === "timeout" ? token : (answer ?? token);
      if (token !== "(") continue;
      const [head, message] = [tokens.next(), new Tokens(output, tokens.end).next()];
      if (head !== "error" && answer !== undefined) return { answer, errors, hasProof: true };
      if (head === "error")
        errors.push(message.replace(/^"|"$/g, "").trim().split("\n")[0].slice(0, MAX_LENGTH));
      if (head === "(") tokens.skipList();
      if (head !== ")") tokens.skipList();
    }
  } catch (error) {
    // What a solver prints as it dies is cut off.
    if (!(error instanceof Unreadable)) throw error;
  }
  return { answer, errors, hasProof: false };
}
