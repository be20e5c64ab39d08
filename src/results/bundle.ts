// What the check of a bundle reports. The library returns these objects, and `--json` prints them.
import type { Failure, Trusted, Verdict } from "./check.js";

export interface NamedCheck {
  conversation: string;
  /** From 1. Absent if the conversation as a whole is damaged. */
  check?: number;
  /** What the verifier called the check. */
  name?: string;
}

/** Where something stands in the verified program, as far as the verifier has told. */
export interface SourcePlace {
  file?: string;
  line?: number;
}

/** What a bundle's record says of a check, besides its name. */
export interface About extends SourcePlace {
  /** It is a system of Horn clauses, for which `sat` is the claim. */
  horn?: boolean;
}

/** A finding against a bundle. */
export interface BundleProblem extends NamedCheck {
  /** What the solver answered; null if it was stopped first. */
  answer?: "unsat" | "sat" | "unknown" | "error" | null;
  /** The verdict on its proof, or "unproved" if it has none. */
  status: Exclude<Verdict, "valid"> | "unproved";
  failure?: Failure;
  trusted?: Trusted[];
}

/** "unclaimed" was left out by `claimed`. "uncertified" is a Horn query, of which no proof says what is claimed. */
export type Status = Verdict | "unproved" | "unclaimed" | "uncertified";

export interface MethodCheck extends NamedCheck, Pick<BundleProblem, "answer"> {
  status: Status;
  /** Its proof does without the goal, so the verifier's axioms contradict each other. */
  vacuous?: true;
}

/** The checks of one method, function or goal. Those that have no name go by their conversation. */
export interface Method extends SourcePlace {
  /** As in the source. */
  name: string;
  /** The worst of its checks'. */
  status: Status;
  checks: MethodCheck[];
}

/** What is added for people. The verdict does not rest on it. */
export interface BundleReport {
  /** The checks that the solver answered `sat`, and that have a valid proof all the same. */
  disputed: NamedCheck[];
  /** The Horn queries. What their verifier claims is not certified, whatever the verdict. */
  horn: NamedCheck[];
  /** The worst first. */
  methods: Method[];
}

export interface BundleResult extends BundleReport {
  verdict: Verdict;
  conversations: number;
  /** Whether only the checks that were answered `unsat` were asked for. */
  claimed: boolean;
  /** `K/N`, if the verdict is on that part alone. */
  shard?: string;
  rulesSha256?: string;
  /** How many there are, asked for or not. */
  checks: number;
  /** How many have a valid proof. */
  valid: number;
  /** How many were not asked for. */
  unclaimed: number;
  problems: BundleProblem[];
  /** If the bundle or the rules could not be opened at all. */
  failure?: Failure;
  /** The digest of each transcript that was read. */
  transcripts: { conversation: string; sha256: string }[];
}
