import type { Search } from "../solver/search.js";

/** The hooks in which a theory does its work. */
const TIMED_HOOKS = ["claim", "assign", "propagate", "finalCheck", "lastResort"] as const;

/** The seconds that each theory of a search takes. It wraps their hooks, so a search without a profile pays nothing. */
export class Timing {
  readonly seconds = new Map<string, number>();

  watch(search: Search): void {
    for (const theory of search.logic.theories) {
      const solver = search.solverOf(theory);
      if (!solver) continue;
      for (const hook of TIMED_HOOKS) {
        const work = solver[hook] as ((...args: unknown[]) => unknown) | undefined;
        if (work)
          Object.assign(solver, {
            [hook]: (...args: unknown[]) => this.timed(theory.name, () => work.apply(solver, args)),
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
