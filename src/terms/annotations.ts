import { Instruction } from "../checker/kernel/code.js";
import { Refusal, refuse } from "../checker/kernel/refusal.js";
import { BOOL } from "../checker/kernel/sorts.js";
import type { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms, Value } from "../checker/kernel/terms.js";
import type { TermReader } from "../checker/smtlib/term-reader.js";
import { Token } from "../checker/syntax/lexer.js";
import { Meaning } from "../checker/syntax/names.js";
import type { Annotator } from "./annotating-reader.js";
import { newlinesIn } from "./lines.js";
import { commandLine, type SolverScript } from "./script.js";

/** What a node `annotation(body, ...terms)` says about its body, a formula. */
export type Annotation =
  | {
      /** The body of a quantifier as it was written: it stands directly under the last of these variables. */
      readonly kind: "quantifier";
      readonly variables: readonly string[];
      readonly line: number;
    }
  | {
      readonly kind: "attribute";
      /** With its colon. The values of `:pattern`, `:no-pattern` and `:ex_act` are the node's other arguments. */
      readonly keyword: string;
      /** Any other value: a symbol without its bars, or else the text as written. */
      readonly value: string;
    };

/** Each costs one more reading of its term. Past this many, all of that term's patterns are left out. */
const MAX_FAULTY_PATTERNS = 8;
const ONE_TERM = [":no-pattern", ":ex_act"];
/** Boogie gives every quantifier one, and nothing here has a use for it. */
const SKIPPED = ":skolemid";

/**
 * Makes a reader keep, as nodes, the attributes and bound names that are no part of a formula. Substitution
 * then carries a quantifier's patterns along with it. `strip` gives the node that the checker sees.
 */
export class Annotations implements Annotator {
  private readonly terms: Terms;
  private readonly reader: TermReader;
  private readonly meanings = new Map<Op, Annotation>();
  /** By term, or 0. */
  private stripped: Int32Array = new Int32Array(0);
  private readonly scratch = new Int32Array(8);
  private readonly openQuantifiers: Op[] = [];
  /** Where each pattern of the current term starts and ends, and the starts of those that are to be left out. */
  private patterns: [number, number][] = [];
  private readonly faulty = new Set<number>();
  private readsPatterns = true;
  private last?: { command: number; offset: number; line: number };

  constructor(private readonly script: SolverScript) {
    this.reader = script.reader;
    this.terms = script.scope.terms;
    script.reader.annotator = this;
  }

  /** What `term` says about its first argument, if it is an annotation. */
  of(term: Term): Annotation | undefined {
    return this.meanings.get(this.terms.op(term));
  }

  strip(root: Term): Term {
    const { terms } = this;
    if (this.meanings.size === 0) return root;
    if (this.stripped.length < terms.size) this.stripped = terms.budget.grown(this.stripped, terms.size);
    const { stripped } = this;
    if (stripped[root] !== 0) return stripped[root];
    for (const pending = [root]; pending.length > 0;) {
      const term = pending[pending.length - 1];
      const isAnnotation = this.meanings.has(terms.op(term));
      const count = isAnnotation ? 1 : terms.arity(term);
      const waiting = pending.length;
      let same = true;
      for (let i = 0; i < count; i++) {
        const part = terms.arg(term, i);
        if (stripped[part] === 0) pending.push(part);
        same &&= stripped[part] === part;
      }
      if (pending.length > waiting) continue;
      pending.pop();
      if (isAnnotation) stripped[term] = stripped[terms.arg(term, 0)];
      else if (same) stripped[term] = term;
      else {
        const args = count > this.scratch.length ? new Int32Array(count) : this.scratch;
        for (let i = 0; i < count; i++) args[i] = stripped[terms.arg(term, i)];
        stripped[term] = terms.rebuild(terms.op(term), terms.sort(term), args, 0, count);
      }
    }
    return stripped[root];
  }

