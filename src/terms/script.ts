import type { Modes } from "../checker/smtlib/modes.js";
import { isPassive, Script } from "../checker/smtlib/script.js";
import type { Lexer, Source } from "../checker/syntax/lexer.js";
import { textOf } from "../checker/syntax/names.js";
import { AnnotatingReader } from "./annotating-reader.js";
import { newlinesIn } from "./lines.js";
import { LiveCommands } from "./live-commands.js";
import { Prelude, type RetentiveScope } from "./prelude.js";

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

/**
 * A script that also keeps what a solver wants and the checker does not, and that can go on after an error. Only a
 * command that is run to its end changes anything: one that is refused does not, nor does a question whose terms are read.
 */
export class SolverScript extends Script {
  declare readonly reader: AnnotatingReader;
  /** The line of each of `assertions`. */
  readonly lines: number[] = [];
  readonly live = new LiveCommands(this);
  /** The command that is being read, if the caller has it at hand. Asking the lexer takes as long as reading it. */
  current?: CommandText;
  /** The modes in which the next command is read. */
  modes: Modes;
  /** Those for the rest of a replay, the last first. */
  private readonly replayed: Modes[];
  private readonly prelude: Prelude;

  /** With the `modes` of a `Replay`, the source must start with its text. */
  constructor(scope: RetentiveScope, source: Source, modes: readonly Modes[] = []) {
    super(scope, source, new AnnotatingReader(scope, source));
    this.prelude = new Prelude(scope);
    this.replayed = modes.toReversed();
    this.modes = this.replayed.pop() ?? scope.modes;
  }

  override next(): string | undefined {
    this.scope.modes = this.modes;
    const name = super.next();
    if (name !== undefined) this.prelude.beforeReading(name);
    return name;
  }

  /** Carries out a command without reading it, if it repeats the prelude from before a `reset`. Returns whether it did. */
  repeat(name: string, written: CommandText): boolean {
    const { modes } = this;
    const effect = this.prelude.repeat(written.text, modes);
    if (!effect) return false;
    if (effect.assertion !== undefined) this.lines[this.assertions.push(effect.assertion) - 1] = written.line;
    this.modes = this.scope.modes = effect.modesAfter;
    this.live.note(name, written, modes);
    return true;
  }

  override run(command: string): void {
    const { scope, assumptions, modes } = this;
    const { mark } = scope;
    try {
      if (command === "reset") this.prelude.reset(() => super.run(command));
      else super.run(command);
    } catch (error) {
      [scope.modes, scope.doubts, this.assumptions] = [modes, undefined, assumptions];
      scope.restore(mark);
      throw error;
    }
    this.modes = scope.modes = this.replayed.pop() ?? scope.modes;
    const written = this.current ?? commandText(this.reader.lexer);
    const assertion = command === "assert" ? this.assertions.at(-1) : undefined;
    if (assertion !== undefined) this.lines[this.assertions.length - 1] = written.line;
    this.live.note(command, written, modes);
    if (isPassive(command)) return;
    this.prelude.note(command, {
      text: written.text,
      modes,
      modesAfter: this.modes,
      mark: scope.mark,
      assertion,
    });
  }
}
