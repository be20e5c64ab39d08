import { Budget } from "../../checker/kernel/budget.js";
import { Lexer, type Source, Token } from "../../checker/syntax/lexer.js";
import { Names } from "../../checker/syntax/names.js";
import { commandText } from "../../terms/script.js";

/** A command as text. Like all text here, it is bytes, one to a character. */
export interface Command {
  readonly text: string;
  readonly line: number;
  /** Every symbol in it, without bars, from the command's own name on. */
  readonly symbols: readonly string[];
  /** The text from its second argument on, without the last `)`: the term of a `let`. */
  readonly body: string;
}

/** Cuts a file into commands, without asking what they mean. */
export function* commandsOf(source: Source): Generator<Command> {
  const budget = new Budget();
  const names = new Names(budget);
  const lexer = new Lexer(source, names, budget);
  const next = (): Command | undefined => {
    if (!lexer.nextCommand()) return undefined;
    const symbols = [lexer.text()];
    let bodyOffset = 0;
    for (let depth = 1, count = 0; depth > 0;) {
      const token = lexer.next();
      if (++count === 2) bodyOffset = lexer.offset;
      if (token === Token.End) lexer.unexpected('")"');
      if (token === Token.Symbol) symbols.push(names.text(lexer.name));
      depth += token === Token.Open ? 1 : token === Token.Close ? -1 : 0;
    }
    const { text, line } = commandText(lexer);
    return { text, line, symbols, body: text.slice(bodyOffset, -1) };
  };
  for (let command; (command = lexer.locating(next));) yield command;
}
