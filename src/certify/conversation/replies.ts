// A conversation with a program that waits for each reply.
import { Refusal } from "../../checker/kernel/refusal.js";
import { printable } from "../../explain/format.js";
import { type Command, isCheck } from "../../input/commands.js";
import type { Ledger } from "../../input/ledger.js";
import { toBytes } from "../../input/text.js";
import { contained } from "../faults.js";
import { stringLiteral } from "../literals.js";
import type { CheckSat } from "../route/check-sat.js";
import { type Conversation, Unanswerable } from "./conversation.js";

export interface Reply {
  /** Bytes, one to a character. */
  readonly text: string;
  /** With the answer to a check-sat. It is good until the next reply is asked for. */
  readonly checkSat?: CheckSat;
  /** With "unknown". */
  readonly reason?: string;
  readonly isError?: boolean;
  /** The time for the whole conversation is up. */
  readonly isLast?: boolean;
}

/**
 * Replies to each command before it reads the next. An error is a reply like any other. With `needsAnswer`, input
 * that has no check-sat is answered at its end.
 */
export async function* repliesTo(conversation: Conversation, needsAnswer = false): AsyncGenerator<Reply> {
  for (const command of commandsOf(conversation.route.ledger, needsAnswer)) {
    let reply: Reply | undefined;
    try {
      reply = replyTo(conversation, command);
    } catch (error) {
      reply = await errorReply(conversation, error);
    }
    if (!reply && isCheck(command)) reply = answerOf(await conversation.answer());
    if (reply) yield given(conversation, reply);
  }
}

function* commandsOf(ledger: Ledger, needsAnswer: boolean): Generator<Command> {
  for (let command; (command = ledger.next());) yield command;
  const finalCheck = ledger.next(needsAnswer);
  if (finalCheck) yield finalCheck;
}

/** Hands a reply to the ledger, which alone writes it. */
export function given({ route, options }: Conversation, reply: Reply): Reply {
  const answer = reply.checkSat?.solution.answer;
  const isOver = answer === "unknown" && performance.now() >= (options.end ?? Infinity);
  if (answer === undefined) route.ledger.say(reply.text);
  else route.ledger.answer(isOver ? "timeout" : answer);
  return isOver ? { ...reply, text: "timeout", isLast: true } : reply;
}

/** Nothing for a check-sat, which is still to be answered. Throws as `Conversation.carryOut` does. */
export function replyTo(conversation: Conversation, command: Command): Reply | undefined {
  // A reset makes new settings, and is still owed its reply.
  const { settings } = conversation;
  const text = conversation.carryOut(command);
  if (text !== undefined) return { text };
  const isOwed = settings.is(":print-success") && command.text !== "" && !isCheck(command);
  return isOwed ? { text: "success" } : undefined;
}

export const answerOf = (checkSat: CheckSat): Reply => ({
  text: checkSat.solution.answer,
  reason: checkSat.solution.reason,
  checkSat,
});

/** A fault of ours in one command is an error in that command. */
export async function errorReply({ route }: Conversation, error: unknown): Promise<Reply> {
  const refusal = error instanceof Unanswerable ? error.refusal : error;
  let text;
  if (refusal instanceof Refusal) {
    const { explain } = await import("../../explain/explain.js");
    const failure = explain(refusal, { kind: "query", scope: route.query.scope });
    const { line, column, message, hints = [] } = failure;
    text = [(line === undefined ? "" : `line ${line} column ${column}: `) + message, ...hints].join("; ");
  } else {
    text = contained(error).reason;
    route.isSpoiled = true;
  }
  return { text: `(error ${stringLiteral(toBytes(printable(text)))})`, isError: true };
}
