import type { Flags } from "../find/flags.js";

/** certify-project's options, as commander gives them. */
export interface ProjectFlags extends Pick<Flags, "via" | "timeout"> {
  readonly bundle: string;
  readonly jobs: number;
  /** `false` for `--no-z3`. */
  readonly z3?: string | false;
  readonly everyCheck?: boolean;
  readonly report?: string;
  readonly junit?: string;
}
