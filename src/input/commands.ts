// Takes a conversation apart into commands, so that an error in one never spills into the next. It judges nothing.
import type { Source } from "../checker/syntax/lexer.js";
import { CommandEnds } from "./command-ends.js";

/** All text is bytes, one to a character. */
export interface Command {
  /** The symbol after the opening parenthesis, if there is one. */
  readonly name: string;
  /** The white space and comments before it. */
  readonly before: string;
  /** A balanced list, one stray token, or what was unfinished at the end of the input, which may be nothing. */
  readonly text: string;
}

/** It finds none past a comment that has a lone carriage return, since solvers end that elsewhere. */
const NAME = /^\((?:[ \t\r\n]+|;[^\r\n]*\r*\n)*\|?([^ \t\r\n()";|]*)/;

export const isCheck = ({ name }: Pick<Command, "name">): boolean => name.startsWith("check-sat");

export class CommandSplitter {
  /** What has arrived since the last command. */
  private held = "";

  constructor(private readonly ends = new CommandEnds()) {}

  /** The commands that end in `chunk`. */
  push(chunk: Buffer): Command[] {
    const commands: Command[] = [];
    let from = 0;
    this.ends.scan(chunk, (end, length) => {
      this.held += chunk.toString("latin1", from, (from = end));
      commands.push(this.end(length));
    });
    this.held += chunk.toString("latin1", from);
    return commands;
  }

  /** Ends the open command, as the end of the input does. */
  end(length = this.ends.length): Command {
    const { held } = this;
    const text = held.slice(held.length - length);
    this.held = "";
    return { name: NAME.exec(text)?.[1] ?? "", before: held.slice(0, held.length - length), text };
  }
}

/** It reads only when it has no whole command left. */
export function* commandsIn(source: Source): Generator<Command, void> {
  const splitter = new CommandSplitter();
  const buffer = Buffer.allocUnsafe(1 << 12); // V8 would optimize the scan of a longer chunk too soon, and again
  for (let length; (length = source.read(buffer)) > 0;) yield* splitter.push(buffer.subarray(0, length));
  yield splitter.end();
}

/** The `set-option` that says what `KEY=VALUE` says on z3's command line. Neither part can end the command early. */
export function optionCommand(parameter: string): Command {
  const [, key, value] = /^:?([^=]*)=(.*)$/s.exec(Buffer.from(parameter).toString("latin1"))!;
  const token = /^([a-z_][\w.-]*|\d+(\.\d+)?)$/i.test(value) ? value : `"${value.replaceAll('"', '""')}"`;
  return { name: "set-option", before: "", text: `(set-option :${key.replace(/[^\w.-]/g, "?")} ${token})` };
}
