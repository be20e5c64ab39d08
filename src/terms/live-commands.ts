import type { Modes } from "../checker/smtlib/modes.js";
import { isPassive } from "../checker/smtlib/script.js";
import { newlinesIn } from "./lines.js";
import type { CommandText, SolverScript } from "./script.js";

/** A command as it was written. The text is bytes, one to a character. */
export interface LiveCommand {
  readonly name: string;
  readonly text: string;
}

/** A script to read anew. A command that is gone may have changed the reader's modes, so they go with the text. */
export interface Replay {
  readonly pieces: string[];
  /** For each command, and for what follows the last. */
  readonly modes: Modes[];
}

interface Entry {
  name: string;
  text: string;
  /** Those in which it was read. */
  readonly modes: Modes;
  readonly line: number;
  /** The scope's mark after it, if it gave a name a meaning, and else 0. */
  readonly mark: number;
}

/** A `push` that is not wholly popped. */
interface Level {
  readonly entry: Entry;
  count: number;
}

/** All that comes before the first assumption. */
const CHECK_OPENING = /^\((?:\s|;.*)*check-sat(?:-assuming(?:\s|;.*)*\()?/;

/** The words and numerals of a short command. */
const wordsOf = (text: string): string[] => text.replace(/;.*/g, "").match(/[^\s()]+/g)!;
/** A script that defines the names in a command, and leaves no assertion, if declarations are global. */
const namesOf = (assertion: string): string => `(push 1) ${assertion} (pop 1)`;
const modesOf = ({ name, modes }: Entry): Modes[] =>
  name === "named" ? Array.from({ length: 3 }, () => ({ ...modes, isGlobal: true })) : [modes];
const countIn = (text: string): number => Number(wordsOf(text)[1] ?? 1);

/**
 * The commands that a script's current question depends on. An assertion or a declaration goes when the script
 * itself drops what it added, so the two cannot disagree on what a `pop` takes back.
 */
export class LiveCommands {
  /** The last `check-sat` or `check-sat-assuming`, if only questions have followed it. */
  check?: Entry;
  /** Whether there has been a `push`, after which z3 searches in another way. */
  isIncremental = false;
  private readonly order = new Set<Entry>();
  private readonly options = new Map<string, Entry>();
  private readonly declarations: Entry[] = [];
  private readonly assertions: Entry[] = [];
  private readonly levels: Level[] = [];
  private mark = 0;
  /** What keeps the names that `check` gave with `:named`, for later commands. */
  private checkNames?: Entry;

  constructor(private readonly script: SolverScript) {}

  /** Settings, declarations and assertions, in their order. The i-th `assert` is the script's i-th assertion. */
  get commands(): LiveCommand[] {
    return this.entries();
  }

  /** How many levels may be popped. */
  get depth(): number {
    return this.levels.reduce((sum, { count }) => sum + count, 0);
  }

  /** The question as a script with a single level. */
  question(): Replay {
    const entries = this.entries();
    const { text, modes } = this.check ?? { text: "(check-sat)", modes: this.script.modes };
    return {
      pieces: [...entries.map((entry) => `${entry.text}\n`), `${text}\n`],
      modes: [...entries.flatMap(modesOf), modes, this.script.modes],
    };
  }

  /** A script that leads to the same state, with every command on the line where it arrived. */
  replay(): Replay {
    let line = 1;
    const pieces = [...this.order].flatMap((entry) => {
      const gap = "\n".repeat(entry.line - line);
      line = entry.line + newlinesIn(entry.text);
      return [gap, entry.text];
    });
    return { pieces, modes: [...[...this.order].flatMap(modesOf), this.script.modes] };
  }

  /** Notes the command that the script has just run, having read it in these modes. */
  note(name: string, { text, line }: CommandText, modes: Modes): void {
    if (isPassive(name)) return;
    const { scope } = this.script;
    const entry = { name, text, line, modes, mark: scope.mark > this.mark ? scope.mark : 0 };
    this.mark = scope.mark;
    this.check = this.checkNames = undefined;
    if (name.startsWith("check-sat")) this.ask(entry);
    else if (name === "reset") this.forget();
    else if (name === "reset-assertions") this.pop(Infinity);
    else if (name === "pop") this.pop(countIn(text));
    else if (name === "set-option") this.setOption(entry);
    else this.add(entry);
  }

  private entries(): Entry[] {
    return [...this.order].filter((entry) => entry.name !== "push" && entry !== this.checkNames);
  }

  private ask(entry: Entry): void {
    this.check = entry;
    if (entry.mark === 0) return;
    const [opening] = CHECK_OPENING.exec(entry.text)!;
    const rest = entry.text.slice(opening.length) + (entry.name === "check-sat" ? ")" : "");
    this.add((this.checkNames = { ...entry, name: "named", text: namesOf(`(assert (and ${rest}`) }));
  }

  private add(entry: Entry): void {
    this.order.add(entry);
    if (entry.mark > 0) this.declarations.push(entry);
    if (entry.name === "assert") this.assertions.push(entry);
    if (entry.name !== "push") return;
    this.levels.push({ entry, count: countIn(entry.text) });
    this.isIncremental = true;
  }

  /** Verifiers set the same options before every check, so only the last change of each is kept. */
  private setOption(entry: Entry): void {
    const [, keyword, ...value] = wordsOf(entry.text);
    const key = keyword.replace(/^:global-decls$/, ":global-declarations");
    const earlier = this.options.get(key);
    if (earlier && `${wordsOf(earlier.text).slice(2)}` === `${value}`) return;
    if (earlier) this.order.delete(earlier);
    this.options.set(key, entry);
    this.order.add(entry);
  }

  private pop(count: number): void {
    const { order, levels, declarations, assertions, script } = this;
    for (let top; (top = levels.at(-1)) && top.count <= count; count -= top.count)
      order.delete(levels.pop()!.entry);
    const top = levels.at(-1);
    if (top && count > 0) top.entry.text = `(push ${(top.count -= count)})`;
    while (declarations.length > 0 && declarations.at(-1)!.mark > this.mark)
      order.delete(declarations.pop()!);
    for (const entry of assertions.splice(script.assertions.length)) {
      // With global declarations, a name from `:named` outlives its assertion.
      if (entry.mark === 0 || entry.mark > this.mark) order.delete(entry);
      else [entry.name, entry.text] = ["named", namesOf(entry.text)];
    }
  }

  private forget(): void {
    for (const list of [this.declarations, this.assertions, this.levels]) list.length = 0;
    this.order.clear();
    this.options.clear();
    this.isIncremental = false;
  }
}
