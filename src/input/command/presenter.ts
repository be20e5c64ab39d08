import type { BundleResult } from "../../results/bundle.js";
import type { CheckResult } from "../../results/check.js";
import type { BundleFiles } from "../bundle.js";
import type { BundleOnlooker } from "../bundle-verdict.js";
import type { Explain } from "../outcome.js";
import type { Onlooker, Rules } from "../pair.js";

/** All that the command leaves to untrusted code. Nothing that it returns can make a verdict `valid`. */
export interface Presenter {
  readonly explain: Explain;
  readonly progress: { update(describe: () => string): void; clear(): void };
  /** The text for `--help` or `--version`. */
  help(): Promise<string>;
  /** Says what is wrong with the command line, if anything is, and returns it. */
  misuse(): Promise<string | undefined>;
  attendPair(): Onlooker & {
    read(file: "query" | "proof", bytes: number, size?: number): void;
    stats(): object | undefined;
  };
  /** On a worker thread, `note` passes plain data on to the main thread's `noted`. */
  attendBundle(note?: (note: unknown) => void): BundleOnlooker;
  noted(this: void, note: unknown): void;
  plan(conversations: readonly string[], files: BundleFiles): Plan;
  /** Writes the files that the options ask for. */
  writeFiles(rules: Rules, result: CheckResult | BundleResult): Promise<void>;
  /** Tells a person, on standard error. */
  show(result: CheckResult | BundleResult): void;
}

export interface Plan {
  readonly threads: number;
  /** For each conversation, how many portions to cut it into, and its weight. The heaviest go first. */
  readonly loads: readonly { stripes: number; weight: number }[];
}
