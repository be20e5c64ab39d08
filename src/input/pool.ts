// Workers that take one task at a time, and start again if they die. Verdicts pass through here.
import type * as Threads from "node:worker_threads";
import { codeOf } from "./descriptors.js";
import { packageFile } from "./files.js";
import { late } from "./late.js";

/** A worker answers a task with any number of notes on its progress, and then one reply. */
export type Message<Reply> = { readonly note: unknown } | { readonly reply: Reply };

/** Starts a thread or a process, which calls `ended` once it can say no more. */
export type Start<Task, Reply> = (
  heard: (message: Message<Reply>) => void,
  ended: (cause: Error) => void,
) => { send(task: Task): void; stop(): void };

const threads = (): typeof Threads => late("node:worker_threads");

/** A thread that runs a file of this package. */
export const thread =
  <Task, Reply>(file: string, options: Threads.WorkerOptions): Start<Task, Reply> =>
  (heard, ended) => {
    let cause = new Error("the thread ended without a verdict");
    const worker = new (threads().Worker)(packageFile(file), options)
      .on("message", heard)
      .on("error", (error) => (cause = error))
      .on("exit", () =>
        ended(codeOf(cause) === "ERR_WORKER_OUT_OF_MEMORY" ? new RangeError("Node's heap is full") : cause),
      );
    return { send: (task) => worker.postMessage(task), stop: () => void worker.terminate() };
  };

/** The other end of `thread`. */
export function serve<Task>(answer: (task: Task, note: (note: unknown) => void) => Promise<unknown>): void {
  const port = threads().parentPort!;
  port.on("message", async (task: Task) =>
    port.postMessage({ reply: await answer(task, (note) => port.postMessage({ note })) }),
  );
}

export class Worker<Task, Reply> {
  private running?: ReturnType<Start<Task, Reply>>;
  private listener?: (message: Message<Reply> | Error) => void;

  constructor(private readonly start: Start<Task, Reply>) {}

  /** Gives the cause if the worker dies first. The next task then gets a new one. */
  ask(task: Task, noted?: (note: unknown) => void): Promise<Reply | Error> {
    return new Promise((resolve) => {
      this.listener = (message) =>
        message instanceof Error
          ? resolve(message)
          : "note" in message
            ? noted?.(message.note)
            : resolve(message.reply);
      this.running ??= this.start(
        (message) => this.listener?.(message),
        (cause) => {
          this.running = undefined;
          this.listener?.(cause);
        },
      );
      this.running.send(task);
    });
  }

  /** A task that is under way is never answered. */
  stop(): void {
    this.listener = undefined;
    this.running?.stop();
  }
}

/** Has each of `count` workers take the next item as soon as it is free. They are stopped at the end, or if `work` throws. */
export async function shareOut<Item, Task, Reply>(
  items: readonly Item[],
  count: number,
  start: Start<Task, Reply>,
  work: (worker: Worker<Task, Reply>, item: Item, index: number) => Promise<void>,
): Promise<void> {
  const workers = items.slice(0, count >= 1 ? count : 1).map(() => new Worker(start));
  let next = 0;
  const keepBusy = async (worker: Worker<Task, Reply>): Promise<void> => {
    while (next < items.length) await work(worker, items[next], next++);
  };
  try {
    await Promise.all(workers.map(keepBusy));
  } finally {
    next = items.length;
    for (const worker of workers) worker.stop();
  }
}
