// z3's `minimize`, `maximize` and `assert-soft`. They choose among a query's models, and never make it unsatisfiable.
import { refuse } from "../../checker/kernel/refusal.js";
import { BOOL, INT, REAL } from "../../checker/kernel/sorts.js";
import type { Term } from "../../checker/kernel/terms.js";
import { Dialect, type Scope } from "../../checker/smtlib/scope.js";
import { TermReader } from "../../checker/smtlib/term-reader.js";
import { ChunkQueue } from "../../input/queue.js";
import type { SolverScript } from "../../terms/script.js";
import { itemsOf, readTerm } from "../conversation/reading.js";
import { addTo } from "../../solver/multimap.js";

export interface Objective {
  /** What `get-objectives` calls it. */
  readonly name: string;
  readonly term: Term;
  readonly isMaximum: boolean;
}

/** A command is kept as text, since the terms are read into a new store now and then. */
interface Entry {
  readonly command: string;
  readonly name: string;
  /** The objective, or a soft assertion's part of the penalty of its group. */
  readonly text: string;
  readonly depth: number;
}

const WEIGHT = /^(\d+(\.\d+)?|\(\s*-\s+\d+(\.\d+)?\s*\))$/;

export const isObjective = (command: string): boolean => /^(minimize|maximize|assert-soft)$/.test(command);

/** The objectives that are in scope. */
export class Objectives {
  private readonly entries: Entry[] = [];

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** Reads the rest of a command. */
  add(command: string, { reader, scope, live }: SolverScript): void {
    const { lexer } = reader;
    lexer.next();
    const { term, text } = readTerm(reader);
    const [sort, attributes, { depth }] = [scope.terms.sort(term), itemsOf(lexer), live];
    if (command === "assert-soft") {
      if (sort !== BOOL) refuse("a soft assertion is a formula");
      return void this.entries.push({ command, ...penalty(text, attributes), depth });
    }
    if (sort !== INT && sort !== REAL && !scope.terms.sorts.width(sort))
      refuse("an objective is an Int, a Real or a bit-vector");
    this.entries.push({ command, name: text, text, depth });
  }

  /** Forgets those of deeper levels. */
  popTo(depth: number): void {
    while ((this.entries.at(-1)?.depth ?? -Infinity) > depth) this.entries.pop();
  }

  /** The most important first. The soft assertions of one `:id` are one objective, where the first of them stands. */
  read(scope: Scope): Objective[] {
    const groups = new Map<Entry | string, Entry[]>();
    for (const entry of this.entries) {
      const key = entry.command === "assert-soft" ? entry.name : entry;
      addTo(groups, key, entry);
    }
    return [...groups.values()].map((group) => {
      const [{ command, name }] = group;
      const sum = group.map(({ text }) => text).join(" ");
      const text = `(objective ${group.length > 1 ? `(+ ${sum})` : sum})`;
      const reader = new TermReader(scope, new ChunkQueue("<objective>", [text]), Dialect.Query);
      reader.nextCommand();
      return { name, term: reader.next(), isMaximum: command === "maximize" };
    });
  }
}

function penalty(formula: string, attributes: readonly string[]): Pick<Entry, "name" | "text"> {
  let [name, weight] = ["", "1"];
  for (let at = 0; at < attributes.length; at += 2) {
    const [keyword, value = ""] = attributes.slice(at, at + 2);
    if (keyword === ":id" && value !== "") name = value;
    else if (/^:d?weight$/.test(keyword) && WEIGHT.test(value)) weight = value;
    else refuse("a soft assertion takes :weight and a number, and :id and a name");
  }
  return { name, text: `(ite ${formula} ${weight.includes(".") ? "0.0" : "0"} ${weight})` };
}
