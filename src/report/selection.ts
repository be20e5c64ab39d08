// How methods are ranked, counted and filtered, in every form of the report.
import type { Method, Status } from "../results/bundle.js";

/** The worst first. */
export const STATUSES: readonly Status[] = [
  "invalid",
  "error",
  "limit",
  "uncertified",
  "unproved",
  "incomplete",
  "unclaimed",
  "valid",
];

export const SELECTIONS: readonly string[] = ["all", "problems", ...STATUSES];

export interface Selection {
  /** One of `SELECTIONS`. A problem is whatever is not valid. */
  readonly show?: string;
  /** A part of the name or the place, in any case. */
  readonly filter?: string;
}

export const worstOf = (items: readonly { status: Status }[]): Status =>
  STATUSES.find((status) => items.some((item) => item.status === status))!;

/** The statuses that occur, the worst first. */
export const countsOf = (methods: readonly Method[]): [Status, number][] =>
  STATUSES.map((status): [Status, number] => [
    status,
    methods.filter((method) => method.status === status).length,
  ]).filter(([, count]) => count > 0);

/** `title` is a method's name and place. */
export const isSelected = (
  { show = "all", filter = "" }: Selection,
  status: string,
  title: string,
): boolean =>
  (show === "all" || show === status || (show === "problems" && status !== "valid")) &&
  title.toLowerCase().includes(filter.trim().toLowerCase());
