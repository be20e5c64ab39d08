// find-proof --bundle: finds the proofs that a bundle lacks.
import { availableParallelism } from "node:os";
import type { Completion, Task } from "../../certify/bundle/completer.js";
import { isIn, type Shard, WHOLE } from "../../input/shard.js";
import { candidatesAmong, type Entry, surveyOf } from "../../certify/bundle/survey.js";
import type { CheckSatOptions } from "../../certify/route/check-sat.js";
import type { Provers } from "../../certify/route/schedule.js";
import { titleOf } from "../../explain/bundle.js";
import { joinLines } from "../../explain/format.js";
import { counted } from "../../explain/words.js";
import { isClaimed } from "../../input/bundle.js";
import { tell, writeAll } from "../../input/descriptors.js";
import { packageFile } from "../../input/files.js";
import { shareOut, type Start } from "../../input/pool.js";
import { fromBytes } from "../../input/text.js";
import { start } from "../../system/processes.js";
import { Progress } from "../check/progress.js";
import { reportFailure } from "../find/failure.js";
import { type Flags, proversOf } from "../find/flags.js";

export interface BundleFlags extends Flags {
  readonly bundle: string;
  readonly claimed?: boolean;
  readonly shard?: Shard;
  readonly reuse?: readonly string[];
}

export interface WorkerSettings {
  readonly bundle: string;
  readonly provers: Provers;
  readonly search: CheckSatOptions["search"];
  readonly timeout: number;
}

export type WorkerReply = Completion | { readonly status: "failed"; readonly message: string };

const DEFAULT_SECONDS = 60;
const [CONTRADICTED, FAILED] = [1, 2];

/** A search that fills its heap or crashes takes only its own process with it. */
const workerProcess =
  (settings: WorkerSettings): Start<Task, WorkerReply> =>
  (heard, ended) => {
    const child = start(process.execPath, [...process.execArgv, packageFile("dist/find-bundle-worker.js")], {
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      serialization: "advanced",
    });
    child.ended.then(
      ({ status, signal }) => ended(new Error(`the search crashed with ${signal ?? `status ${status}`}`)),
      ({ message }) => ended(new Error(`the search ${message}`)),
    );
    const send = (message: WorkerSettings | Task): void => void child.process.send?.(message, () => {});
    child.process.on("message", heard);
    send(settings);
    return { send, stop: child.kill };
  };

/** Tells what becomes of each check, and counts. */
class Account {
  readonly counts = { kept: 0, reused: 0, found: 0, sat: 0, open: 0, failed: 0, contradicted: 0 };
  /** How many proofs each prover found. */
  readonly provers: Record<string, number> = {};
  /** Those that are ill-formed from some point on. */
  readonly broken = new Set<string>();
  private readonly progress = new Progress();
  private done = 0;

  constructor(private readonly total: number) {}

  note(entry: Entry, reply: WorkerReply): void {
    const title = titleOf({ ...entry, name: entry.record?.name });
    const answer = entry.record?.answer;
    this.counts[reply.status]++;
    if (reply.status === "failed") {
      if (!this.broken.has(entry.conversation)) this.say(`failed: ${title}\n${reply.message.trimEnd()}`);
      this.broken.add(entry.conversation);
    } else if (reply.status === "sat" && answer === "unsat") {
      this.counts.contradicted++;
      this.say(
        `CONTRADICTION: ${title}\n  The solver answered unsat, but the query holds in the model in ${reply.model}`,
      );
    } else if (reply.status === "sat") this.say(`no proof: ${title}: it is satisfiable`);
    else if (reply.status === "open") this.say(`no proof: ${title}: ${fromBytes(reply.reason!)}`);
    else if (answer === "sat") this.say(`warning: ${title} was answered sat, but has a valid proof`);
    if (reply.status === "found") this.provers[reply.prover!] = (this.provers[reply.prover!] ?? 0) + 1;
    this.done++;
    this.progress.update(
      () =>
        `${this.done} of ${counted(this.total, "check")} done, ${this.done - this.proved} without a proof`,
    );
  }

  summary(): string {
    const { kept, reused, found, contradicted } = this.counts;
    this.progress.clear();
    const alarm = contradicted > 0 ? `; ${counted(contradicted, "CONTRADICTION")}` : "";
    return `${this.proved} of ${counted(this.total, "check")} proved (${found} found, ${reused} reused, ${kept} kept)${alarm}`;
  }

  private get proved(): number {
    return this.counts.kept + this.counts.reused + this.counts.found;
  }

  private say(text: string): void {
    this.progress.clear();
    tell(joinLines(text.split("\n")));
  }
}

/** Returns the exit status: 1 if a check that was answered "unsat" has a model, else 2 for a file in error, else 0. */
export async function findBundle(flags: BundleFlags): Promise<number> {
  const { bundle, claimed, shard = WHOLE, reuse = [], jobs = availableParallelism() } = flags;
  try {
    const { entries, errors } = surveyOf(bundle);
    const candidatesFor = candidatesAmong([...reuse.flatMap((other) => surveyOf(other).entries), ...entries]);
    for (const error of errors) await reportFailure(error);
    const wanted = entries.filter(
      ({ place, check, record }) => isIn(shard, place, check) && (!claimed || isClaimed(record)),
    );
    const account = new Account(wanted.length);
    await shareOut(wanted, jobs, workerProcess(settingsOf(flags)), async (worker, entry) => {
      const { conversation, check, proof, record } = entry;
      const task = {
        conversation,
        check,
        proof,
        isClaimed: record?.answer === "unsat",
        candidates: candidatesFor(entry),
      };
      const reply = await worker.ask(task);
      account.note(entry, reply instanceof Error ? { status: "open", reason: reply.message } : reply);
    });
    writeAll(1, `${account.summary()}\n`);
    if (flags.stats) tell(`${JSON.stringify({ ...account.counts, provers: account.provers })}\n`);
    if (account.counts.contradicted > 0) return CONTRADICTED;
    return errors.length + account.counts.failed > 0 ? FAILED : 0;
  } catch (error) {
    return reportFailure(error);
  }
}

const settingsOf = (flags: BundleFlags): WorkerSettings => ({
  bundle: flags.bundle,
  provers: proversOf({ ...flags, via: flags.via ?? "all", jobs: 1 }),
  search: { matcher: flags.matcher, instantiate: flags.instantiation },
  timeout: flags.timeout ?? DEFAULT_SECONDS,
});
