// check-proof --bundle: shares the work out among threads, and reports. src/input/bundle.ts decides.
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type * as Threads from "node:worker_threads";
import { type Shard, WHOLE } from "../../certify/bundle/shard.js";
import { formatProblem, type News, noNews, resultOfBundle, summaryOf } from "../../explain/bundle.js";
import { formatResult, printable } from "../../explain/format.js";
import { interrupted, type Outcome } from "../../explain/outcome.js";
import type { PinnedRules } from "../../explain/pinned-rules.js";
import { worded } from "../../explain/worded.js";
import { conversationsIn, pathIn, proofsOf, TRANSCRIPT_FILE } from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { codeOf } from "../../input/descriptors.js";
import { packageFile } from "../../input/files.js";
import { restrainOptimizer } from "../check/optimizer.js";
import { late } from "../../input/late.js";
import { deliver, tell, toJson } from "../check/output.js";
import { Progress } from "../check/progress.js";
import type { Settings } from "../check/report.js";
import { shareOut } from "./pool.js";
import { checkPortion, type Job, type Portion } from "./portion.js";

export interface BundleFlags {
  readonly bundle?: string;
  readonly claimed?: boolean;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly json?: boolean;
}

/** A thread takes as long to start and warm up as this many bytes take to check. */
const BYTES_PER_THREAD = 4 << 20;
/** Opening a proof and starting on it costs as much as this many more of its bytes. */
const BYTES_PER_PROOF = 1000;
const GZIP_RATIO = 5;
/** In one conversation. These stand for the rest. */
const MOST_PROOFS_SIZED = 100;

type Checker = (portion: Portion) => Promise<void>;

export async function checkBundle(
  bundle: string,
  pinned: PinnedRules,
  settings: Settings,
  flags: BundleFlags,
): Promise<void> {
  const { claimed = false, shard = WHOLE, jobs = availableParallelism(), json } = flags;
  if ("failed" in pinned) return refuseBundle(pinned.failed, json);
  let conversations;
  try {
    conversations = conversationsIn(bundleAt(bundle));
  } catch (error) {
    return refuseBundle(interrupted(error), json);
  }

  const job: Job = { bundle, claimed, shard, limits: settings.limits };
  const { portions, threads, proofs, bytes } = plan(bundle, conversations, jobs, shard);
  if (bytes < BYTES_PER_THREAD) restrainOptimizer();
  const heard: News[] = [];
  let valid = 0;
  const progress = new Progress();
  const hear = (news: News): void => {
    heard.push(news);
    valid += news.tally.valid ?? 0;
    progress.update(() => `${valid} of ${proofs} proofs valid so far`);
  };
  // Each thread loads the rules for itself, so the pin keeps a file that is edited meanwhile from being used.
  const workerData = { job, settings: { ...settings, rulesSha256: pinned.sha256 } };
  const helpers = threads > 1 ? Array.from({ length: threads }, () => new Thread(workerData)) : [];
  const checkers: Checker[] = helpers.map((thread) => (portion) => thread.check(portion, hear));
  if (threads === 1) checkers.push((portion) => checkPortion(pinned.rules, job, portion, hear));
  try {
    await shareOut(checkers, portions, (checker, portion) => checker(portion));
  } finally {
    progress.clear();
    for (const thread of helpers) thread.stop();
  }

  const part = shard.count > 1 ? `${shard.index}/${shard.count}` : undefined;
  const request = { conversations: conversations.length, claimed, shard: part, rulesSha256: pinned.sha256 };
  const result = resultOfBundle(request, heard);
  if (json) return deliver(result.verdict, toJson(result));
  tell(`${result.problems.map(formatProblem).join("")}${summaryOf(result)}\n`);
  if (result.problems.some(({ status, answer }) => status === "unproved" && answer === "unsat"))
    tell(`${printable(`hint: find-proof --bundle ${bundle} looks for the missing proofs`)}\n`);
  deliver(result.verdict);
}

/**
 * A conversation is one portion, so that its transcript is read once, unless its proofs would keep one thread busy
 * long after the others. The heaviest come first.
 */
function plan(
  bundle: string,
  conversations: readonly string[],
  jobs: number,
  shard: Shard,
): { portions: Portion[]; threads: number; proofs: number; bytes: number } {
  const sizeOf = (path: string): number =>
    (statSync(join(bundle, path), { throwIfNoEntry: false })?.size ?? 0) *
    (path.endsWith(".gz") ? GZIP_RATIO : 1);
  const loads = conversations.map((conversation, place) => {
    const load = { conversation, place, reading: 0, checking: 0, proofs: 0 };
    try {
      const paths = [...proofsOf(bundleAt(bundle), conversation).values()];
      load.proofs = Math.ceil(paths.length / shard.count);
      load.reading = sizeOf(pathIn(conversation, TRANSCRIPT_FILE));
      const stride = Math.ceil(paths.length / MOST_PROOFS_SIZED);
      const sized = paths.filter((_, i) => i % stride === 0);
      load.checking =
        sized.reduce((sum, path) => sum + BYTES_PER_PROOF + sizeOf(path), 0) * (stride / shard.count);
    } catch {
      // Checking it will tell what is wrong.
    }
    return load;
  });
  const total = loads.reduce((sum, { reading, checking }) => sum + reading + checking, 0);
  const threads = Math.max(1, Math.min(jobs, Math.ceil(total / BYTES_PER_THREAD)));
  const portions = loads
    .sort((a, b) => b.reading + b.checking - a.reading - a.checking)
    .flatMap(({ conversation, place, reading, checking, proofs }) => {
      const count = Math.max(
        1,
        Math.min(proofs, Math.round(checking / Math.max(total / threads, reading, 1))),
      );
      return Array.from({ length: count }, (_, i) => ({
        conversation,
        place,
        stripe: { index: i + 1, count },
      }));
    });
  const proofs = loads.reduce((sum, load) => sum + load.proofs, 0);
  return { portions, threads: Math.max(1, Math.min(threads, portions.length)), proofs, bytes: total };
}

/** Checks one portion at a time. If it dies, that portion fails, and the next one gets a new thread. */
class Thread {
  private worker?: Threads.Worker;
  private listener?: (message: News | Error | null) => void;

  constructor(private readonly workerData: unknown) {}

  async check(portion: Portion, hear: (news: News) => void): Promise<void> {
    const error = await new Promise<Error | null>((resolve) => {
      this.listener = (message) =>
        message === null || message instanceof Error ? resolve(message) : hear(message);
      (this.worker ??= this.start()).postMessage(portion);
    });
    if (!error) return;
    const isFull = codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY";
    const status = isFull ? "limit" : "error";
    const { failure } = await worded(interrupted(isFull ? new RangeError("Node's heap is full") : error));
    hear({
      ...noNews(),
      tally: { [status]: 1 },
      problems: [{ conversation: portion.conversation, status, failure }],
    });
  }

  stop(): void {
    void this.worker?.terminate();
  }

  private start(): Threads.Worker {
    const { Worker } = late<typeof Threads>("node:worker_threads");
    let cause = new Error("the thread ended without a verdict");
    return new Worker(packageFile("dist/check-bundle-worker.js"), { workerData: this.workerData })
      .on("message", (message) => this.listener?.(message))
      .on("error", (error) => (cause = error))
      .on("exit", () => {
        this.worker = undefined;
        this.listener?.(cause);
      });
  }
}

async function refuseBundle(outcome: Outcome, json?: boolean): Promise<void> {
  const result = await worded(outcome);
  if (!json) tell(formatResult(result));
  deliver(result.verdict, json ? toJson(result) : undefined);
}
