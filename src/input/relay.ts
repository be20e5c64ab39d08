// Stands between a verifier and a real z3, and records what passes. Each command is followed by an `echo` of a marker
// that the verifier cannot know, so the lines between two markers are the reply to one known command.
import type { ChildProcess } from "node:child_process";
import { ACTIVE_COMMANDS, PASSIVE_COMMANDS } from "../checker/smtlib/script.js";
import type { Label } from "./bundle.js";
import { CommandEnds } from "./command-ends.js";
import { type Command, CommandSplitter, isCheck, optionCommand } from "./commands.js";
import { writeAll } from "./descriptors.js";
import { InputError } from "./error.js";
import type { Recording } from "./recording.js";

export const MARKER = "end-of-reply-";
const [ERROR, KNOWN] = ['(error "', [...ACTIVE_COMMANDS, ...PASSIVE_COMMANDS]];

/** Follows the conversation for the sake of people: it names each check, and mends the columns in z3's messages. */
export interface Commentary {
  reached(command: Command, bytesAdded: number): Label | undefined;
  mended(message: string): string;
}

export class Relay {
  private readonly marker = `${MARKER}${Math.random().toString(36).slice(2)}-`;
  /** The commands that z3 has been sent and has not finished, by their numbers. Number 0 stands for its start. */
  private readonly frames = new Map<number, Command>();
  private sent = 0;
  private current = 0;
  /** What the current command has got so far. */
  private reply: { answer?: string; hasError?: boolean } = {};

  constructor(
    private readonly z3: ChildProcess,
    private readonly recording: Recording,
    private readonly commentary: Commentary,
  ) {}

  /** What to send to z3, as bytes, one to a character. */
  async *framed(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
    const parameters = this.z3.spawnargs.slice(1).filter((arg) => /^[^-].*=/s.test(arg));
    for (const parameter of parameters) this.recording.enter(optionCommand(parameter));
    const splitter = new CommandSplitter(new CommandEnds(false));
    yield this.frame(splitter.end());
    for await (const chunk of input) yield splitter.push(chunk).map(this.frame, this).join("");
    // A marker would become part of a command that is unfinished.
    const last = { ...splitter.end(), name: "" };
    yield this.frame(last).slice(0, last.before.length + last.text.length);
  }

  /** Passes z3's output on, to its end. No answer is passed on before it has been recorded. */
  async listen(): Promise<void> {
    let unfinished = "";
    for await (const chunk of this.z3.stdout!.setEncoding("latin1")) {
      const lines: string[] = chunk.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      writeAll(1, lines.map((line) => this.hear(`${line}\n`)).join(""), "latin1");
    }
    writeAll(1, this.hear(unfinished), "latin1");
    // The checks that z3 did not live to see are on record too, with no answer.
    while (this.frames.has(this.current) && this.frames.get(this.current)!.name !== "exit") this.advance();
  }

  private frame(command: Command): string {
    if (command.name === "set-option" && /:regular-output-channel(?!\s*"stdout"\s*\)$)/.test(command.text))
      throw unrecordable(":regular-output-channel sends them elsewhere");
    this.frames.set(this.sent, command);
    if (this.current === this.sent) this.begin();
    return command.before + command.text + this.echoOf(this.sent++);
  }

  /** z3 reads one byte past a command before it obeys. */
  private readonly echoOf = (number: number): string => `(echo "${this.marker}${number}") `;

  private advance(): void {
    this.frames.delete(this.current++);
    if (this.frames.has(this.current)) this.begin();
  }

  private begin(): void {
    const command = Object.freeze(this.frames.get(this.current)!);
    this.reply = {};
    this.recording.enter(command, this.commentary.reached(command, this.echoOf(this.current).length));
  }

  /** Returns what the verifier is to get of a line. */
  private hear(line: string): string {
    const command = this.frames.get(this.current);
    const isOwed = command !== undefined && isCheck(command) && !this.reply.answer;
    const [rest, number] = line.split(this.marker);
    if (number !== undefined) {
      if (parseInt(number) !== this.current) throw unrecordable("z3 sees other commands than we do");
      const unended = this.hear(rest.replace(/"$/, ""));
      if (isOwed && !this.reply.answer) this.recording.answer("error");
      this.advance();
      return unended;
    }
    const word = isOwed && line.trim() === "timeout" ? "unknown" : line.trim();
    if (word === "unsat" || word === "sat" || word === "unknown") this.record(word, command);
    this.reply.hasError ||= line.startsWith(ERROR);
    return line.startsWith(ERROR) ? ERROR + this.commentary.mended(line.slice(ERROR.length)) : line;
  }

  private record(answer: "unsat" | "sat" | "unknown", command?: Command): void {
    if (!command || this.current === 0) throw unrecordable("PROOF_Z3 answers without obeying echo");
    if (!isCheck(command)) {
      // z3 can find a check in a command of its own, such as `include`, or after an error has made it lose its place.
      const isQuoted = command.text.includes(`\n${answer}`) && !/check-sat|include|query/.test(command.text);
      // The list is closed, since an unknown `get-` command may be a check, as `get-consequences` is.
      if (
        this.reply.hasError
          ? isQuoted && KNOWN.includes(command.name)
          : PASSIVE_COMMANDS.includes(command.name)
      )
        return;
      this.recording.enter({ name: "check-sat", before: "", text: "" });
    } else if (this.reply.answer && answer !== "unsat") return; // A tactic or a model may print more such lines.
    this.recording.answer((this.reply.answer = answer));
  }
}

const unrecordable = (why: string): Error =>
  new InputError("PROOF_BUNDLE", `the answers cannot be recorded: ${why}`);
