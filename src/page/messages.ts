// What the page and its worker say to each other.
import type { BundleResult } from "../results/bundle.js";
import type { CheckResult } from "../results/check.js";

/** The files of a bundle, by their paths from its own folder. */
export type Folder = ReadonlyMap<string, File>;

export interface PairRequest {
  readonly query: File;
  readonly proof: File;
  readonly check?: number;
}

export interface BundleRequest {
  /** A folder, or a zip. */
  readonly bundle: Folder | File;
  readonly claimed: boolean;
}

export type Request = PairRequest | BundleRequest;

export type Report =
  { readonly result: CheckResult; readonly printed: string[] } | { readonly bundle: BundleResult };

/** How many bytes the worker has read, and at last its report. */
export type Reply = { readonly bytes: number } | Report;
