// A conversation with a file. Nobody can react to an error, so what the checker would refuse is refused here too.
import { Refusal, refuse } from "../../checker/kernel/refusal.js";
import { Terms } from "../../checker/kernel/terms.js";
import { Scope } from "../../checker/smtlib/scope.js";
import { isPassive, Script } from "../../checker/smtlib/script.js";
import { type Command, isCheck } from "../../input/commands.js";
import type { Ledger } from "../../input/ledger.js";
import { ChunkQueue } from "../../input/queue.js";
import { newlinesIn } from "../../terms/lines.js";
import { isObjective } from "../optimization/objectives.js";
import { type Conversation, Unanswerable, UNSUPPORTED } from "./conversation.js";
import { answerOf, errorReply, given, type Reply, replyTo } from "./replies.js";

export interface FileOptions {
  /** Answer only the check-sat; a second one is an error, unless the ledger has chosen one. */
  readonly isSingle?: boolean;
  /** When the first check's time began to run, on the clock of `performance.now`. */
  readonly start?: number;
}

/**
 * Answers every command of a file, which has a check-sat at its end if it has none. With only one, the answer is the
 * first reply. A `Refusal` is thrown before any answer that it bears on.
 */
export async function* repliesToFile(
  conversation: Conversation,
  options: FileOptions = {},
): AsyncGenerator<Reply> {
  const { route } = conversation;
  const { ledger } = route;
  const { check, recording } = ledger.options;
  const { isSingle, start = performance.now() } = options;
  const isTalkative = check === undefined && !isSingle;
  const past = new Past();
  const held: Reply[] = [];
  const give = (reply: Reply): Reply => given(conversation, reply);
  // A transcript must get the whole file, however late it is.
  const isKept = recording !== undefined || route.options.sinks?.some(({ accepted }) => accepted);
  let end = isKept ? Infinity : start + 1000 * (conversation.options.timeout ?? Infinity);

  while (ledger.checks < (check ?? 1)) {
    if (end !== Infinity && performance.now() > end) {
      if (!(isTalkative && hasChecks(ledger, past, 2)))
        return yield give({ text: "unknown", reason: "timeout" });
      end = Infinity;
    }
    const command = ledger.next(!past.isEmpty && check === undefined);
    if (!command && past.isEmpty) refuse("the query is empty");
    if (!command) refuse(`there is no check-sat number ${check}: the query has ${ledger.checks}`);
    past.note(command);
    const reply = isTalkative ? replyInFile(conversation, command) : followQuietly(conversation, command);
    if (reply) held.push(await reply);
  }

  const isOnly = !isTalkative || !hasChecks(ledger, past);
  const isQuestioned = isTalkative && !(isOnly && [...toCome(ledger, past)].every(isSilent));
  if (isOnly) skim(ledger, past, check === undefined);
  else for (const reply of held.splice(0)) yield give(reply);
  yield give(answerOf(await conversation.answer(start, isQuestioned)));
  for (const reply of held) yield give(reply);
  if (!isTalkative) return;

  // The checker reads no further than a check-sat, so an error after the last is only a reply.
  for (let command, isPastChecks = isOnly; (command = ledger.next());) {
    let reply;
    try {
      reply = await replyInFile(conversation, command);
    } catch (error) {
      if (!(error instanceof Refusal) || error.facts.syntax || isCheck(command)) throw error;
      if (!(isPastChecks ||= !hasChecks(ledger, past))) throw error;
      reply = await errorReply(conversation, error);
    }
    if (reply || isCheck(command)) yield give(reply ?? answerOf(await conversation.answer()));
  }
}

/** Carries out a command for its effect alone: a question gets no reply, and a check-sat no answer. */
export function followQuietly(conversation: Conversation, command: Command): undefined {
  try {
    if (command.name === "set-option" || command.name === "reset" || isObjective(command.name))
      conversation.carryOut(command);
    else conversation.route.follow(command);
  } catch (error) {
    if (!(error instanceof Unanswerable)) throw error;
  }
}

/** Files are full of other solvers' options, and nobody waits to hear about each. Throws the reader's `Refusal`. */
function replyInFile(conversation: Conversation, command: Command): Reply | Promise<Reply> | undefined {
  try {
    const reply = replyTo(conversation, command);
    const isNoise = command.name === "set-option" && reply?.text === UNSUPPORTED;
    return isNoise && !conversation.settings.is(":print-success") ? undefined : reply;
  } catch (error) {
    const isQuestion = isPassive(command.name) && !(error instanceof Refusal);
    if (error instanceof Unanswerable || isQuestion) return errorReply(conversation, error);
    throw error;
  }
}

const isSilent = ({ text }: Command): boolean => text === "" || text === "(exit)";

/** The commands after the one in hand, up to the `exit`. */
function* toCome(ledger: Ledger, past: Past): Generator<Command> {
  for (let distance = 0, command; !past.hasExited && (command = ledger.peek(distance)); distance++) {
    yield command;
    if (command.name === "exit") return;
  }
}

function hasChecks(ledger: Ledger, past: Past, count = 1): boolean {
  for (const command of toCome(ledger, past)) if (isCheck(command) && --count === 0) return true;
  return false;
}

/** What a lexer that starts in the middle of a file must know of the part before. */
class Past {
  isEmpty = true;
  hasExited = false;
  lines = 0;
  /** A command, with the blanks before it, in which a carriage return alone ends a comment. */
  withReturn = "";

  note({ name, before, text }: Command): void {
    this.hasExited ||= name === "exit";
    this.isEmpty &&= text === "";
    this.lines += newlinesIn(before) + newlinesIn(text);
    if (
      this.lines === 0 &&
      this.withReturn === "" &&
      [before, text].some((part) => part.includes(";") && part.includes("\r"))
    )
      this.withReturn = before + text;
  }
}

/** Goes over the rest of the file as the checker will, so that no search starts on a file that is cut off. */
function skim(ledger: Ledger, past: Past, isLastCheck: boolean): void {
  const rest = [...toCome(ledger, past)];
  // What follows an `exit` means nothing, but can put the file's line ends or its encoding in doubt.
  const pieces = past.hasExited ? ["(exit)"] : [];
  for (let distance = 0, command; (command = ledger.peek(distance)); distance++)
    pieces.push(command.before + command.text);
  if (past.withReturn === "" && rest.every((command) => isSilent(command) && !command.before.includes("\r")))
    return;
  const input = new ChunkQueue(ledger.name, [past.withReturn, "\n".repeat(past.lines)]);
  const script = new Script(new Scope(new Terms()), input);
  script.advance(false);
  for (const piece of pieces) input.push(piece);
  while (script.advance(false))
    if (isLastCheck)
      script.reader.lexer.refuseAt(0, "the query has more than one check-sat: pick one with --check N");
}
