// The package's public interface. The solver and the exporters are loaded on first use.
import { checkContents, checkFolder } from "./check.js";
import { holding } from "./contents.js";
import type {
  BundleOptions,
  BundleResult,
  Checked,
  CheckOptions,
  Contents,
  ExportOptions,
  ExportResult,
  Solved,
  SolveOptions,
} from "./types.js";

export type * from "./types.js";

/** Checks a proof that a query is unsatisfiable. A streamed proof is checked as it arrives, and never held whole. */
export function check(query: Contents, proof: Contents, options: CheckOptions = {}): Promise<Checked> {
  return holding([query, proof], () => checkContents(query, proof, options)) as Promise<Checked>;
}

/** Checks every proof in the bundle at this path, a folder or a zip, and gives one verdict for them all. */
export function checkBundle(path: string, options: BundleOptions = {}): Promise<BundleResult> {
  return checkFolder(path, options);
}

/** Solves a query, and after `unsat` gives a proof that `check` takes. */
export function solve(query: Contents, options: SolveOptions = {}): Promise<Solved> {
  return holding([query], async () =>
    (await import("./solve.js")).solveContents(query, options),
  ) as Promise<Solved>;
}

/** Writes rules as a Coq file that states and proves their soundness, or as a Maude module. It runs neither. */
export function exportRules(format: "coq" | "maude", options: ExportOptions = {}): Promise<ExportResult> {
  return holding([options.query, options.proof], async () =>
    (await import("./export.js")).exportAs(format, options),
  );
}
