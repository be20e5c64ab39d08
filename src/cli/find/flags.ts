import type { Provers } from "../../certify/route/schedule.js";
import type { SolveOptions } from "../../solver/solver.js";
import { PROOF_Z3 } from "./environment.js";

/** find-proof's options, as commander gives them. */
export interface Flags extends Provers, Pick<SolveOptions, "matcher"> {
  readonly proof?: string;
  readonly proofDir?: string;
  readonly profile?: string;
  readonly verify?: boolean;
  readonly core?: boolean;
  readonly model?: boolean;
  readonly stats?: boolean;
  readonly check?: number;
  readonly timeout?: number;
  readonly instantiation?: boolean;
}

export const proversOf = (flags: Flags): Provers => ({
  ...flags,
  solverPath: flags.solverPath ?? (flags.via === "all" ? PROOF_Z3 : undefined),
});
