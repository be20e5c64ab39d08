// The pairs of a batch, and the portions of a bundle, on worker threads.
import type * as Os from "node:os";
import type { Verdict } from "../../results/check.js";
import {
  checkPortion,
  nothingFound,
  type PartialResult,
  type Portion,
  problemOf,
} from "../bundle-verdict.js";
import { late } from "../late.js";
import { interrupted, worded } from "../outcome.js";
import { serve, shareOut, type Start, thread, type Worker } from "../pool.js";
import type { Job, Paths, Report } from "./job.js";
import type { Entry } from "./list.js";
import type { Options } from "./options.js";
import { print } from "./output.js";

export const jobsOf = ({ jobs }: Options): number =>
  jobs ?? late<typeof Os>("node:os").availableParallelism();

/** Each thread loads the rules for itself, so it is pinned to the digest that will be printed. */
function threadFor<Task, Reply>({ line, rules }: Job): Start<Task, Reply> {
  const options = { ...line.options, rulesSha256: rules().sha256 };
  return thread("dist/check-worker.js", { workerData: { ...line, options } });
}

/** What such a thread does. */
export function work(job: Job): void {
  serve(async (task: Paths | Portion, note) => {
    if ("query" in task) return job.checkFiles(task);
    const loaded = job.rules();
    if ("failed" in loaded) throw new Error("the rules have changed since the check began");
    await job.bundle.files.load?.();
    return checkPortion(loaded.set, job.bundle, task, job.presenter.attendBundle(note));
  });
}

/** Prints a line for each entry, in order. The verdict is that of the first that is not valid. */
export async function checkBatch(job: Job, entries: readonly Entry[]): Promise<Verdict> {
  const { options } = job.line;
  const { explain, progress } = job.presenter;
  const finished = new Map<number, Report>();
  const verdicts: Verdict[] = [];
  const reportOn = async (worker: Worker<Paths, Report>, paths: Paths): Promise<Report> => {
    const reply = await worker.ask(paths);
    if (!(reply instanceof Error)) return reply;
    const { verdict, failure } = await worded(interrupted(reply), explain);
    return { verdict, query: paths.query, proof: paths.proof, rulesSha256: job.rules().sha256, failure };
  };
  await shareOut(entries, jobsOf(options), threadFor<Paths, Report>(job), async (worker, entry, index) => {
    finished.set(index, "verdict" in entry ? entry : await reportOn(worker, entry));
    for (let next; (next = finished.get(verdicts.length));) {
      finished.delete(verdicts.length);
      progress.clear();
      verdicts.push(print(next, options));
    }
    progress.update(() => `checked ${verdicts.length + finished.size} of ${entries.length} pairs`);
  });
  progress.clear();
  return verdicts.find((verdict) => verdict !== "valid") ?? "valid";
}

/** Whatever the plan, the portions cover every conversation. Nothing, if the plan is for one thread. */
export async function checkPortions(
  job: Job,
  conversations: readonly string[],
): Promise<PartialResult[] | undefined> {
  const { threads, loads } = job.presenter.plan(conversations, job.bundle.files);
  if (threads <= 1) return undefined;
  const portions = conversations.flatMap((conversation, place) => {
    const count = Math.max(1, loads[place].stripes | 0);
    return Array.from({ length: count }, (_, i) => ({
      conversation,
      place,
      stripe: { index: i + 1, count },
    }));
  });
  portions.sort((a, b) => loads[b.place].weight - loads[a.place].weight);
  const parts: PartialResult[] = [];
  await shareOut(portions, threads, threadFor<Portion, PartialResult>(job), async (worker, portion) => {
    const reply = await worker.ask(portion, job.presenter.noted);
    if (!(reply instanceof Error)) return void parts.push(reply);
    const outcome = interrupted(reply);
    const finding = { conversation: portion.conversation, status: outcome.verdict, outcome };
    parts.push({ ...nothingFound(), problems: [await problemOf(finding, job.presenter.explain)] });
  });
  return parts;
}
