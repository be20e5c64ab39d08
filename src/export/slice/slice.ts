// Cuts one `let` out of a proof: its premises become assertions, and its conclusion is denied.
import { Check, type Limits, type RuleSet, type Source } from "../../checker/check.js";
import { Budget } from "../../checker/kernel/budget.js";
import { Op } from "../../checker/kernel/symbols.js";
import { Terms, type Value } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { readQuery } from "../../checker/smtlib/script.js";
import { Meaning, Word } from "../../checker/syntax/names.js";
import { InputError } from "../../input/error.js";
import { ChunkQueue } from "../../input/queue.js";
import { fromBytes } from "../../input/text.js";
import { newlinesIn } from "../../terms/lines.js";
import { quote } from "../../terms/printer.js";
import { RetentiveScope } from "../../terms/prelude.js";
import { SolverScript } from "../../terms/script.js";
import { type Command, commandsOf } from "./commands.js";
import { type Pair, PairWriter } from "./pair.js";

export interface SliceOptions {
  /** Bytes, one to a character. */
  readonly name: string;
  /** The first `let` of that name from this line on is meant. */
  readonly line?: number;
  readonly check?: number;
  readonly limits: Limits;
}

/** Nothing if the check fails before the step. The step itself may fail. */
export function slice(rules: RuleSet, query: Source, proof: Source, options: SliceOptions): Pair | undefined {
  const { name, limits } = options;
  const script = new SolverScript(new RetentiveScope(new Terms(new Budget(limits), rules.terms)), query);
  const { scope } = script;
  readQuery(script, options.check);
  const declarations = script.live.commands.flatMap((one) =>
    /^(de|set-logic)/.test(one.name) ? [one.text] : [],
  );
  const queue = new ChunkQueue(proof.name);
  const check = new Check(rules, script, queue);
  const steps = new Steps(scope);
  let line = 1;
  for (const command of commandsOf(proof)) {
    const [word, defined] = command.symbols;
    const isWanted = word === "let" && defined === name && command.line >= (options.line ?? 0);
    const step = isWanted ? steps.closed(command)() : undefined;
    if (word === "let") steps.note(command);
    // On its own line, so that a failure is reported where it is.
    queue.push("\n".repeat(command.line - line) + command.text);
    line = command.line + newlinesIn(command.text);
    const holds = check.advance();
    if (step === undefined && holds) continue;
    if (step === undefined) return undefined;
    const value = scope.names.get(scope.names.of(name), Meaning.Named);
    if (holds && value > 0)
      throw new InputError(proof.name, `${fromBytes(name)} names a term, and not a theorem`);
    return steps.writer.finish(declarations, name, step, holds ? ~value : undefined);
  }
  throw new InputError(
    proof.name,
    `there is no (let ${fromBytes(name)} ...)${options.line ? ` from line ${options.line} on` : ""}`,
  );
}

/** Makes a step stand alone, by binding each name in it to what it stands for now. */
class Steps {
  readonly writer: PairWriter;
  /** A hypothesis lambda is code and no term, so it is copied as it was written. */
  private readonly lambdas = new Map<string, () => string>();

  constructor(private readonly scope: Scope) {
    this.writer = new PairWriter(scope);
  }

  /** Before a `let` is run. */
  note(command: Command): void {
    const [, name, first] = command.symbols;
    const alias = command.symbols.length === 3 ? this.lambdas.get(first) : undefined;
    if (alias || /^\(\s*@?lambda\s*\(\s*[^\s(]/.test(command.body))
      this.lambdas.set(name, alias ?? this.closed(command));
    else this.lambdas.delete(name);
  }

  /** A premise is asserted only once the text is asked for. */
  closed({ symbols, body }: Command): () => string {
    const bindings = [...new Set(symbols.slice(2))].flatMap((symbol) => {
      const text = this.spelling(symbol);
      return text ? [() => `(${quote(symbol.replace(/^@(?=initial$|query$)/, "?"))} ${text()})`] : [];
    });
    const step = body.replace(/(?<=^|[\s(])@(?=(initial|query)([\s)]|$))/g, "?");
    return () =>
      bindings.length === 0 ? step : `(let (${bindings.map((binding) => binding()).join(" ")})\n  ${step})`;
  }

  private spelling(symbol: string): (() => string) | undefined {
    const value = this.valueOf(symbol);
    if (value === 0) return undefined;
    if (value < 0) return this.writer.premise(~value);
    if (this.scope.terms.op(value) === Op.Closure) return this.lambdas.get(symbol);
    const text = this.writer.term(value);
    return () => text;
  }

  private valueOf(symbol: string): Value {
    const { names, predefined, terms } = this.scope;
    const name = names.of(symbol.replace(/^@(?=initial$|query$)/, ""));
    const declared = names.get(names.of(symbol), Meaning.Declared);
    if (declared === 0 && (name === Word.Initial || name === Word.Query)) return predefined.get(name) ?? 0;
    // A name from `:named` has no declaration to copy.
    const { params, expand } = terms.symbols[declared];
    return names.get(name, Meaning.Named) || (params?.length === 0 ? (expand?.([]) ?? 0) : 0);
  }
}
