const level = globalThis.process?.env.FIND_PROOF_DEBUG;

/** Set by `FIND_PROOF_DEBUG`, which threads and child processes inherit: tests say `invariants`, benchmarks `faults`. */
export const debug = {
  /** A fault in the search is thrown to the caller, and not turned into "unknown". */
  faults: level === "faults" || level === "invariants",
  /** A search checks the invariants of its data structures as it goes. */
  invariants: level === "invariants",
};

/** For the checks that run under `debug.invariants`. */
export function invariant(holds: boolean, statement: string): asserts holds {
  if (!holds) throw new Error(`broken invariant: ${statement}`);
}
