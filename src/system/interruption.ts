// Ctrl-C ends the work in hand, and not the process.
import { createContext, Script } from "node:vm";
import { codeOf } from "../input/descriptors.js";

let caller: { script: Script; context: { work?: () => unknown } } | undefined;

/** Takes over SIGINT until it is released. */
export class Interruption {
  private readonly controller = new AbortController();
  private readonly interrupt = (): void => this.controller.abort(this.reason);

  /** `reason` is what the work is ended with. */
  constructor(private readonly reason: Error) {
    process.on("SIGINT", this.interrupt);
  }

  /** For work that waits. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** For work that waits, and takes no signal. */
  rejection(): Promise<never> {
    return new Promise((_, reject) => this.signal.addEventListener("abort", () => reject(this.reason)));
  }

  /**
   * For work that never returns to the event loop, so that no handler could run. This is Node's way to break in. It
   * stops the work at any point, and runs no `finally`: all that the work was changing must then be thrown away.
   */
  during<T>(work: () => T): T {
    this.signal.throwIfAborted();
    const { script, context } = (caller ??= { script: new Script("work()"), context: createContext() });
    context.work = work;
    try {
      return script.runInContext(context, { breakOnSigint: true, displayErrors: false }) as T;
    } catch (error) {
      if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
      this.interrupt();
      throw this.reason;
    } finally {
      context.work = undefined;
    }
  }

  release(): void {
    process.off("SIGINT", this.interrupt);
  }
}
