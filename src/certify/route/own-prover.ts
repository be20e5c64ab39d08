import type { Deadline } from "../../solver/deadline.js";
import type { Solution, SolveOptions } from "../../solver/solver.js";
import { candidateIn } from "../answers/candidate.js";
import type { CheckSat } from "./check-sat.js";
import type { Prover } from "./prover.js";

/** Our own search, or the part of it that is one `job`'s. */
export function search(checkSat: CheckSat, deadline: Deadline, job?: SolveOptions["job"]): Solution {
  const { options, limits, query, solver } = checkSat;
  const { workLimit, patience, isHurried } = limits;
  const proof = checkSat.wantsProof;
  const onCandidate: SolveOptions["onCandidate"] = (reached) => {
    if (options.keepCandidate || limits.isQuestioned)
      checkSat.candidate ??= candidateIn(reached, query, checkSat.formula);
  };
  const run = (observe = options.search?.observe): Solution =>
    solver.check({
      patience,
      isHurried,
      ...options.search,
      workLimit,
      proof,
      deadline,
      job,
      observe,
      onCandidate,
    });
  return options.watcher?.watch(checkSat, run) ?? run();
}

export const ownProver: Prover = { name: "find-proof", prove: search };
