import { writerOf } from "../../import/outcome.js";
import { readStored } from "../../import/stored.js";
import { InputError } from "../../input/error.js";
import { incomplete } from "../../solver/reasons.js";
import type { Prover } from "../route/prover.js";

/** Offers the proof in a file. */
export function storedProver(path: string): Prover {
  return {
    name: path,
    prove(_, deadline) {
      try {
        return { answer: "unsat", writeProof: writerOf(readStored(path, deadline).pieces) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { answer: "unknown", ...incomplete(error.message) };
      }
    },
  };
}
