// One run of certify-project: the command, the search for its proofs, the new bundle, and the verdict.
import { rmSync, statSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { dirname } from "node:path";
import { temporaryFor, writing } from "../../certify/atomic-file.js";
import { NextBundle } from "../../certify/project/next-bundle.js";
import { StandIns } from "../../certify/project/stand-ins.js";
import { counted } from "../../explain/words.js";
import { InputError } from "../../input/error.js";
import { type Ending, NotStarted, start } from "../../system/processes.js";
import { onStoppingSignals } from "../../system/signals.js";
import { installedSolver } from "../../system/solvers.js";
import { makeFolder } from "../../system/folders.js";
import { settingsOf } from "../bundle/workers.js";
import { PROOF_Z3 } from "../find/environment.js";
import { reportFailure } from "../find/failure.js";
import type { ProjectFlags } from "./flags.js";
import { hintFor } from "./hints.js";
import { say } from "./log.js";
import { ProofSearch } from "./search.js";
import { commandFailed, conclude, type Conclusion, EXIT, judge, show } from "./verdict.js";

/** How long the command may take to tidy up after a signal, before it is killed. */
const GRACE_MILLISECONDS = 2000;

/** Returns the exit status. After a signal it tidies up, and then lets that signal end the process. */
export async function certifyProject(command: readonly string[], flags: ProjectFlags): Promise<number> {
  const stopping = new AbortController();
  const release = onStoppingSignals((signal) => stopping.abort(signal));
  try {
    const { status, reason } = await inNextBundle(command, flags, stopping.signal);
    say(`${status === EXIT.valid ? "certified" : "not certified"}: ${reason}`);
    return status;
  } catch (error) {
    if (!stopping.signal.aborted) return (await reportFailure(error)) || EXIT.error;
    const signal: NodeJS.Signals = stopping.signal.reason;
    say(`not certified: stopped by ${signal}; the next run reuses the proofs found so far`);
    release();
    process.kill(process.pid, signal);
    // The first process of a container cannot be ended so.
    return 128 + constants.signals[signal];
  }
}

async function inNextBundle(
  command: readonly string[],
  flags: ProjectFlags,
  signal: AbortSignal,
): Promise<Conclusion> {
  const next = new NextBundle(flags.bundle);
  let standIns: StandIns | undefined;
  let conclusion: Conclusion | undefined;
  try {
    for (const path of [flags.report, flags.junit]) if (path !== undefined) requireWritable(path);
    standIns = new StandIns(next.folder, flags.z3 ?? PROOF_Z3);
    return (conclusion = await certify({ command, flags, next, standIns, signal }));
  } finally {
    standIns?.remove();
    next.close(conclusion?.status === EXIT.valid);
  }
}

interface Run {
  readonly command: readonly string[];
  readonly flags: ProjectFlags;
  readonly next: NextBundle;
  readonly standIns: StandIns;
  /** Its reason is the name of the signal that came. */
  readonly signal: AbortSignal;
}

async function certify(run: Run): Promise<Conclusion> {
  const { command, flags, next, standIns, signal } = run;
  const { z3 } = standIns;
  const solverPath = flags.via === "cvc5" ? undefined : z3;
  const search = new ProofSearch(next, settingsOf(next.folder, { ...flags, solverPath }), flags.jobs);
  say(`${z3 ? installedSolver(z3)!.path : "our own solver"} answers, and the proofs go to ${next.home}`);

  const running = new AbortController();
  const background = search.meanwhile(running.signal);
  const ending = await runCommand(run).finally(() => running.abort());
  await background;
  signal.throwIfAborted();

  if (next.isEmpty() || ending.signal) {
    // No report of an earlier run may be left to speak for this one.
    if ((flags.report ?? flags.junit) !== undefined) await judge(next.folder, flags, signal);
    if (next.isEmpty()) say(`no check was recorded. ${hintFor(command)}`);
    return ending.status === 0
      ? { status: EXIT.incomplete, reason: "there is nothing to certify" }
      : commandFailed(ending);
  }
  const { found, reused, contradicted } = await search.finish(signal);
  say(`${counted(found, "proof")} found, ${reused} reused`);
  next.replaceLast();
  // A run that has failed already loses nothing by it, and its reports then call the broken methods failures.
  const everyCheck = flags.everyCheck || ending.status !== 0;
  const result = await judge(next.home, { ...flags, everyCheck }, signal);
  show(result);
  return conclude(ending, contradicted, result);
}

async function runCommand({ command, standIns, signal }: Run): Promise<Ending> {
  const [program, ...args] = standIns.filledIn(command);
  const child = start(program, args, { env: standIns.env, stdio: "inherit" });
  signal.addEventListener("abort", () => {
    child.kill(signal.reason);
    setTimeout(child.kill, GRACE_MILLISECONDS).unref();
  });
  try {
    return await child.ended;
  } catch (error) {
    throw error instanceof NotStarted && error.isMissing ? new InputError(program, "no such program") : error;
  }
}

/** So that a report that cannot be written is named before the work, and not after it. */
function requireWritable(path: string): void {
  writing(path, () => {
    makeFolder(dirname(path));
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(path, "this is a directory, not a file");
    if (existing && !existing.isFile()) return;
    writeFileSync(temporaryFor(path), "");
    rmSync(temporaryFor(path));
  });
}
