// What the page and its worker say to each other.
import type { BundleResult, NamedCheck } from "../results/bundle.js";
import type { CheckResult } from "../results/check.js";

/** The files of a bundle, by their paths from its own folder. */
export type Folder = ReadonlyMap<string, File>;

export interface PairRequest {
  readonly query: File;
  readonly proof: File;
  readonly check?: number;
}

export interface BundleRequest {
  readonly folder: Folder;
  readonly claimed: boolean;
}

export type Request = PairRequest | BundleRequest;

/** A check against which nothing was found. */
export interface ListedCheck extends NamedCheck {
  readonly status: "valid" | "unclaimed";
}

export type Report =
  | { readonly result: CheckResult; readonly printed: string[] }
  | { readonly bundle: BundleResult; readonly checks: ListedCheck[] };

/** How many bytes the worker has read, and at last its report. */
export type Reply = { readonly bytes: number } | Report;
