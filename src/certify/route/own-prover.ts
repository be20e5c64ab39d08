import type { Deadline } from "../../solver/deadline.js";
import type { Solution, SolveOptions } from "../../solver/solver.js";
import { candidateIn } from "../answers/candidate.js";
import type { Inquiry } from "./inquiry.js";
import type { Prover } from "./prover.js";

/** Our own search, or the part of it that is one `job`'s. */
export function search(inquiry: Inquiry, deadline: Deadline, job?: SolveOptions["job"]): Solution {
  const { options, limits, query, solver } = inquiry;
  const { workLimit, patience } = limits;
  const proof = inquiry.wantsProof;
  const onCandidate: SolveOptions["onCandidate"] = (reached) => {
    if (options.keepCandidate || limits.isQuestioned)
      inquiry.candidate ??= candidateIn(reached, query, inquiry.formula);
  };
  const run = (observe = options.search?.observe): Solution =>
    solver.check({ patience, ...options.search, workLimit, proof, deadline, job, observe, onCandidate });
  return options.watcher?.watch(inquiry, run) ?? run();
}

export const ownProver: Prover = { name: "find-proof", prove: search };
