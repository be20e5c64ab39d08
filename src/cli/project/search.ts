// The search for a run's proofs: in the background while the command runs, and then with every core.
import { setMaxListeners } from "node:events";
import { type Entry, readableEntries, surveyOf } from "../../certify/bundle/survey.js";
import { arrivalsIn, keyOf } from "../../certify/project/arrivals.js";
import type { NextBundle } from "../../certify/project/next-bundle.js";
import { countTaken, offer } from "../../certify/project/offer.js";
import { counted } from "../../explain/words.js";
import { shareOut, Worker } from "../../input/pool.js";
import { aboutOf } from "../../report/tally.js";
import { Account } from "../bundle/account.js";
import { completingFrom, type WorkerReply, workerProcess, type WorkerSettings } from "../bundle/workers.js";
import { isOnTerminal, Progress } from "../check/progress.js";
import { ProgressLines, say } from "./log.js";

/** To a Horn query, `unsat` says that the program is wrong, and no proof of that would make the run pass. */
const isClaim = ({ record }: Entry): boolean => record?.answer === "unsat" && !aboutOf(record.about).horn;

export class ProofSearch {
  /** What became of the checks that got their proofs in the background. */
  private readonly early = new Map<string, WorkerReply>();
  private readonly earlier: readonly Entry[];

  constructor(
    private readonly next: NextBundle,
    private readonly settings: WorkerSettings,
    private readonly jobs: number,
  ) {
    this.earlier = next.lenders.flatMap((bundle) => readableEntries(bundle));
    offer(next.folder, this.earlier);
  }

  /** It leaves a core to the command. A failure counts for nothing, since the search may have had little of the processor. */
  async meanwhile(until: AbortSignal): Promise<void> {
    setMaxListeners(0, until);
    const arrivals = arrivalsIn(this.next.folder, (entry) => isClaim(entry) && !entry.proof, until);
    const start = workerProcess({ ...this.settings, isInBackground: true }, until);
    const [complete, progress] = [completingFrom(this.earlier), new ProgressLines()];
    const keepBusy = async (): Promise<void> => {
      const worker = new Worker(start);
      for await (const entry of arrivals) {
        until.throwIfAborted();
        const reply = await complete(worker, entry);
        if (reply.status === "found" || reply.status === "reused") this.early.set(keyOf(entry), reply);
        if (!until.aborted) progress.update(() => `${counted(this.early.size, "proof")} so far`);
      }
    };
    await Promise.allSettled(Array.from({ length: Math.max(1, this.jobs - 1) }, keepBusy));
  }

  /** Tells of each check that stays without a proof. Throws the reason of `signal`. */
  async finish(signal: AbortSignal): Promise<Account["counts"]> {
    setMaxListeners(0, signal);
    const { folder, home } = this.next;
    const { entries } = surveyOf(folder);
    const claims = entries.filter(isClaim);
    const progress = isOnTerminal() ? new Progress() : new ProgressLines();
    const account = new Account(claims.length, progress);
    const lacking = claims.filter(({ proof }) => !proof);
    for (const entry of claims.filter(({ proof }) => proof))
      account.note(entry, this.early.get(keyOf(entry)) ?? { status: "found", prover: "find-proof" });
    if (lacking.length > 0)
      say(
        `${claims.length - lacking.length} of ${counted(claims.length, "proof")} so far; looking for the rest`,
      );

    const complete = completingFrom([...this.earlier, ...entries]);
    await shareOut(lacking, this.jobs, workerProcess(this.settings, signal), async (worker, entry) => {
      const reply = await complete(worker, entry);
      signal.throwIfAborted();
      // By the time that anyone looks, the model has moved.
      account.note(
        entry,
        reply.status === "sat" ? { ...reply, model: reply.model!.replace(folder, () => home) } : reply,
      );
    }).finally(() => progress.clear());
    const [{ counts }, taken] = [account, countTaken(folder)];
    return { ...counts, found: counts.found - taken, reused: counts.reused + taken };
  }
}
