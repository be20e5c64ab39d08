import { PASSIVE_COMMANDS, type Script } from "../checker/smtlib/script.js";
import { newlinesIn } from "./lines.js";
import type { CommandText } from "./script.js";

/** A command as it was written. The text is bytes, one to a character. */
export interface LiveCommand {
  readonly name: string;
  readonly text: string;
}

interface Entry {
  name: string;
  text: string;
  readonly line: number;
  /** The scope's mark after it, if it gave a name a meaning, and else 0. */
  readonly mark: number;
}

/** A `push` that is not wholly popped. */
interface Level {
  readonly entry: Entry;
  count: number;
}

/** Naming the sort of maps changes what every later `lambda` means, even once the command that did so is gone. */
const SET_MAPS = {
  name: "set-maps",
  text: "(push 1) (assert (forall ((m (-> Bool Bool))) true)) (pop 1)",
  mark: 0,
};

/** The words and numerals of a short command. */
const wordsOf = (text: string): string[] => text.replace(/;.*/g, "").match(/[^\s()]+/g)!;
const countIn = (text: string): number => Number(wordsOf(text)[1] ?? 1);

/**
 * The commands that a script's current question depends on. An assertion or a declaration goes when the script
 * itself drops what it added, so the two cannot disagree on what a `pop` takes back.
 */
export class LiveCommands {
  /** The last `check-sat` or `check-sat-assuming`, if only questions have followed it. */
  check?: LiveCommand;
  /** Whether there has been a `push`, after which z3 searches in another way. */
  isIncremental = false;
  private readonly order = new Set<Entry>();
  private readonly options = new Map<string, Entry>();
  private readonly declarations: Entry[] = [];
  private readonly assertions: Entry[] = [];
  private readonly levels: Level[] = [];
  private mark = 0;
  private hasMaps = false;
  /** `SET_MAPS`, if the last command called for it. It bears only on those that follow. */
  private justSet?: Entry;

  constructor(private readonly script: Script) {}

  /** Settings, declarations and assertions, in their order. The i-th `assert` is the script's i-th assertion. */
  get commands(): LiveCommand[] {
    return [...this.order].filter(({ name }) => name !== "push");
  }

  /** How many levels may be popped. */
  get depth(): number {
    return this.levels.reduce((sum, { count }) => sum + count, 0);
  }

  /** The question as a script with a single level. */
  text(): string {
    const before = this.commands.filter((command) => command !== this.justSet);
    return [...before, this.check ?? { text: "(check-sat)" }].map(({ text }) => `${text}\n`).join("");
  }

  /** Pieces of a script that leads to the same state, with every command on the line where it arrived. */
  replay(): string[] {
    let line = 1;
    return [...this.order].flatMap((entry) => {
      const gap = "\n".repeat(entry.line - line);
      line = entry.line + newlinesIn(entry.text);
      return [gap, entry.text];
    });
  }

  /** Notes the command that the script has just run. */
  note(name: string, { text, line }: CommandText): void {
    if (PASSIVE_COMMANDS.includes(name)) return;
    const { scope } = this.script;
    const entry = { name, text, line, mark: scope.mark > this.mark ? scope.mark : 0 };
    this.mark = scope.mark;
    const setsMaps = scope.hasMaps && !this.hasMaps && name !== "set-logic";
    this.hasMaps = scope.hasMaps;
    this.check = undefined;
    if (name.startsWith("check-sat")) this.check = entry;
    else if (name === "reset") this.forget();
    else if (name === "reset-assertions") this.pop(Infinity);
    else if (name === "pop") this.pop(countIn(text));
    else if (name === "set-option") this.setOption(entry);
    else this.add(entry);
    this.justSet = setsMaps ? { ...SET_MAPS, line: line + newlinesIn(text) } : undefined;
    if (this.justSet) this.order.add(this.justSet);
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
      else [entry.name, entry.text] = ["named", `(push 1) ${entry.text} (pop 1)`];
    }
  }

  private forget(): void {
    for (const list of [this.declarations, this.assertions, this.levels]) list.length = 0;
    this.order.clear();
    this.options.clear();
    this.isIncremental = false;
  }
}
