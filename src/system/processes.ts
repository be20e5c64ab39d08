// Other programs. Each runs without a shell, in a process group of its own, and none outlives this process.
import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import { InputError } from "../input/error.js";

export interface Ending {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

export interface Child {
  readonly process: ChildProcess;
  /** Settles once its output has closed. Rejects with `NotStarted`. */
  readonly ended: Promise<Ending>;
  /** Signals it and all that it has started, so that a wrapper script leaves nothing behind. */
  kill(signal?: NodeJS.Signals): void;
}

export class NotStarted extends InputError {
  readonly isMissing: boolean;

  constructor(program: string, { code, message }: NodeJS.ErrnoException) {
    const isDenied = code === "EACCES";
    super(program, isDenied ? "this is not a program that may be run" : `could not be started: ${message}`);
    this.isMissing = code === "ENOENT";
  }
}

/** Windows has no process groups, and ends a process's children by itself. */
const HAS_GROUPS = process.platform !== "win32";

export function start(program: string, args: readonly string[], options: SpawnOptions = {}): Child {
  const child = spawn(program, args, { ...options, detached: HAS_GROUPS, windowsHide: true });
  const { pid } = child;
  const kill = (signal: NodeJS.Signals = "SIGKILL"): void => {
    try {
      if (!HAS_GROUPS) child.kill(signal);
      else if (groups.has(pid!)) process.kill(-pid!, signal);
    } catch {
      // It has ended already.
    }
  };
  if (HAS_GROUPS && pid !== undefined) {
    groups.add(pid);
    informWatchdog();
    child.on("exit", () => (kill(), groups.delete(pid), informWatchdog()));
  }
  const ended = new Promise<Ending>((resolve, reject) => {
    child.on("error", (error) => reject(new NotStarted(program, error)));
    child.on("close", (status, signal) => resolve({ status, signal }));
  });
  return { process: child, ended, kill };
}

/** The process groups that are running. */
const groups = new Set<number>();
let watchdog: Socket | undefined;

/**
 * No handler of ours could end the children: a search does not return to the event loop, and verifiers end their
 * solver with a signal that cannot be caught. So a shell keeps the latest list, and kills it when our pipe closes.
 */
function informWatchdog(): void {
  if (!watchdog) {
    const script = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -9 $groups';
    const shell = spawn("/bin/sh", ["-c", script], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
    shell.on("error", () => {}).unref();
    watchdog = (shell.stdin as Socket).on("error", () => {}).unref();
  }
  watchdog.write(`${[...groups].map((group) => -group).join(" ")}\n`);
}

export interface RunOptions extends Pick<SpawnOptions, "cwd" | "env" | "signal"> {
  /** Bytes, one to a character. */
  readonly input: string;
  readonly seconds?: number;
  /** It is killed if it prints more than this on either stream. */
  readonly maxBytes: number;
}

/** How a run ended, and what it printed: bytes, one to a character. */
export interface Exit extends Ending {
  readonly output: string;
  readonly errors: string;
  /** The limit at which it was killed. */
  readonly limit?: "seconds" | "maxBytes";
}

/** The longest delay that a timer takes, in milliseconds. */
export const MAX_DELAY = 2 ** 31 - 1;

/** Runs a program to its end. Throws `NotStarted`, or the reason of `signal`. */
export async function run(program: string, args: readonly string[], options: RunOptions): Promise<Exit> {
  const { cwd, env, signal, input, seconds = Infinity, maxBytes } = options;
  signal?.throwIfAborted();
  const child = start(program, args, { cwd, env });
  let limit: Exit["limit"];
  const stop = (reached?: Exit["limit"]): void => ((limit ??= reached), child.kill());
  const collect = (stream: Readable): (() => string) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    stream.on("data", (chunk) =>
      (bytes += chunk.length) > maxBytes ? stop("maxBytes") : chunks.push(chunk),
    );
    return () => Buffer.concat(chunks).toString("latin1");
  };
  const [output, errors] = [child.process.stdout!, child.process.stderr!].map(collect);
  // A program that stops reading says why in its output.
  child.process.stdin!.on("error", () => {}).end(input, "latin1");
  const timer = setTimeout(stop, Math.min(1000 * seconds, MAX_DELAY), "seconds");
  const abort = (): void => stop();
  signal?.addEventListener("abort", abort);
  try {
    const ending = await child.ended;
    signal?.throwIfAborted();
    return { ...ending, output: output(), errors: errors(), limit };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}
