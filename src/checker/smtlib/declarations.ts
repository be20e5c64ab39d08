import { refuse } from "../kernel/refusal.js";
import { ARRAY, BOOL, REAL, type Sort, type SortKind } from "../kernel/sorts.js";
import { isCore, MAX_SORT_PARAMETERS, Op, type SymbolKind } from "../kernel/symbols.js";
import type { Term } from "../kernel/terms.js";
import { Token } from "../syntax/lexer.js";
import { Meaning, type Name } from "../syntax/names.js";
import type { Datatype } from "../theories/datatypes.js";
import { keepDefinition } from "../theories/definitions.js";
import { checkDefinedSort, clash, isStandardSort, Z3_ON_ARRAYS } from "./ambiguities.js";
import { asReal } from "./elaborate.js";
import { theorySymbol } from "./extensions.js";
import { polymorphic } from "./opaque.js";
import { overload } from "./overloads.js";
import type { Scope } from "./scope.js";
import type { TermReader } from "./term-reader.js";

/** The commands by which a query declares and defines sorts and functions. Each reads up to its `)`. */
export class Declarations {
  private readonly scope: Scope;
  private hasSortVariables = false;

  constructor(private readonly reader: TermReader) {
    this.scope = reader.scope;
  }

  declareSort(): void {
    const { lexer } = this.reader;
    const name = lexer.nextSymbol();
    const hasArity = lexer.next() !== Token.Close;
    this.sort(name, hasArity ? lexer.count() : 0, "query");
    if (hasArity) lexer.close();
  }

  declareSortParameter(): void {
    this.sort(this.reader.lexer.nextSymbol(), 0, "opaque");
    this.hasSortVariables = true;
    this.reader.lexer.close();
  }

  defineSort(): void {
    const { scope } = this;
    const { lexer, sorts } = this.reader;
    const name = this.newSortName(lexer.nextSymbol(), false);
    const [names, parameters] = sorts.nextParameters();
    const body = scope.withSorts(names, parameters, () => sorts.next());
    const inZ3 =
      name === "Set" ? scope.terms.sorts.apply(ARRAY, parameters[0] ?? BOOL, BOOL) : name === "bool" && BOOL;
    if (body !== inZ3) checkDefinedSort(name, names.length, scope.modes.logic);
    const instantiate = (args: Sort[]): Sort => scope.terms.sorts.instantiate(body, Int32Array.from(args));
    scope.bindSort(name, { arity: names.length, instantiate });
    lexer.close();
  }

  declareFunction(hasParameters: boolean): void {
    const { lexer, sorts } = this.reader;
    const name = lexer.nextSymbol();
    const { offset } = lexer;
    this.function(name, "query", hasParameters ? sorts.nextList() : [], sorts.next(), offset);
    lexer.close();
  }

  defineFunction(hasParameters: boolean): void {
    const { lexer, sorts } = this.reader;
    const name = lexer.nextSymbol();
    const { offset } = lexer;
    const params = hasParameters ? this.nextParameters() : [];
    const result = sorts.next();
    const body = this.nextTerm(result, name);
    // A polymorphic definition is forgotten, which can only make the query weaker.
    if (this.generalized([...params, result])) this.function(name, "opaque", params, result, offset);
    else this.define(name, params, body, offset);
    lexer.close();
  }

  /** A recursive definition is no part of the query's formula. Its symbol keeps it, for a rule to ask about. */
  defineRecursive(many: boolean): void {
    const { lexer, sorts, locals } = this.reader;
    const readHeader = (): [Op, Name, number] => {
      if (many) lexer.onOpen();
      const name = lexer.nextSymbol();
      const { offset } = lexer;
      const op = this.function(name, "opaque", this.nextParameters(), sorts.next(), offset);
      locals.clear();
      if (many) lexer.close();
      return [op, name, offset];
    };
    const headers = many ? (lexer.open(), lexer.list(readHeader)) : [readHeader()];
    if (many) lexer.open();
    for (const [op, name, header] of headers) {
      const resume = lexer.offset;
      lexer.revisit(header);
      this.nextParameters();
      const result = sorts.next();
      lexer.revisit(resume);
      this.defineRecursively(op, this.nextTerm(result, name));
      locals.clear();
    }
    if (many) lexer.close();
    lexer.close();
  }

  /** Reads a term that must have `sort`, perhaps the body of `defined`, and defines the names that `:named` gives in it. */
  nextTerm(sort: Sort, defined?: Name): Term {
    const { reader } = this;
    const { lexer } = reader;
    const { terms } = this.scope;
    lexer.next();
    const { offset } = lexer;
    lexer.rewind(offset);
    const written = reader.next();
    const term = sort === REAL ? asReal(terms, written) : written;
    if (terms.sort(term) !== sort) {
      lexer.refuseAt(offset, `this term must have sort ${terms.sorts.info(sort).name}`, { got: term });
    }
    if (term !== written && this.isBuiltIn(defined!))
      lexer.refuseAt(offset, "z3 refuses an Int for this Real, and goes on with the built-in function");
    for (const [name, address] of reader.named) {
      const named = reader.code.words[address + 1];
      if (!terms.isClosed(named)) lexer.refuseAt(offset, "a :named term cannot have free variables");
      if (this.scope.doubts?.mayBeInt(named)) this.scope.enter({ namesNumerals: true });
      this.define(name, [], named, offset);
      reader.named.delete(name);
    }
    return term;
  }