  /** The checker skips patterns, so one that cannot be read is left out, and the term is read again. */
  read(next: () => Value): Value {
    const { reader, faulty } = this;
    const { lexer } = reader;
    const start = lexer.offset;
    const first = reader.locals.top;
    const { modes } = reader.scope;
    if (faulty.size > 0) faulty.clear();
    for (this.readsPatterns = true; ; lexer.rewind(start)) {
      this.patterns = [];
      try {
        const term = lexer.locating(next);
        if (this.patterns.length === 0 || reader.named.size === 0) return term;
        const isClosed = (address: number): boolean => this.terms.isClosed(reader.code.words[address + 1]);
        if ([...reader.named.values()].every(isClosed)) return term;
        this.readsPatterns = false;
      } catch (error) {
        if (!(error instanceof Refusal) || error.facts.limit || this.patterns.length === 0) throw error;
        const { offset } = error.facts.place!;
        const blamed = this.patterns.findLast(([from, to]) => from <= offset && offset <= to);
        if (blamed && faulty.size < MAX_FAULTY_PATTERNS) faulty.add(blamed[0]);
        else this.readsPatterns = false;
      }
      reader.abandon(first);
      reader.scope.modes = modes;
      this.openQuantifiers.length = 0;
    }
  }

  enterQuantifier(variables: string[], offset: number): void {
    const line = this.lineAt(offset);
    this.openQuantifiers.push(
      this.macro(`${line}|${variables.join("|")}`, { kind: "quantifier", variables, line }),
    );
  }

  leaveQuantifier(offset: number): void {
    this.reader.code.emit(Instruction.Make, this.openQuantifiers.pop(), 1, offset);
  }

  attribute(keyword: string, hasValue: boolean, offset: number): boolean {
    const { reader } = this;
    const { lexer, code } = reader;
    const start = lexer.offset;
    let count = 0;
    let value = "";
    if (keyword === SKIPPED) return false;
    if (keyword === ":pattern" ? lexer.token === Token.Open : hasValue && ONE_TERM.includes(keyword)) {
      if (!this.readsPatterns || this.faulty.has(start)) return false;
      count = this.compilePattern(keyword === ":pattern" && !this.opensApplication());
    } else if (lexer.token === Token.Symbol) value = reader.scope.names.text(lexer.name);
    else if (hasValue) {
      if (lexer.token === Token.Open) lexer.ignore();
      value = lexer.textFrom(start);
    }
    const macro = this.macro(`${keyword} ${value}`, { kind: "attribute", keyword, value });
    code.emit(Instruction.Make, macro, 1 + count, offset);
    return true;
  }

  /** z3 takes `:pattern (f x)` for `:pattern ((f x))`. */
  private opensApplication(): boolean {
    const { lexer, scope } = this.reader;
    const { offset } = lexer;
    const isFunction =
      lexer.next() === Token.Symbol &&
      !scope.names.isValue(lexer.name) &&
      this.terms.symbols[scope.names.get(lexer.name, Meaning.Declared)].params?.length !== 0;
    lexer.revisit(offset);
    return isFunction;
  }

  /** Returns the number of terms. */
  private compilePattern(isList: boolean): number {
    const { reader } = this;
    const { lexer, named, scope } = reader;
    const { modes } = scope;
    const place: [number, number] = [lexer.offset, Infinity];
    const names = named.size;
    this.patterns.push(place);
    const count = isList ? lexer.list(() => reader.compile()).length : (reader.compile(), 1);
    if (named.size > names) refuse("a pattern cannot name a term");
    place[1] = lexer.offset;
    // The checker skips patterns, so none may bear on what follows.
    scope.modes = modes;
    return count;
  }

  /** A macro that wraps a formula in the annotation, and leaves any other term alone. */
  private macro(key: string, annotation: Annotation): Op {
    const { terms, meanings } = this;
    const { scope } = this.reader;
    const name = annotation.kind === "attribute" ? annotation.keyword : "!";
    const expand = (args: Term[]): Term => {
      if (terms.sort(args[0]) !== BOOL) return args[0];
      const params = args.map((arg) => terms.sort(arg));
      const head = scope.instance(`annotated ${macro} ${params.join()}`, () =>
        terms.declare({ name, kind: "annotation", params, result: BOOL }),
      );
      meanings.set(head, annotation);
      return terms.make(head, ...args);
    };
    const macro: Op = scope.instance(`annotation ${key}`, () => scope.macro(name, expand));
    return macro;
  }

  /** Counts on from the last quantifier of the same command, so that a long command is scanned once. */
  private lineAt(offset: number): number {
    const { lexer } = this.reader;
    const { current } = this.script;
    if (this.last?.command !== lexer.commands || this.last.offset > offset)
      this.last = { command: lexer.commands, offset: 0, line: current?.line ?? commandLine(lexer) };
    const { last } = this;
    last.line += newlinesIn(
      current?.text.slice(last.offset, offset) ?? lexer.textFrom(last.offset).slice(0, offset - last.offset),
    );
    last.offset = offset;
    return last.line;
  }
}
