import type { TheorySolver } from "../solver/theory.js";

/** The hooks in which a theory does its work. */
const TIMED_HOOKS = ["claim", "assign", "propagate", "finalCheck", "lastResort"] as const;

/** The seconds that each theory of a search takes. It wraps their hooks, so a search without a profile pays nothing. */
export class Timing {
  readonly seconds = new Map<string, number>();

  watch(theories: readonly TheorySolver[]): void {
    for (const theory of theories) {
      const name = theory.constructor.name
        .replace(/[\d_]/g, "")
        .replace(/(?<=.)(?=[A-Z])/g, " ")
        .toLowerCase();
      for (const hook of TIMED_HOOKS) {
        const work = theory[hook] as ((...args: unknown[]) => unknown) | undefined;
        if (work)
          Object.assign(theory, {
            [hook]: (...args: unknown[]) => this.timed(name, () => work.apply(theory, args)),
          });
      }
    }
  }

  private timed(name: string, work: () => unknown): unknown {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.seconds.set(name, (this.seconds.get(name) ?? 0) + (performance.now() - start) / 1000);
    }
  }
}
