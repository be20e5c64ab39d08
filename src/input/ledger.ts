// The books of a conversation with our own solver: every command comes in through here, and every reply goes out.
// The solver's side cannot add or change a command, drop one in silence, answer out of turn, or say "unsat" unproved.
import type { RuleSet, Source, Verdict } from "../checker/check.js";
import { isPassive } from "../checker/smtlib/script.js";
import { Transcript } from "../checker/transcript.js";
import type { Label } from "./bundle.js";
import { type Command, commandsIn, isCheck, optionCommand } from "./commands.js";
import { writeAll } from "./descriptors.js";
import { ChunkQueue } from "./queue.js";
import type { Recording } from "./recording.js";

export interface LedgerOptions {
  /** With these, "unsat" is said only once the checker has accepted a proof. */
  readonly rules?: RuleSet;
  readonly allowHoles?: boolean;
  /** Each `KEY=VALUE` of z3's command line. They come first, as `set-option`s. */
  readonly parameters?: readonly string[];
  readonly recording?: Recording;
  /** The first check to be answered, from 1. */
  readonly check?: number;
  /** The descriptor that replies go to at the moment. */
  readonly output?: () => number;
}

export class Ledger {
  readonly name: string;
  checks = 0;
  private lastProved = 0;
  /** Called now and then while the checker works. It can only end that, by throwing. */
  poll?: () => void;
  private answers = 0;
  private readonly commands: Iterator<Command, void>;
  private readonly ahead: Command[];
  private taken = 0;
  /** The command in hand, until it is accepted or refused. */
  private current?: Command;
  private hasExited = false;
  /** The checker's own copy of what was accepted. */
  private readonly accepted: ChunkQueue;
  private readonly transcript?: Transcript;

  constructor(
    source: Source,
    readonly options: LedgerOptions = {},
  ) {
    const { rules, parameters = [] } = options;
    this.commands = commandsIn(source);
    this.ahead = parameters.map(optionCommand);
    this.accepted = new ChunkQueue((this.name = source.name));
    this.transcript = rules && new Transcript(rules, this.accepted, { poll: () => this.poll?.() });
  }

  /** The command that comes after so many others. */
  peek(distance: number): Command | undefined {
    if (this.taken === this.ahead.length) this.taken = this.ahead.length = 0;
    for (let command; this.taken + distance >= this.ahead.length && (command = this.commands.next().value);)
      this.ahead.push(command);
    return this.ahead[this.taken + distance];
  }

  /** Accepts the command in hand, and takes the next. With `needsCheck`, input that has had no check ends in one. */
  next(needsCheck = false): Command | undefined {
    this.accept();
    if (!this.hasExited && this.peek(0)) this.current = this.ahead[this.taken++];
    else if (needsCheck && this.checks === 0)
      this.current = { name: "check-sat", before: " ", text: "(check-sat)" };
    return this.current && Object.freeze(this.current);
  }

  /** Enters the command in hand in the transcript, unless it only asks. */
  accept(label?: Label): void {
    const command = this.current;
    this.current = undefined;
    this.hasExited ||= command?.name === "exit";
    if (!command?.text || isPassive(command.name)) return;
    if (this.transcript) this.accepted.push(command.before + command.text);
    if (isCheck(command)) this.checks++;
    this.options.recording?.enter(command, label);
  }

  /** A reply that is no answer. An error leaves the command in hand out of the transcript. */
  say(reply: string): void {
    if (reply.startsWith("(error ")) this.current = undefined;
    if (reply === "unsat" && !/^(echo|eval)$/.test(this.current?.name ?? "")) throw new Error("no check");
    this.write(reply);
  }

  /** Has the checker read up to this check. Throws its `Refusal`. */
  reach(check: number): void {
    while (this.transcript && this.transcript.checks < check && this.transcript.next());
  }

  /** The checker's verdict on a proof of the last check. */
  verdictOn(proof: readonly string[]): Verdict {
    this.reach(this.checks);
    const verdict = this.transcript!.check(new ChunkQueue("<proof>", proof)).verdict();
    const isEnough = verdict.word === "valid" || (verdict.word === "incomplete" && this.options.allowHoles);
    if (isEnough) this.lastProved = this.transcript!.checks;
    return verdict;
  }

  /** Records and gives the answer to the last check. z3 says "timeout" when the time for the whole run is up. */
  answer(word: "unsat" | "sat" | "unknown" | "timeout"): void {
    if (this.checks !== (this.options.check ?? 1) + this.answers++) throw new Error("answered out of turn");
    if (word === "unsat" && this.transcript && this.lastProved !== this.checks) throw new Error("no proof");
    this.options.recording?.answer(word === "timeout" ? "unknown" : word);
    this.write(word);
  }

  private write(reply: string): void {
    if (this.options.output) writeAll(this.options.output(), `${reply}\n`, "latin1");
  }
}
