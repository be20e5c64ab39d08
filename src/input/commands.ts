// Takes a conversation apart into commands, so that an error in one never spills into the next. It judges nothing.
// Where z3 departs from the standard, in `\|` and `#| |#`, it follows z3: the checker's lexer refuses both.
import type { Source } from "../checker/syntax/lexer.js";

/** All text is bytes, one to a character. */
export interface Command {
  /** The symbol after the opening parenthesis, if there is one. */
  readonly name: string;
  /** The white space and comments before it. */
  readonly before: string;
  /** A balanced list, one stray token, or what was unfinished at the end of the input, which may be nothing. */
  readonly text: string;
}

const NAME = /^\((?:[ \t\r\n]+|;[^\r\n]*)*\|?([^ \t\r\n()";|]*)/;

export const isCheck = ({ name }: Pick<Command, "name">): boolean => name.startsWith("check-sat");

/** Takes text in chunks of any size. */
export class CommandSplitter {
  /** What has arrived since the last command. */
  private held = "";
  /** Where the open command starts in that, or -1. */
  private start = -1;
  private depth = 0;
  /** What began the string, quoted symbol or comment that is open. */
  private inside: '"' | "|" | ";" | "#" | undefined;
  private previous = "";

  /** For z3, only a line feed ends a comment. */
  constructor(private readonly lineEnds = "\r\n") {}

  /** The commands that end in `chunk`. */
  push(chunk: string): Command[] {
    const commands: Command[] = [];
    let from = 0;
    const cut = (end: number): number => commands.push(this.end(chunk.slice(from, (from = end))));
    for (let at = 0; at < chunk.length; this.previous = chunk[at++]) {
      const character = chunk[at];
      if (this.inside) {
        if (this.isClosedBy(character)) this.inside = undefined;
        continue;
      }
      if (this.depth === 0) {
        const isBlank = " \t\r\n;".includes(character);
        if (this.start >= 0 && (isBlank || character === "(" || character === ")")) cut(at);
        if (this.start < 0 && !isBlank) this.start = this.held.length + at - from;
      }
      if (character === "(") this.depth++;
      else if (character === ")" && (this.depth === 0 || --this.depth === 0)) cut(at + 1);
      else if (character === "|") this.inside = this.previous === "#" ? "#" : "|";
      else if (character === '"' || character === ";") this.inside = character;
    }
    this.held += chunk.slice(from);
    return commands;
  }

  /** Ends the open command, as the end of the input does. */
  end(rest = ""): Command {
    const whole = this.held + rest;
    const start = this.start < 0 ? whole.length : this.start;
    const text = whole.slice(start);
    [this.held, this.start] = ["", -1];
    return { name: NAME.exec(text)?.[1] ?? "", before: whole.slice(0, start), text };
  }

  private isClosedBy(character: string): boolean {
    if (this.inside === ";") return this.lineEnds.includes(character);
    if (this.inside === "#") return character === "#" && this.previous === "|";
    return character === this.inside && !(character === "|" && this.previous === "\\");
  }
}

/** It reads only when it has no whole command left. */
export function* commandsIn(source: Source): Generator<Command, void> {
  const splitter = new CommandSplitter();
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let length; (length = source.read(buffer)) > 0;)
    yield* splitter.push(buffer.toString("latin1", 0, length));
  yield splitter.end();
}

/** The `set-option` that says what `KEY=VALUE` says on z3's command line. Neither part can end the command early. */
export function optionCommand(parameter: string): Command {
  const [, key, value] = /^:?([^=]*)=(.*)$/s.exec(Buffer.from(parameter).toString("latin1"))!;
  const token = /^([a-z_][\w.-]*|\d+(\.\d+)?)$/i.test(value) ? value : `"${value.replaceAll('"', '""')}"`;
  return { name: "set-option", before: "", text: `(set-option :${key.replace(/[^\w.-]/g, "?")} ${token})` };
}
