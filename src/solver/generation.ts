import type { Core } from "./theory.js";

/** Runs `task`, and gives the atoms and nodes that it makes this generation. */
export function atGeneration<T>(core: Pick<Core, "generation">, generation: number, task: () => T): T {
  const outer = core.generation;
  core.generation = generation;
  const result = task();
  core.generation = outer;
  return result;
}
