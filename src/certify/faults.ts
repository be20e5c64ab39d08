import { InputError } from "../input/error.js";
import { type Unknown, unknownFrom } from "../solver/reasons.js";

/**
 * Why a piece of work failed, for a caller that goes on without it. A failure of the user's files or programs is
 * thrown again, since it ends the run; and so is a fault of ours under `FIND_PROOF_DEBUG`.
 */
export function contained(error: unknown): Unknown {
  if (error instanceof InputError || (error as NodeJS.ErrnoException | undefined)?.syscall) throw error;
  return unknownFrom(error);
}
