import type { Outcome } from "../../import/outcome.js";
import { type Deadline, SPENT } from "../../solver/deadline.js";
import { incomplete } from "../../solver/reasons.js";
import type { Solution, SolveOptions } from "../../solver/solver.js";
import { candidateIn } from "../answers/candidate.js";
import type { CheckSat } from "./check-sat.js";
import type { Prover } from "./prover.js";

/** For the search by instances. What may be an ordinary query must not lose its proof. */
const HORN_WORK = { declared: 30_000, shaped: 1_000_000, doubtful: Infinity };
const UNROLLING_WORK = 30_000;
const NO_INVARIANTS = incomplete(
  "these are Horn clauses: no short derivation reaches an error, and this solver does not look for invariants",
);

/** Our own search. It may be only one `job`'s part, or have a lower `workLimit` than the check. */
export function search(
  checkSat: CheckSat,
  deadline: Deadline,
  part?: Pick<SolveOptions, "job" | "workLimit">,
): Solution {
  const { options, limits, query, solver } = checkSat;
  const { workLimit, patience, isHurried } = limits;
  const proof = checkSat.wantsProof;
  const onCandidate: SolveOptions["onCandidate"] = (reached) => {
    if (options.keepCandidate || limits.isQuestioned)
      checkSat.candidate ??= candidateIn(reached, query, checkSat.formula);
  };
  const settings = {
    patience,
    isHurried,
    ...options.search,
    workLimit,
    ...part,
    proof,
    deadline,
    onCandidate,
  };
  const run = (observe = options.search?.observe): Solution =>
    checkSat.interruptibly(() => solver.check({ ...settings, observe }));
  return options.watcher?.watch(checkSat, run) ?? run();
}

/** Instances need never end on the clauses of a safe program, so their work is limited. Unrolling comes after them. */
async function searchHorn(checkSat: CheckSat, deadline: Deadline): Promise<Outcome> {
  const share = HORN_WORK[checkSat.horn!];
  const { workLimit = Infinity } = checkSat.limits;
  const first = search(checkSat, deadline, { workLimit: Math.min(share, workLimit) });
  const isSpent = first.cause === "resource limit" && share < workLimit;
  if (!isSpent && first.cause !== "incomplete" && first.cause !== "gave up") return first;
  const unrefuted = { ...first, ...NO_INVARIANTS };
  if (checkSat.options.search?.instantiate === false) return unrefuted;
  const { refuteByUnrolling } = await import("../horn/refutation.js");
  const allowance = Math.min(UNROLLING_WORK, workLimit - deadline.work);
  const found = checkSat.interruptibly(() =>
    deadline.within(allowance, () => refuteByUnrolling(checkSat.query, deadline)),
  );
  return { ...(found && found !== SPENT ? found : unrefuted), work: deadline.work };
}

export const ownProver: Prover = {
  name: "find-proof",
  prove: (checkSat, deadline) => (checkSat.horn ? searchHorn : search)(checkSat, deadline),
};
