import type { ForeignOptions, ForeignProver } from "../../import/provers.js";
import { WORK_PER_SECOND } from "../../solver/deadline.js";
import { installedSolver } from "../../system/solvers.js";
import { ownProver } from "./own-prover.js";
import type { Prover, Schedule } from "./prover.js";
import { TrackRecord } from "./track-record.js";

export const VIA = ["find-proof", "z3", "cvc5", "all"] as const;

/** The choice of provers, as the user made it. */
export interface Provers extends Pick<ForeignOptions, "allowHoles"> {
  /** A file with another solver's proof. */
  readonly from?: string;
  readonly via?: (typeof VIA)[number];
  /** The program for `via`. With "all" it is z3's. */
  readonly solverPath?: string;
  readonly solverTimeout?: number;
  /** How many threads our own solver may use on one check. */
  readonly jobs?: number;
  /** The heuristics that the user has set, which those threads need too. */
  readonly set?: Readonly<Record<string, number>>;
}

export async function scheduleFor(provers: Provers): Promise<Schedule> {
  const { from, via, solverPath, solverTimeout, allowHoles, jobs = 1, set } = provers;
  const own = jobs > 1 ? (await import("./side-by-side.js")).sideBySide(jobs, set) : ownProver;
  if (via === "find-proof" || (from ?? via) === undefined) return [{ prover: own }];
  const { fromFile, viaCore, viaSolver } = await import("../../import/provers.js");
  const foreign = (name: string, prover: ForeignProver, allowHoles = false): Prover => ({
    name,
    prove({ query, options, limits, interruption }, deadline) {
      // Another solver's work cannot be counted, so it gets the time that ours would take.
      const solverSeconds = solverTimeout ?? (limits.workLimit ?? Infinity) / WORK_PER_SECOND;
      const { instantiate, matcher } = options.search ?? {};
      return prover(query, { allowHoles, solverSeconds, instantiate, matcher, deadline, interruption });
    },
  });
  if (via === undefined) return [{ prover: foreign(from!, fromFile(from!), allowHoles) }];
  if (via !== "all") return [{ prover: foreign(via, viaSolver(via, solverPath), allowHoles) }];

  const [hasZ3, hasCvc5] = [solverPath ?? installedSolver("z3"), installedSolver("cvc5")];
  if (!hasZ3 && !hasCvc5) return [{ prover: own }];
  const others: [Prover | false | "" | undefined, number][] = [
    [hasZ3 && foreign("z3", viaSolver("z3", solverPath)), 35],
    [hasCvc5 && foreign("cvc5", viaSolver("cvc5")), 20],
    [hasZ3 && foreign("z3's core", viaCore(solverPath)), 20],
  ];
  const record = new TrackRecord(
    { prover: own, share: 25 },
    others.flatMap(([prover, share]) => (prover ? [{ prover, share }] : [])),
  );
  // A proof with holes must not come before a whole one.
  const last =
    hasZ3 && allowHoles ? [{ prover: foreign("z3", viaSolver("z3", solverPath), true), share: 35 }] : [];
  return (seconds) => [...record.turns(seconds), ...last];
}
