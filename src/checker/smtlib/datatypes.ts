import { refuse } from "../kernel/refusal.js";
import { BOOL, type Sort } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import type { Term } from "../kernel/terms.js";
import { Token } from "../syntax/lexer.js";
import { Meaning, type Name, Word } from "../syntax/names.js";
import type { Datatype, Role, Variant } from "../theories/datatypes.js";
import { checkWellFounded } from "../theories/inhabitants.js";
import type { Declarations } from "./declarations.js";
import { coerce } from "./elaborate.js";
import { polymorphic } from "./opaque.js";
import type { Scope } from "./scope.js";
import type { TermReader } from "./term-reader.js";

interface WrittenVariant {
  readonly name: Name;
  readonly fields: [Name, Sort][];
}

/** Reads one command that declares datatypes, or codatatypes. */
export class Datatypes {
  private readonly declared: Sort[] = [];

  constructor(
    private readonly reader: TermReader,
    private readonly declarations: Declarations,
    private readonly inductive = true,
  ) {}

  /** `declare-datatype` */
  readOne(): void {
    const { lexer } = this.reader;
    const name = lexer.nextSymbol();
    lexer.open();
    const { offset } = lexer;
    const arity = lexer.accept(Word.Par) ? this.reader.sorts.nextParameters()[0].length : 0;
    lexer.rewind(offset);
    this.readBody(this.head(name, arity), arity);
    this.finish();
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
      return [this.head(name, arity), arity];
    });
    lexer.open();
    for (const [head, arity] of heads) this.readBody(head, arity);
    lexer.close();
    this.finish();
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
      return scope.terms.sorts.apply(this.head(name, parameters.length), ...parameters);
    });
    lexer.rewind(offset);
    lexer.open();
    const bodies = scope.withSorts(names, [...parameters, ...declared], () =>
      lexer.list(() => (lexer.next(), this.readVariants())),
    );
    declared.forEach((sort, i) => this.declare(sort, bodies[i]));
    this.finish();
  }

  /** `(VARIANT ...)` or `(par (T ...) (VARIANT ...))`. */
  private readBody(head: Sort, arity: number): void {
    const { lexer, scope, sorts } = this.reader;
    lexer.open();
    const parametric = lexer.accept(Word.Par);
    const [names, parameters] = parametric ? sorts.nextParameters() : [[], []];
    if (names.length !== arity) refuse("this datatype was declared with another number of parameters");
    if (parametric) lexer.open();
    const variants = scope.withSorts(names, parameters, () => this.readVariants());
    if (parametric) lexer.close();
    this.declare(scope.terms.sorts.apply(head, ...parameters), variants);
  }

  private readVariants(): WrittenVariant[] {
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

  private head(name: Name, arity: number): Sort {
    const { inductive } = this;
    const datatype = { inductive, variants: [], constructors: new Map(), selectors: new Map() };
    return this.declarations.sort(name, arity, "opaque", datatype);
  }

  private finish(): void {
    const { lexer, scope } = this.reader;
    lexer.close();
    lexer.locating(() => checkWellFounded(scope.terms, this.declared), 0);
  }

  private declare(sort: Sort, written: WrittenVariant[]): void {
    const { scope } = this.reader;
    const { names } = scope;
    const { datatype, ground } = scope.terms.sorts.info(sort);
    const { variants, constructors, selectors: roles } = datatype!;
    const unused = (name: Name, taken: Map<string, unknown>): string =>
      taken.has(names.text(name)) ? refuse(`${names.text(name)} is already declared`) : names.text(name);
    const member = (name: string, params: Sort[], result: Sort, role: Role, written = {}): Op =>
      polymorphic(scope, name, { params, result, role, written });
    this.declared.push(sort);
    written.forEach(({ name, fields: named }, tag) => {
      const text = unused(name, constructors);
      const fields = named.map(([, field]) => field);
      const maker = member(text, fields, sort, { kind: "constructor", tag }, { qualified: !ground });
      this.declarations.bind(name, maker);
      const selectors = named.map(([selector, result], field) => {
        const role: Role = { kind: "selector", tag, field };
        roles.set(unused(selector, roles), role);
        return this.declarations.bind(selector, member(names.text(selector), [sort], result, role));
      });
      const tester = member("is", [sort], BOOL, { kind: "tester", tag }, { indices: [text] });
      constructors.set(text, (variants[tag] = { tag, fields, maker, tester, selectors }));
      // z3's name for the tester. A query that declares this name itself takes it over.
      const alias = names.of(`is-${text}`);
      if (names.get(alias, Meaning.Declared) === 0) scope.bindSymbol(alias, testerNamed(scope, text));
    });
  }
}

/** Constructors and selectors may be overloaded, so these names are looked up in the datatype of the term. */
function datatypeOf({ terms }: Scope, term: Term): Datatype {
  return terms.sorts.info(terms.sort(term)).datatype ?? refuse("this term is of no datatype", { got: term });
}

export function variantNamed(scope: Scope, term: Term, name: string): Variant {
  const variant = datatypeOf(scope, term).constructors.get(scope.terms.budget.key(name));
  return variant ?? refuse(`${name} is not a constructor of this term's datatype`, { got: term });
}

/** `(_ is NAME)` */
export function testerNamed(scope: Scope, name: string): Op {
  const expand = (args: Term[]): Term =>
    args.length === 1 ? scope.terms.symbols[variantNamed(scope, args[0], name).tester].expand!(args) : 0;
  return scope.instance(`is ${name}`, () => scope.macro("is", expand, { written: { indices: [name] } }));
}

/** `(_ update-field NAME)`: a copy with another value in that field. It leaves other constructors' terms alone. */
export function updaterNamed(scope: Scope, name: string): Op {
  const { terms } = scope;
  const expand = ([term, value, extra]: Term[]): Term => {
    if (value === undefined || extra !== undefined) return 0;
    const { variants, selectors: roles } = datatypeOf(scope, term);
    const role =
      roles.get(terms.budget.key(name)) ??
      refuse(`${name} is not a selector of this term's datatype`, { got: term });
    const { maker, tester, selectors } = variants[role.tag];
    const of = (op: Op): Term => terms.symbols[op].expand!([term]);
    terms.budget.spend(selectors.length);
    const fields = selectors.map((selector, i) => (i === role.field ? value : of(selector)));
    const copy = terms.symbols[maker].expand!(coerce(terms, maker, fields), terms.sort(term));
    return copy && variants.length > 1 ? terms.make(Op.Ite, of(tester), copy, term) : copy;
  };
  return scope.instance(`update-field ${name}`, () => scope.macro("update-field", expand));
}
