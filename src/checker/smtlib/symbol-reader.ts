import { ratio } from "../kernel/rational.js";
import { refuse } from "../kernel/refusal.js";
import { LIST, REAL, SCOPE, type Sort } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import type { Term } from "../kernel/terms.js";
import { type Lexer, Token } from "../syntax/lexer.js";
import { Meaning, type Name, Word } from "../syntax/names.js";
import { checkNotLingering, mayTake } from "./ambiguities.js";
import { testerNamed, updaterNamed } from "./datatypes.js";
import { elaborate } from "./elaborate.js";
import { asArray, mapped, theorySymbol } from "./extensions.js";
import { opaqueSymbol } from "./opaque.js";
import { Dialect, type Scope } from "./scope.js";
import type { SortReader } from "./sort-reader.js";

/** Reads the function symbols and numerals in a term. This is where each dialect's view of the names is decided. */
export class SymbolReader {
  constructor(
    private readonly scope: Scope,
    private readonly lexer: Lexer,
    private readonly dialect: Dialect,
    private readonly sorts: SortReader,
    /** The names that `:named` has given in this command. */
    private readonly given: ReadonlyMap<Name, unknown>,
  ) {}

  /** The symbol that the current token names. */
  named(): Op {
    const { lexer, scope } = this;
    const written = lexer.symbol();
    const escaped = this.dialect === Dialect.Proof ? lexer.escapedName() : 0;
    if (escaped === 0 && scope.names.isValue(written)) {
      refuse(`${scope.names.text(written)} names a value here, not a function symbol`);
    }
    const declared = escaped === 0 ? scope.names.get(written, Meaning.Declared) : 0;
    if (declared !== 0) return declared;
    if (scope.lingering.names.size > 0 && this.dialect === Dialect.Query)
      checkNotLingering(scope.names.text(written), scope.lingering.names);
    const op: Op = scope.names.get(escaped || written, Meaning.BuiltIn);
    const { kind, name } = scope.terms.symbols[op];
    if (op === Op.None || (this.dialect === Dialect.Query && kind !== "theory"))
      return this.unlisted(escaped || written, []);
    const isPublic = kind === "theory" || kind === "rule" || kind === "step" || kind === "family";
    return isPublic || this.dialect === Dialect.Rules ? op : refuse(`only a rule file can write ${name}`);
  }

  /** Reads the rest of `(_ NAME INDEX ...)` or `(as NAME SORT)`, from the `_` or `as`. */
  compound(): Op {
    if (this.lexer.is(Word.Underscore)) return this.indexed();
    if (!this.lexer.is(Word.As)) this.lexer.unexpected('"_" or "as"');
    if (this.lexer.next() !== Token.Open) return this.qualified(this.named());
    this.lexer.next();
    return this.lexer.is(Word.Underscore) ? this.qualified(this.indexed()) : this.lexer.unexpected('"_"');
  }

  /** Reads the `SORT)` of an `as`. Without `op`, the macro gives back its one argument if that has the sort. */
  qualified(op = Op.None): Op {
    const { lexer, scope } = this;
    const { terms } = scope;
    const sort = this.sorts.next();
    lexer.close();
    const expand = (args: Term[]): Term => {
      const isList = sort === SCOPE || terms.sorts.info(sort).head === LIST;
      if (op === Op.Nil) return isList && args.length === 0 ? terms.nil(sort) : 0;
      const term = op === Op.None ? args[0] : elaborate(terms, op, args, sort);
      return terms.sort(term) === sort
        ? term
        : refuse("this term has another sort than its `as` gives", { got: term });
    };
    return scope.instance(`as ${op} ${sort}`, () => scope.macro(terms.symbols[op].name || "as", expand));
  }