  sort(name: Name, arity: number, kind: SortKind, datatype?: Datatype): Sort {
    const { sorts } = this.scope.terms;
    const [isFree, isVariable] = [kind === "query", kind === "opaque" && !datatype];
    const text = this.newSortName(name, isFree);
    // The standard's own example of a datatype is List.
    if (datatype && text !== "List") checkDefinedSort(text, arity, this.scope.modes.logic);
    const head = sorts.declare(text, kind, { datatype, range: datatype && "datatypes" });
    const instantiate = (args: Sort[]): Sort => sorts.apply(head, ...args);
    this.scope.bindSort(text, { arity, isFree, isVariable, instantiate });
    return head;
  }

  /** A query may take any name for itself but those of the Core theory, which every logic has. */
  bind(name: Name, op: Op, offset = this.reader.lexer.offset): Op {
    const { names, terms, lingering } = this.scope;
    const declared = names.get(name, Meaning.Declared);
    const isAlias = terms.symbols[declared].written?.indices !== undefined;
    const rivals = declared === 0 || isAlias ? [] : this.scope.meanings(declared);
    const { kind, params } = terms.symbols[op];
    const hidesTester =
      isAlias && kind !== "query" && params!.length === 1 && terms.sorts.info(params![0]).datatype;
    terms.budget.charge(8 * rivals.length * params!.length);
    const clashes = (rival: Op): boolean => clash(terms.symbols[rival], terms.symbols[op]);
    const text = names.text(name);
    if (isCore(names.get(name, Meaning.BuiltIn)) || hidesTester || rivals.some(clashes)) {
      this.reader.lexer.refuseAt(offset, `${text} is already declared`);
    }
    if (text === "root-obj") this.reader.lexer.refuseAt(offset, "to z3, root-obj is a reserved word");
    const returns = lingering.names.has(text);
    if (returns)
      this.reader.lexer.locating(() => lingering.checkDeclaration(text, terms.symbols[op]), offset);
    if (returns || Z3_ON_ARRAYS.test(text)) this.scope.doubts?.chooseBy(params!);
    if (params!.includes(REAL) && this.isBuiltIn(name)) this.scope.enter({ hidesBuiltInWithReal: true });
    this.scope.bindSymbol(name, rivals.length > 0 ? overload(this.scope, declared, op) : op);
    return op;
  }

  private isBuiltIn(name: Name): boolean {
    const { names, terms } = this.scope;
    const { kind } = terms.symbols[names.get(name, Meaning.BuiltIn)];
    return kind === "theory" || theorySymbol(this.scope, names.text(name)) !== Op.None;
  }

  private function(name: Name, kind: SymbolKind, params: Sort[], result: Sort, offset: number): Op {
    const { scope } = this;
    const text = scope.names.text(name);
    const general = this.generalized([...params, result]);
    const op = general
      ? polymorphic(scope, text, { result: general.pop(), params: general, written: { qualified: true } })
      : scope.terms.declare({ name: text, kind, params, result });
    return this.bind(name, op, offset);
  }

  private defineRecursively(op: Op, body: Term): void {
    const { terms } = this.scope;
    const symbol = terms.symbols[op];
    if (symbol.kind === "macro") return; // polymorphic
    keepDefinition(terms, op, body);
    this.scope.onRestore(() => (symbol.definition = undefined));
  }

  /** The signature with a parameter for each sort of `declare-sort-parameter`, or undefined if it has none. */
  private generalized(signature: Sort[]): Sort[] | undefined {
    const { terms, sorts: named } = this.scope;
    if (!this.hasSortVariables) return undefined;
    const parameters = new Map<Sort, Sort>();
    const generalize = (sort: Sort): Sort => {
      const { name, head, args } = terms.sorts.info(sort);
      const definition = named.get(terms.budget.key(name));
      if (!definition?.isVariable || definition.instantiate([]) !== sort)
        return terms.sorts.apply(head, ...args.map(generalize));
      if (!parameters.has(sort)) parameters.set(sort, terms.sorts.parameter(name, parameters.size));
      return parameters.get(sort)!;
    };
    const general = signature.map(generalize);
    if (parameters.size > MAX_SORT_PARAMETERS) refuse(`more than ${MAX_SORT_PARAMETERS} sort parameters`);
    return parameters.size > 0 ? general : undefined;
  }

  private define(name: Name, params: Sort[], body: Term, offset: number): void {
    const { terms, names, binders } = this.scope;
    const isOwnVariable = (arg: Term, i: number): boolean =>
      arg === terms.variable(params.length - 1 - i, params[i]);
    const expand = (args: Term[]): Term => {
      if (args.length !== params.length || args.some((arg, i) => terms.sort(arg) !== params[i])) return 0;
      // Definitions that pass their parameters on would otherwise cost time in the square of their number.
      return args.every(isOwnVariable) ? body : binders.instantiate(body, args);
    };
    this.bind(name, this.scope.macro(names.text(name), expand, { params, result: terms.sort(body) }), offset);
  }

  private nextParameters(): Sort[] {
    this.reader.lexer.open();
    this.reader.lexer.next();
    return this.reader.bindVariables();
  }

  private newSortName(name: Name, isFree: boolean): string {
    const text = this.scope.names.text(name);
    this.scope.lingering.checkSort(text, !isFree);
    if (this.scope.sorts.has(text)) refuse(`sort ${text} is already declared`);
    if (isStandardSort(text, this.scope.modes.logic))
      refuse(`sort ${text} is already declared: solvers have it built in`);
    return text;
  }
}
