// How a bundle's checks are named in messages.
import type { BundleProblem, NamedCheck } from "../results/bundle.js";
import { formatResult, printable } from "./format.js";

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
