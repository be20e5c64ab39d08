import { Instruction } from "../kernel/code.js";
import { refuse } from "../kernel/refusal.js";
import { Op } from "../kernel/symbols.js";
import { type Term, TRUE } from "../kernel/terms.js";
import { Token } from "../syntax/lexer.js";
import { type Name, Word } from "../syntax/names.js";
import type { Variant } from "../theories/datatypes.js";
import { variantNamed } from "./datatypes.js";
import { elaborate } from "./elaborate.js";
import type { Scope } from "./scope.js";
import type { TermReader } from "./term-reader.js";

/** A name with so many variables after it. `_` has no name. */
type Pattern = readonly [name: string | undefined, variables: number];

/**
 * Compiles one `(match TERM ((PATTERN BODY) ...))` to `ite`s over testers, with a `let` for each field. What a
 * pattern means depends on the term's sort, which is known only when the code runs, so macros do that part.
 */
export class Match {
  private readonly firstLocal: number;
  /** The `Bind` that holds the term. */
  private subject = -1;
  private readonly patterns: Pattern[] = [];

  constructor(
    private readonly reader: TermReader,
    private readonly offset: number,
  ) {
    this.firstLocal = reader.locals.top;
  }

  /** Called after the term, and after each body. True if it has read another pattern, whose body follows. */
  nextCase(): boolean {
    const { patterns } = this;
    const { lexer, locals, code, scope } = this.reader;
    locals.popTo(this.firstLocal);
    if (this.subject < 0) {
      this.subject = code.emit(Instruction.Bind, 0, 0, this.offset);
      lexer.open();
    } else {
      lexer.close();
    }
    if (lexer.next() === Token.Open) {
      patterns.push(lexer.next() === Token.Open ? this.readApplication() : this.readName());
      locals.reveal(this.firstLocal);
      return true;
    }
    if (lexer.token !== Token.Close || patterns.length === 0) lexer.unexpected("a case");
    lexer.close();
    this.emit(JSON.stringify(patterns), patterns.length, (term, bodies) =>
      choose(scope, term, patterns, bodies),
    );
    return false;
  }

  private readApplication(): Pattern {
    const { reader } = this;
    const { lexer, scope } = reader;
    const name = scope.names.text(lexer.nextSymbol());
    const variables = lexer.list(() => (lexer.is(Word.Underscore) ? 0 : reader.newName()));
    if (variables.length === 0) lexer.unexpected("a variable");
    const pattern: Pattern = [name, variables.length];
    variables.forEach((variable, i) => {
      if (variable === 0) return;
      const field = (term: Term): Term =>
        elaborate(scope.terms, matched(scope, term, pattern)!.selectors[i], [term]);
      this.emit(`field ${i} of ${pattern}`, 0, field);
      this.bind(variable);
    });
    return pattern;
  }

  /** A constructor without fields, which keeps the meaning that its name has, or else a variable. */
  private readName(): Pattern {
    const { reader } = this;
    const { lexer, scope } = reader;
    if (lexer.is(Word.Underscore)) return [undefined, 0];
    const name = reader.newName();
    const pattern: Pattern = [scope.names.text(name), 0];
    const shadows = scope.names.isValue(name);
    if (shadows) reader.compile();
    this.emit(`name ${pattern}`, shadows ? 1 : 0, (term, [outer]) => {
      const variant = matched(scope, term, pattern);
      return variant ? (outer ?? elaborate(scope.terms, variant.maker, [], scope.terms.sort(term))) : term;
    });
    this.bind(name);
    return pattern;
  }

  /** Applies `expand` to the term and to the last `count` values. It must depend on nothing but what `key` says. */
  private emit(key: string, count: number, expand: (term: Term, values: Term[]) => Term): void {
    const { scope, code } = this.reader;
    const declare = (): Op => scope.macro("match", (args) => expand(args.at(-1)!, args.slice(0, -1)));
    code.emit(Instruction.Load, this.subject, 0, this.offset);
    code.emit(Instruction.Make, scope.instance(`match ${key}`, declare), count + 1, this.offset);
  }

  private bind(name: Name): void {
    this.reader.locals.add(name, 0, this.reader.code.emit(Instruction.Bind, 0, 0, this.offset));
  }
}

/** The constructor that a pattern asks for, unless it matches every term. */
function matched(scope: Scope, term: Term, [name, variables]: Pattern): Variant | undefined {
  if (name === undefined) return undefined;
  if (variables === 0) {
    const variant = scope.terms.sorts
      .info(scope.terms.sort(term))
      .datatype?.constructors.get(scope.terms.budget.key(name));
    return variant?.fields.length === 0 ? variant : undefined;
  }
  const variant = variantNamed(scope, term, name);
  return variant.fields.length === variables ? variant : refuse(`${name} has another number of fields`);
}

/** The last body needs no test. */
function choose(scope: Scope, term: Term, patterns: readonly Pattern[], bodies: Term[]): Term {
  const { terms } = scope;
  const cases = patterns.map((pattern) => matched(scope, term, pattern));
  const isExhaustive =
    cases.includes(undefined) ||
    new Set(cases).size === terms.sorts.info(terms.sort(term)).datatype!.variants.length;
  if (!isExhaustive) refuse("this match leaves out a constructor");
  return bodies.reduceRight((otherwise, body, i) => {
    const test = cases[i] ? elaborate(terms, cases[i].tester, [term]) : TRUE;
    return elaborate(terms, Op.Ite, [test, body, otherwise]);
  });
}
