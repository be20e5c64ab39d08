import { refuse } from "../kernel/refusal.js";
import { ARRAY, BUILT_IN_SORTS, FUNCTION, LIST, type Range, type Sort, SYMBOL } from "../kernel/sorts.js";
import { MAX_SORT_PARAMETERS } from "../kernel/symbols.js";
import { type Lexer, Token } from "../syntax/lexer.js";
import { Word } from "../syntax/names.js";
import { checkNotLingering, isHiddenByParameter } from "./ambiguities.js";
import { indexedSort, opaqueSort } from "./opaque.js";
import { Dialect, type Scope } from "./scope.js";

export class SortReader {
  constructor(
    private readonly scope: Scope,
    private readonly lexer: Lexer,
    private readonly dialect: Dialect,
  ) {}

  next(): Sort {
    this.lexer.next();
    return this.read();
  }

  /** Reads `(SORT ...)`. */
  nextList(): Sort[] {
    this.lexer.open();
    return this.lexer.list(() => this.read());
  }

  /** Reads the sort that starts at the current token. */
  read(depth = 0): Sort {
    const { lexer, scope } = this;
    const { offset } = lexer;
    if (depth > scope.terms.budget.limits.size) scope.terms.budget.exceeded("size");
    const compound = lexer.token === Token.Open;
    if (compound) lexer.next();
    const indexed = compound && lexer.is(Word.Underscore);
    if (indexed) lexer.next();
    const escaped = this.dialect === Dialect.Proof && lexer.symbol() && lexer.escapedName();
    const name = scope.names.text(escaped || lexer.symbol());
    const items = compound ? lexer.list(() => (indexed ? lexer.count() : this.read(depth + 1))) : [];
    if (indexed && items.length === 0) lexer.unexpected("an index");
    if (items.length > scope.terms.budget.limits.size) scope.terms.budget.exceeded("size");

    const declared = escaped || indexed ? undefined : scope.sorts.get(name);
    const builtIn = declared || indexed ? 0 : BUILT_IN_SORTS.indexOf(name);
    if (!indexed && builtIn !== ARRAY) scope.doubts?.chooseBy(items);
    if (declared?.arity === items.length) return declared.instantiate(items);
    const isQuery = this.dialect === Dialect.Query;
    if (isQuery && !declared && !indexed) checkNotLingering(name, scope.lingering.sorts);
    if (declared || (builtIn > 0 && (builtIn <= ARRAY || this.dialect === Dialect.Rules))) {
      const sort = !declared && this.apply(builtIn, items);
      return sort || lexer.refuseAt(offset, `${name} has another number of arguments`);
    }
    if (isQuery && name === "->") scope.enter({ hasMaps: true });
    const isVisible = this.dialect !== Dialect.Rules || name === "BitVec";
    const opaque = isVisible && (indexed ? indexedSort : opaqueSort)(scope.terms.sorts, name, items);
    return opaque || lexer.refuseAt(offset, `unknown sort ${name}`, { unknown: { name, among: "sorts" } });
  }

  /** Reads the names of `(par (S ...)` or `define-sort`, and makes a parameter for each. */
  nextParameters(): [string[], Sort[]] {
    const { lexer, scope } = this;
    lexer.open();
    const ranges: Range[] = [];
    const names = lexer.list(() => {
      const isRanged = lexer.token === Token.Open && this.dialect === Dialect.Rules;
      const name = scope.names.text(isRanged ? lexer.nextSymbol() : lexer.symbol());
      const hidden = scope.sorts.get(name);
      const hides = hidden ? !hidden.isVariable : isHiddenByParameter(name, scope.modes.logic);
      if (hides && this.dialect === Dialect.Query)
        refuse(`a parameter cannot hide the sort ${name}, which z3 would use instead`);
      ranges.push(isRanged ? this.nextRange() : "values");
      return name;
    });
    if (names.length > MAX_SORT_PARAMETERS) refuse(`more than ${MAX_SORT_PARAMETERS} sort parameters`);
    if (new Set(names).size < names.length) refuse("a sort parameter is listed twice");
    return [names, names.map((name, slot) => scope.terms.sorts.parameter(name, slot, ranges[slot]))];
  }

  /** The rest of `(W BitVec)` or `(D Datatype)`. */
  private nextRange(): Range {
    const range = this.scope.names.text(this.lexer.nextSymbol());
    if (range !== "BitVec" && range !== "Datatype") this.lexer.unexpected('"BitVec" or "Datatype"');
    this.lexer.close();
    return range === "BitVec" ? "bit-vectors" : "datatypes";
  }

  private apply(head: Sort, args: Sort[]): Sort {
    const { sorts } = this.scope.terms;
    if (head !== FUNCTION && !args.every((arg) => sorts.holdsValues(arg))) return 0;
    // z3's arrays with several indices are arrays of arrays.
    if (head === ARRAY && args.length >= 2) {
      this.scope.doubts?.noteArray(args.length - 1, args.at(-1));
      return args.reduceRight((element, index) => sorts.apply(ARRAY, index, element));
    }
    const arity = head === FUNCTION || head === ARRAY ? 2 : head === LIST || head === SYMBOL ? 1 : 0;
    return args.length === arity ? sorts.apply(head, ...args) : 0;
  }
}
