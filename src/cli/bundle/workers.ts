// The processes that look for a bundle's proofs, and what they are told.
import type { Completion, Task } from "../../certify/bundle/completer.js";
import { candidatesAmong } from "../../certify/bundle/likeness.js";
import type { Entry } from "../../certify/bundle/survey.js";
import type { CheckSatOptions } from "../../certify/route/check-sat.js";
import type { Provers } from "../../certify/route/schedule.js";
import { packageFile } from "../../input/files.js";
import type { Start, Worker } from "../../input/pool.js";
import { start } from "../../system/processes.js";
import { type Flags, proversOf } from "../find/flags.js";

export interface WorkerSettings {
  readonly bundle: string;
  readonly provers: Provers;
  readonly search: CheckSatOptions["search"];
  readonly timeout: number;
  /** Whether it gives way to other programs. */
  readonly isInBackground?: boolean;
}

export type WorkerReply = Completion | { readonly status: "failed"; readonly message: string };

export const DEFAULT_SECONDS = 60;

export const settingsOf = (bundle: string, flags: Flags): WorkerSettings => ({
  bundle,
  provers: proversOf({ ...flags, via: flags.via ?? "all", jobs: 1 }),
  search: { matcher: flags.matcher, instantiate: flags.instantiation },
  timeout: flags.timeout ?? DEFAULT_SECONDS,
});

/** A search that fills its heap or crashes takes only its own process with it. `signal` ends it at once. */
export const workerProcess =
  (settings: WorkerSettings, signal?: AbortSignal): Start<Task, WorkerReply> =>
  (heard, ended) => {
    const child = start(process.execPath, [...process.execArgv, packageFile("dist/find-bundle-worker.js")], {
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      serialization: "advanced",
      signal,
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

export type Complete = (worker: Worker<Task, WorkerReply>, entry: Entry) => Promise<WorkerReply>;

/** Gives the way to have a worker complete a check. It is offered the likeliest proofs of `lenders` first. */
export function completingFrom(lenders: readonly Entry[]): Complete {
  const candidatesFor = candidatesAmong(lenders);
  return async (worker, entry) => {
    const { conversation, check, proof, record } = entry;
    const isClaimed = record?.answer === "unsat";
    const reply = await worker.ask({
      conversation,
      check,
      proof,
      isClaimed,
      candidates: candidatesFor(entry),
    });
    return reply instanceof Error ? { status: "open", reason: reply.message } : reply;
  };
}
