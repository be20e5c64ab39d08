import { Unreadable } from "../failure.js";

const BLANK = 1;
const DELIMITER = 2;
const KINDS = new Uint8Array(256);
for (const character of " \t\r\n") KINDS[character.charCodeAt(0)] = BLANK;
for (const character of '();"|') KINDS[character.charCodeAt(0)] = DELIMITER;

/**
 * Splits text into parentheses and atoms. It is more lenient than the checker's lexer, since solvers print
 * names that SMT-LIB does not allow. The text is bytes, one to a character.
 */
export class Tokens {
  /** Where the last token starts and ends. */
  start = 0;

  constructor(
    private readonly text: string,
    public end = 0,
  ) {}

  /** The next token as it is written, or "" at the end. */
  next(): string {
    const { text } = this;
    let at = this.end;
    for (;;) {
      while (at < text.length && KINDS[text.charCodeAt(at)] === BLANK) at++;
      if (text[at] !== ";") break;
      while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
    }
    this.start = at;
    const first = text[at];
    if (first === "(" || first === ")") at++;
    else if (first === "|") at = this.past("|", at);
    else if (first === '"') while (text[at] === '"') at = this.past('"', at);
    else while (at < text.length && KINDS[text.charCodeAt(at)] === 0) at++;
    return text.slice(this.start, (this.end = at));
  }

  /** Reads on until the list that is open has been closed. */
  skipList(): void {
    for (let depth = 1; depth > 0;) {
      const token = this.next();
      if (token === "") throw new Unreadable("the text is cut off: it ends inside a list", this.end);
      depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    }
  }

  private past(delimiter: string, opening: number): number {
    const closing = this.text.indexOf(delimiter, opening + 1);
    if (closing < 0) throw new Unreadable(`the text is cut off: this ${delimiter} is never closed`, opening);
    return closing + 1;
  }
}
