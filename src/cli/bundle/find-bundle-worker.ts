// One process of `find-proof --bundle`. Its first message holds the settings, and each later one a task.
import { constants, getPriority, setPriority } from "node:os";
import { Completer, type Task } from "../../certify/bundle/completer.js";
import { scheduleFor } from "../../certify/route/schedule.js";
import { formatFailure } from "../../explain/format.js";
import { setHeuristics } from "../../solver/heuristics.js";
import { restrainOptimizer } from "../check/optimizer.js";
import { memoryGuard } from "../find/memory.js";
import { shippedRules } from "../find/rules.js";
import type { WorkerReply, WorkerSettings } from "./workers.js";

let completer: Promise<Completer> | undefined;

async function start(settings: WorkerSettings): Promise<Completer> {
  const { bundle, provers, search, timeout, isInBackground } = settings;
  if (isInBackground) setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  setHeuristics(provers.set ?? {});
  const schedule = await scheduleFor(provers);
  return new Completer(bundle, { rules: shippedRules(), schedule, timeout, search, guard: memoryGuard() });
}

async function replyTo(task: Task): Promise<WorkerReply> {
  let ready: Completer | undefined;
  try {
    ready = await completer!;
    return await ready.complete(task);
  } catch (error) {
    const { explain } = await import("../../explain/explain.js");
    return {
      status: "failed",
      message: formatFailure(explain(error, { kind: "query", scope: ready?.scope })),
    };
  }
}

restrainOptimizer();
process.on("message", async (message: WorkerSettings | Task) => {
  if ("bundle" in message) (completer = start(message)).catch(() => {});
  else process.send!({ reply: await replyTo(message) }, () => {});
});
