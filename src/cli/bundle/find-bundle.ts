// find-proof --bundle: finds the proofs that a bundle lacks.
import { availableParallelism } from "node:os";
import { surveyOf } from "../../certify/bundle/survey.js";
import { isClaimed } from "../../input/bundle.js";
import { tell, writeAll } from "../../input/descriptors.js";
import { shareOut } from "../../input/pool.js";
import { isIn, type Shard, WHOLE } from "../../input/shard.js";
import { reportFailure } from "../find/failure.js";
import type { Flags } from "../find/flags.js";
import { Account } from "./account.js";
import { completingFrom, settingsOf, workerProcess } from "./workers.js";

export interface BundleFlags extends Flags {
  readonly bundle: string;
  readonly claimed?: boolean;
  readonly shard?: Shard;
  readonly reuse?: readonly string[];
}

const [CONTRADICTED, FAILED] = [1, 2];

/** Returns the exit status: 1 if a check that was answered "unsat" has a model, else 2 for a file in error, else 0. */
export async function findBundle(flags: BundleFlags): Promise<number> {
  const { bundle, claimed, shard = WHOLE, reuse = [], jobs = availableParallelism() } = flags;
  try {
    const { entries, errors } = surveyOf(bundle);
    const complete = completingFrom([...reuse.flatMap((other) => surveyOf(other).entries), ...entries]);
    for (const error of errors) await reportFailure(error);
    const wanted = entries.filter(
      ({ place, check, record }) => isIn(shard, place, check) && (!claimed || isClaimed(record)),
    );
    const account = new Account(wanted.length);
    await shareOut(wanted, jobs, workerProcess(settingsOf(bundle, flags)), async (worker, entry) =>
      account.note(entry, await complete(worker, entry)),
    );
    writeAll(1, `${account.summary()}\n`);
    if (flags.stats) tell(`${JSON.stringify({ ...account.counts, provers: account.provers })}\n`);
    if (account.counts.contradicted > 0) return CONTRADICTED;
    return errors.length + account.counts.failed > 0 ? FAILED : 0;
  } catch (error) {
    return reportFailure(error);
  }
}