  /** The current token, a numeral or a decimal, perhaps with a minus sign. */
  numeral(): Term {
    const { lexer, scope } = this;
    const { terms } = scope;
    const small = lexer.smallNumeral();
    const term = small >= 0 ? terms.leaf(Op.Numeral, scope.numeralSort, small, 1) : this.longNumeral();
    if (scope.modes.hasRealNumerals && (small >= 0 || !lexer.text().includes(".")))
      scope.doubts?.numerals.add(term);
    return term;
  }

  private longNumeral(): Term {
    const { terms, numeralSort } = this.scope;
    const [whole, fraction = ""] = this.lexer.text().split(".");
    if (whole.length + fraction.length > terms.budget.limits.digits) terms.budget.exceeded("digits");
    const value = ratio(BigInt(whole + fraction), 10n ** BigInt(fraction.length));
    return terms.numeral(value, fraction ? REAL : numeralSort);
  }

  /** z3 takes `(_ NAME ...)` for the query's own NAME wherever that may fit, and drops the indices. */
  private indexed(): Op {
    const { names, terms, lingering } = this.scope;
    const name = this.lexer.nextSymbol();
    const text = names.text(name);
    const op = this.withIndices(name, text);
    if (this.dialect !== Dialect.Query || /^bv\d+$/.test(text)) return op;
    const refuseOwn = (): never => refuse(`z3 takes (_ ${text} ...) for the query's own ${text}`);
    if (names.isValue(name) || this.given.has(name) || lingering.names.has(text)) refuseOwn();
    if (!names.isTaken(name)) return op;
    const own = this.scope.meanings(names.get(name, Meaning.Declared));
    return this.scope.macro(text, (args, sort) =>
      own.some((meaning) => mayTake(terms, meaning, args)) ? refuseOwn() : elaborate(terms, op, args, sort),
    );
  }

  private withIndices(name: Name, text: string): Op {
    const { lexer, scope } = this;
    if (text === "map" || text === "as-array" || text === "transitive-closure") return this.lifted(text);
    if (text === "is" || text === "update-field" || text === "update") {
      const member = scope.names.text(lexer.nextSymbol());
      lexer.close();
      return text === "is" ? testerNamed(scope, member) : updaterNamed(scope, member);
    }
    const indices = lexer.list(() => {
      if (lexer.token !== Token.Numeral && lexer.token !== Token.Bits) lexer.unexpected("an index");
      if (lexer.text().length > scope.terms.budget.limits.digits) scope.terms.budget.exceeded("digits");
      if (this.dialect === Dialect.Query && text.startsWith("rotate_") && Number(lexer.text()) >= 2 ** 31)
        refuse("z3 does not keep all the bits of so large a rotation");
      return lexer.text();
    });
    return indices.length > 0 ? this.unlisted(name, indices) : lexer.unexpected("an index");
  }

  /** Reads the rest of a symbol of z3's whose index is a function: `NAME` or `(NAME (SORT ...) SORT)`. */
  private lifted(name: string): Op {
    const { lexer, scope, sorts } = this;
    const hasSignature = lexer.next() === Token.Open;
    if (hasSignature) lexer.next();
    let op = this.named();
    let params: readonly Sort[] | undefined = scope.terms.symbols[op].params;
    if (hasSignature) {
      params = sorts.nextList();
      const qualified = this.qualified(op);
      // z3 ignores the result sort of a comparison, and Boogie writes Int there.
      if (![Op.Le, Op.Lt, Op.Ge, Op.Gt].includes(op)) op = qualified;
    }
    lexer.close();
    return scope.macro(name, (args) => {
      if (name === "map") return mapped(scope, op, args, params);
      const array = asArray(scope, op, params);
      if (name === "as-array") return args.length === 0 ? array : 0;
      return elaborate(scope.terms, opaqueSymbol(scope, name), [array, ...args]);
    });
  }

  private unlisted(written: Name, indices: string[]): Op {
    const name = this.scope.names.text(written);
    const op = this.dialect !== Dialect.Rules && theorySymbol(this.scope, name, indices);
    return op || refuse(`unknown name ${name}`, { unknown: { name, among: "terms" } });
  }
}
