import { reportCore } from "../../certify/answers/core.js";
import { Counterexample } from "../../certify/answers/counterexample.js";
import type { Conversation } from "../../certify/conversation/conversation.js";
import type { Reply } from "../../certify/conversation/replies.js";
import { contained } from "../../certify/faults.js";
import type { CheckSat } from "../../certify/route/check-sat.js";
import { joinLines } from "../../explain/format.js";
import { writeAll } from "../../input/descriptors.js";
import { fromBytes } from "../../input/text.js";
import type { Flags } from "./flags.js";

/** Each item is bytes, one to a character, and may be several lines. */
export function show(descriptor: number, items: readonly string[]): void {
  writeAll(descriptor, joinLines(items.flatMap((item) => fromBytes(item).split("\n"))));
}

/** What is worth saying about an answer, unasked. */
export const remarksOn = ({ checkSat, reason }: Reply): string[] => [
  ...(checkSat?.notes ?? []),
  ...(reason === undefined ? [] : [`reason: ${reason}`]),
];

/** Verifiers take anything on standard error for a failure, so they hear remarks only with `:verbosity`. */
export function remark(conversation: Conversation, reply: Reply): void {
  if (conversation.settings.get(":verbosity") !== "0")
    show(conversation.channel("diagnostic") ?? 2, remarksOn(reply));
}

/** For what follows an answer, where a fault costs a warning. */
export function afterAnswer(action: () => void): void {
  try {
    action();
  } catch (error) {
    show(2, [`warning: ${contained(error).reason}`]);
  }
}

/** What the flags ask for after an answer. A core or a model goes to `descriptor`, and the rest to standard error. */
export function report(checkSat: CheckSat, flags: Flags, descriptor: number): void {
  if (flags.core && checkSat.solution.answer === "unsat") {
    const { lines, warning } = reportCore(checkSat);
    show(descriptor, lines);
    if (warning) show(2, [`warning: ${warning}`]);
  }
  const counterexample = flags.model && Counterexample.of(checkSat);
  if (counterexample) {
    const caveat = counterexample.isCandidate ? ["; a candidate model: the query may not hold in it"] : [];
    show(descriptor, [...caveat, counterexample.text(), counterexample.labels()]);
  }
  if (flags.stats) writeAll(2, `${JSON.stringify(checkSat.statistics())}\n`);
}
