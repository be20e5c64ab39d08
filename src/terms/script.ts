import { Script } from "../checker/smtlib/script.js";
import type { Lexer } from "../checker/syntax/lexer.js";
import { textOf } from "../checker/syntax/names.js";
import { newlinesIn } from "./lines.js";
import { LiveCommands } from "./live-commands.js";

/** A command's text, from its parenthesis, and the line on which it starts. */
export interface CommandText {
  readonly text: string;
  readonly line: number;
}

/** The line on which the current command starts. */
export function commandLine(lexer: Lexer): number {
  const { text, line, command } = lexer.excerpt();
  return line + newlinesIn(textOf(text, 0, command));
}

/** The command that has just been read. */
export const commandText = (lexer: Lexer): CommandText => ({
  text: lexer.textFrom(0),
  line: commandLine(lexer),
});

/** A script that also keeps what a solver wants and the checker does not. */
export class SolverScript extends Script {
  /** The line of each of `assertions`. */
  readonly lines: number[] = [];
  readonly live = new LiveCommands(this);
  /** The command that is being read, if the caller has it at hand. Asking the lexer takes as long as reading it. */
  current?: CommandText;

  override run(command: string): void {
    super.run(command);
    const written = this.current ?? commandText(this.reader.lexer);
    if (command === "assert") this.lines[this.assertions.length - 1] = written.line;
    this.live.note(command, written);
  }
}
