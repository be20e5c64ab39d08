// The verdict, and the only two ways in which a check ends early: a refusal and a limit.

/** The numbers are the exit codes. */
// prettier-ignore
export const enum Verdict { Valid, Invalid, Error, Incomplete, Limit }

/** What holds if the check stops now. So no crash can leave `Valid`: only the last step of a check writes that. */
export let verdict = Verdict.Error;

export function setVerdict(value: Verdict): void {
  verdict = value;
}

/** Stops the module unless `condition` holds. The host then reads the verdict and the position. */
export function require(condition: bool): void {
  if (!condition) unreachable();
}

export function requireWithinLimit(condition: bool): void {
  if (condition) return;
  verdict = Verdict.Limit;
  unreachable();
}
