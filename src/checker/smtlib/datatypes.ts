import { refuse } from "../kernel/refusal.js";
import { BOOL, REAL, type Sort } from "../kernel/sorts.js";
import { MAX_SORT_PARAMETERS, type Op, type SymbolInfo } from "../kernel/symbols.js";
import { Token } from "../syntax/lexer.js";
import { Meaning, type Name, Word } from "../syntax/names.js";
import type { Declarations } from "./declarations.js";
import { asReal } from "./elaborate.js";
import { opaqueTerm } from "./opaque.js";
import type { TermReader } from "./term-reader.js";

interface Variant {
  readonly name: Name;
  readonly fields: [Name, Sort][];
}

/** Declares datatypes. Their constructors, selectors and testers are sort-checked, and uninterpreted. */
export class Datatypes {
  constructor(
    private readonly reader: TermReader,
    private readonly declarations: Declarations,
  ) {}

  /** `declare-datatype` */
  readOne(): void {
    const { lexer } = this.reader;
    const name = lexer.nextSymbol();
    lexer.open();
    const { offset } = lexer;
    lexer.next();
    const arity = lexer.is(Word.Par) ? this.reader.sorts.nextParameters()[0].length : 0;
    lexer.rewind(offset);
    this.readBody(this.declarations.sort(name, arity, "opaque"), arity);
    lexer.close();
  }

  /** `declare-datatypes`, as in SMT-LIB 2.6 or as z3 had it before. */
  readMany(): void {
    const { lexer } = this.reader;
    lexer.open();
    const { offset } = lexer;
    if (lexer.next() !== Token.Open) return this.readOlderForm(offset);
    lexer.rewind(lexer.offset);
    const heads = lexer.list((): [Sort, number] => {
      lexer.onOpen();
      const name = lexer.nextSymbol();
      const arity = (lexer.next(), lexer.count());
      lexer.close();
      return [this.declarations.sort(name, arity, "opaque"), arity];
    });
    lexer.open();
    for (const [head, arity] of heads) this.readBody(head, arity);
    lexer.close();
    lexer.close();
  }

  /** `(T ...) ((NAME VARIANT ...) ...)`, in which the new sorts are written without their parameters. */
  private readOlderForm(start: number): void {
    const { lexer, scope, sorts } = this.reader;
    lexer.rewind(start);
    const [names, parameters] = sorts.nextParameters();
    lexer.open();
    const { offset } = lexer;
    const declared = lexer.list(() => {
      lexer.onOpen();
      const name = lexer.nextSymbol();
      names.push(scope.names.text(name));
      lexer.skip(1);
      const head = this.declarations.sort(name, parameters.length, "opaque");
      return scope.terms.sorts.apply(head, ...parameters);
    });
    lexer.rewind(offset);
    lexer.open();
    const bodies = scope.withSorts(names, [...parameters, ...declared], () =>
      lexer.list(() => (lexer.next(), this.readVariants())),
    );
    declared.forEach((sort, i) => this.declare(sort, bodies[i]));
    lexer.close();
  }

  /** `(VARIANT ...)` or `(par (T ...) (VARIANT ...))`. */
  private readBody(head: Sort, arity: number): void {
    const { lexer, scope, sorts } = this.reader;
    lexer.open();
    lexer.next();
    const parametric = lexer.is(Word.Par);
    if (!parametric) lexer.rewind(lexer.offset);
    const [names, parameters] = parametric ? sorts.nextParameters() : [[], []];
    if (names.length !== arity) refuse("this datatype was declared with another number of parameters");
    if (parametric) lexer.open();
    const variants = scope.withSorts(names, parameters, () => this.readVariants());
    if (parametric) lexer.close();
    this.declare(scope.terms.sorts.apply(head, ...parameters), variants);
  }

  private readVariants(): Variant[] {
    const { lexer, sorts } = this.reader;
    const readField = (): [Name, Sort] => {
      lexer.onOpen();
      const field: [Name, Sort] = [lexer.nextSymbol(), sorts.next()];
      lexer.close();
      return field;
    };
    const variants = lexer.list(() =>
      lexer.token === Token.Open
        ? { name: lexer.nextSymbol(), fields: lexer.list(readField) }
        : { name: lexer.symbol(), fields: [] },
    );
    return variants.length > 0 ? variants : lexer.unexpected("a constructor");
  }

  private declare(sort: Sort, variants: Variant[]): void {
    const { scope } = this.reader;
    const { names } = scope;
    const siblings: Op[] = [];
    for (const { name, fields } of variants) {
      const text = names.text(name);
      const qualified = !scope.terms.sorts.info(sort).ground;
      const params = fields.map(([, field]) => field);
      const op = this.family(text, params, sort, { qualified });
      this.declarations.bind(name, op);
      const selectors = fields.map(([selector, field]) =>
        this.declarations.bind(selector, this.family(names.text(selector), [sort], field, {})),
      );
      const tester = this.family("is", [sort], BOOL, { indices: [text] });
      scope.constructors.set(op, { tester, selectors, siblings });
      siblings.push(op);
      // z3's name for the tester. A query that declares this name itself takes it over.
      const alias = names.of(`is-${text}`);
      if (names.get(alias, Meaning.Declared) === 0) scope.bindSymbol(alias, tester);
    }
  }

  /** A macro that picks the instance of a signature which may have sort parameters. */
  private family(name: string, params: Sort[], result: Sort, written: SymbolInfo["written"]): Op {
    const { scope } = this.reader;
    const { terms } = scope;
    const family: Op = scope.macro(
      name,
      (given, sort) => {
        const bindings = new Int32Array(MAX_SORT_PARAMETERS);
        if (given.length !== params.length || (sort && !terms.sorts.match(result, sort, bindings))) return 0;
        const args = given.map((arg, i) => (params[i] === REAL ? asReal(terms, arg) : arg));
        if (!args.every((arg, i) => terms.sorts.match(params[i], terms.sort(arg), bindings))) return 0;
        return opaqueTerm(scope, family, args, terms.sorts.instantiate(result, bindings), written);
      },
      { written },
    );
    return family;
  }
}
