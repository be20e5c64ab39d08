// find-proof --bundle: finds the proofs that a bundle lacks.
import { type ChildProcess, fork } from "node:child_process";
import { availableParallelism } from "node:os";
import type { Completion, Task } from "../../certify/bundle/completer.js";
import { isIn, type Shard, WHOLE } from "../../input/shard.js";
import { candidatesAmong, type Entry, surveyOf } from "../../certify/bundle/survey.js";
import type { InquiryOptions } from "../../certify/route/inquiry.js";
import type { Provers } from "../../certify/route/schedule.js";
import { titleOf } from "../../explain/bundle.js";
import { printable } from "../../explain/format.js";
import { counted } from "../../explain/words.js";
import { isClaimed } from "../../input/bundle.js";
import { tell, writeAll } from "../../input/descriptors.js";
import { packageFile } from "../../input/files.js";
import { fromBytes } from "../../input/text.js";
import { Progress } from "../check/progress.js";
import { reportFailure } from "../find/failure.js";
import { type Flags, proversOf } from "../find/flags.js";
import { shareOut } from "./pool.js";

export interface BundleFlags extends Flags {
  readonly bundle: string;
  readonly claimed?: boolean;
  readonly shard?: Shard;
  readonly reuse?: readonly string[];
}

export interface WorkerSettings {
  readonly bundle: string;
  readonly provers: Provers;
  readonly search: InquiryOptions["search"];
  readonly timeout: number;
}

export type WorkerReply = Completion | { readonly status: "failed"; readonly message: string };

const DEFAULT_SECONDS = 60;
const STOPPING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const [CONTRADICTED, FAILED] = [1, 2];

/** A process that completes one check at a time. If it dies, that check stays open, and the next gets a new one. */
class Finder {
  private child?: ChildProcess;
  private settle?: (reply: WorkerReply) => void;

  constructor(private readonly settings: WorkerSettings) {}

  complete(task: Task): Promise<WorkerReply> {
    return new Promise((resolve) => {
      this.settle = resolve;
      (this.child ??= this.start()).send(task, () => {});
    });
  }

  stop(): void {
    this.settle = undefined;
    this.child?.kill();
  }

  private start(): ChildProcess {
    const child = fork(packageFile("dist/find-bundle-worker.js"), {
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      serialization: "advanced",
    });
    const ended = (reason: string): void => {
      if (this.child !== child) return;
      this.child = undefined;
      this.settle?.({ status: "open", reason });
    };
    child.on("message", (reply: WorkerReply) => this.settle?.(reply));
    child.on("error", ({ message }) => ended(`the search could not be started: ${message}`));
    child.on("exit", (status, signal) => ended(`the search crashed with ${signal ?? `status ${status}`}`));
    child.send(this.settings, () => {});
    return child;
  }
}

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
    tell(`${text.split("\n").map(printable).join("\n")}\n`);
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
    await withFinders(Math.min(jobs, wanted.length), settingsOf(flags), (finders) =>
      shareOut(finders, wanted, async (finder, entry) => {
        const { conversation, check, proof, record } = entry;
        const task = {
          conversation,
          check,
          proof,
          isClaimed: record?.answer === "unsat",
          candidates: candidatesFor(entry),
        };
        account.note(entry, await finder.complete(task));
      }),
    );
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

/** The processes end with this one. */
async function withFinders(
  count: number,
  settings: WorkerSettings,
  use: (finders: Finder[]) => Promise<void>,
): Promise<void> {
  const finders = Array.from({ length: count }, () => new Finder(settings));
  const stop = (signal?: NodeJS.Signals): void => {
    for (const finder of finders) finder.stop();
    for (const each of STOPPING_SIGNALS) process.off(each, stop);
    if (signal) process.kill(process.pid, signal);
  };
  for (const signal of STOPPING_SIGNALS) process.on(signal, stop);
  try {
    await use(finders);
  } finally {
    stop();
  }
}
