// The wording of a bundle's result, for the command and the page.
import type { BundleProblem, BundleResult, NamedCheck } from "../results/bundle.js";
import { formatResult, printable } from "./format.js";
import { counted } from "./words.js";

/** A check, by its verifier's name for it and its place in the bundle. */
export function titleOf({ conversation, check, name }: NamedCheck): string {
  const place = check === undefined ? `conversation ${conversation}` : `check ${check} of ${conversation}`;
  return name === undefined ? place : `${name} (${place})`;
}

export function formatProblem(problem: BundleProblem): string {
  const { status, answer, failure, trusted } = problem;
  const answered = status !== "unproved" ? "" : answer ? `, answered ${answer}` : ", never answered";
  const details = formatResult({ verdict: "error", failure, trusted }).replace(/^(?=.)/gm, "  ");
  return `${printable(`${status}: ${titleOf(problem)}${answered}`)}\n${details}`;
}

export const formatDisputed = (check: NamedCheck): string =>
  `${printable(`warning: ${titleOf(check)} was answered sat, but has a valid proof`)}\n`;

export const formatBundle = (result: BundleResult): string =>
  [
    ...result.problems.map(formatProblem),
    ...result.disputed.map(formatDisputed),
    summaryOf(result),
    "\n",
  ].join("");

/** What the verdict is about, in one line. */
export function summaryOf({
  verdict,
  conversations,
  checks,
  valid,
  unclaimed,
  shard,
  problems,
}: BundleResult): string {
  if (verdict === "incomplete" && problems.length === 0)
    return conversations > 0 ? "no check was answered unsat" : "the bundle has no check";
  const part = shard === undefined ? "" : `only part ${shard}: `;
  const rest = unclaimed > 0 ? `; not covered: ${counted(unclaimed, "check")} not answered unsat` : "";
  return `${part}${valid} of ${counted(checks - unclaimed, "check")} proved, in ${counted(conversations, "conversation")}${rest}`;
}
