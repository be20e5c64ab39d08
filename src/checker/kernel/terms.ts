import { Budget, KEY_WORK, RECORD_BYTES } from "./budget.js";
import { Catalog } from "./catalog.js";
import { Nodes, type Term, type Value } from "./nodes.js";
import { magnitude, negate, type Rational } from "./rational.js";
import { refuse } from "./refusal.js";
import { FUNCTION, PROOF, SCOPE, type Sort, Sorts, type Whole } from "./sorts.js";
import { builtInSymbols, MAX_SORT_PARAMETERS, Op, type SymbolInfo } from "./symbols.js";

export type { Term, Value };

export const TRUE: Term = 1;
export const FALSE: Term = 2;

/** The term store: every way to make a term, each of which keeps it well-sorted. */
export class Terms extends Nodes {
  readonly sorts: Sorts;
  readonly symbols: SymbolInfo[];
  /** While a proof runs: whether a symbol occurs in what the query asserts. */
  isInQuery: (op: Op) => boolean = () => false;
  /** By family and signature. */
  private readonly members: Catalog;
  private readonly bindings = new Int32Array(MAX_SORT_PARAMETERS);
  private readonly scratch = new Int32Array(8);
  private tooLarge?: bigint;

  /** With a `base`, starts as a copy of it. */
  constructor(budget = new Budget(), base?: Terms) {
    super(budget, base);
    this.sorts = new Sorts(budget, base?.sorts);
    this.symbols = (base?.symbols ?? builtInSymbols(this.sorts)).map(inOneShape);
    this.members = new Catalog(base?.members);
    this.make(Op.True);
    this.make(Op.False);
  }

  /** A new symbol, different from all others whatever its name. */
  declare(symbol: SymbolInfo): Op {
    this.budget.claim(RECORD_BYTES + symbol.name.length);
    return this.symbols.push(inOneShape(symbol)) - 1;
  }

  /** Returns a function that frees the terms, symbols and sorts that are made from now on. */
  checkpoint(): () => void {
    const [terms, symbols, sorts] = [this.size, this.symbols.length, this.sorts.size];
    return () => {
      this.truncate(terms);
      this.members.truncate((this.symbols.length = symbols));
      this.sorts.truncate(sorts);
    };
  }

  make(op: Op, ...args: Value[]): Term {
    return this.tryMake(op, args) || this.illSorted(op, args);
  }

  illSorted(op: Op, args: Value[]): never {
    refuse(`${this.symbols[op].name} does not take these arguments`, { stuck: { op, args } });
  }

  /** The application, or 0 if it is ill-sorted. */
  tryMake(op: Op, args: readonly Value[]): Term {
    this.budget.charge(2 * args.length);
    const source = args.length > this.scratch.length ? new Int32Array(args.length) : this.scratch;
    for (let i = 0; i < args.length; i++) source[i] = args[i];
    return this.tryMakeFrom(op, source, 0, args.length);
  }

  tryMakeFrom(op: Op, source: Int32Array, from: number, count: number): Term {
    const sort = this.resultSort(op, source, from, count);
    if (sort !== 0) return this.rebuild(op, sort, source, from, count);
    return this.symbols[op].kind === "family" ? this.memberFrom(op, 0, source, from, count) : 0;
  }

  /**
   * Applies the member of `family` that fits, or gives 0. `sort` is the result's, if the arguments do not fix it.
   * A macro with sort parameters can stand for a family too. No rule knows its members.
   */
  member(family: Op, args: readonly Value[], sort: Sort = 0): Term {
    return this.memberFrom(family, sort, Int32Array.from(args), 0, args.length);
  }

  memberFrom(family: Op, sort: Sort, source: Int32Array, from: number, count: number): Term {
    const { sorts, bindings } = this;
    const { name, kind, params: patterns, result: pattern, role, written } = this.symbols[family];
    const known = kind === "family" ? family : undefined;
    bindings.fill(0);
    if (patterns!.length !== count || (sort !== 0 && !sorts.match(pattern, sort, bindings))) return 0;
    const params: Sort[] = [];
    for (let i = 0; i < count; i++) {
      params.push(this.sort(source[from + i]));
      if (source[from + i] <= 0 || !sorts.match(patterns![i], params[i], bindings)) return 0;
    }
    const result = sorts.instantiate(pattern, bindings);
    if (result === 0) return 0;
    this.budget.charge(3 * KEY_WORK + 8 * count);
    const key = `${family} ${result} ${params.join()}`;
    const member = (): SymbolInfo => ({ name, kind: "opaque", params, result, role, written, family: known });
    const op = this.members.get(key) || this.members.add(key, this.declare(member()));
    return this.intern(op, result, source, from, count);
  }

  /** The family of a term's head, or else the head itself. */
  head(term: Term): Op {
    return this.symbols[this.op(term)].family ?? this.op(term);
  }

  /** Nothing unless the term's head is a member. */
  familyName(term: Term): string | undefined {
    const { family, name } = this.symbols[this.op(term)];
    return family === undefined ? undefined : name;
  }

  /** Makes an application that is already known to have `sort`. */
  rebuild(op: Op, sort: Sort, source: Int32Array, from: number, count: number): Term {
    // Here, and not in the reader, so that (- x) at x = 3 is the node that is written (- 3).
    if (op === Op.Neg && this.op(source[from]) === Op.Numeral) {
      return this.numeral(negate(this.value(source[from])), sort);
    }
    return this.intern(op, sort, source, from, count);
  }

  private resultSort(op: Op, source: Int32Array, from: number, count: number): Sort {
    const { params, result, kind, expand } = this.symbols[op];
    // A rule symbol heads a node only while its rule file is read.
    if (params === undefined) return kind === "rule" ? PROOF : 0;
    if (params.length !== count || expand !== undefined || kind === "family") return 0;
    // Most symbols are given just the sorts that they name.
    let exact = 0;
    while (exact < count && source[from + exact] > 0 && this.sort(source[from + exact]) === params[exact])
      exact++;
    if (exact === count && kind !== "helper") return result;
    const { sorts, bindings } = this;
    if (op === Op.Cons && this.sort(source[from + 1]) === SCOPE) {
      return sorts.holdsValues(this.sort(source[from])) ? SCOPE : 0;
    }
    // Only the symbols of rule files can have more than two sort parameters.
    if (kind === "helper" || kind === "step") bindings.fill(0);
    else bindings[0] = bindings[1] = 0;
    let sameAsResult: Sort = 0;
    for (let i = 0; i < count; i++) {
      const sort = this.sort(source[from + i]);
      if (source[from + i] <= 0 || !sorts.match(params[i], sort, bindings)) return 0;
      if (params[i] === result) sameAsResult = sort;
    }
    return sameAsResult || sorts.instantiate(result, bindings);
  }

  /** A node that carries one or two numbers. */
  leaf(op: Op, sort: Sort, first: number, second = 0): Term {
    this.scratch[0] = first;
    this.scratch[1] = second;
    return this.intern(op, sort, this.scratch, 0, 2);
  }

  variable(index: number, sort: Sort): Term {
    return this.leaf(Op.Variable, sort, index);
  }

  /** The first number of a leaf: a variable's de Bruijn index, for one. */
  index(leaf: Term): number {
    return this.arg(leaf, 0);
  }

  /** Binds variable 0 of `body`, which must have been made with this `sort`. */
  lambda(sort: Sort, body: Value): Term {
    const result = this.sort(body);
    if (body < 0 || !(this.sorts.holdsValues(result) || this.op(body) === Op.Lambda)) {
      refuse("the body of a binder must be a term", { got: body });
    }
    this.scratch[0] = body;
    return this.intern(Op.Lambda, this.sorts.apply(FUNCTION, sort, result), this.scratch, 0, 1);
  }

  /** The sort of the variable that a lambda binds. */
  boundSort(lambda: Term): Sort {
    return this.sorts.info(this.sort(lambda)).args[0];
  }

  /** The items of a list that `cons` built. */
  listed(list: Term): Term[] {
    const items: Term[] = [];
    for (; this.op(list) === Op.Cons; list = this.arg(list, 1)) items.push(this.arg(list, 0));
    return items;
  }

  nil(sort: Sort): Term {
    return this.intern(Op.Nil, sort, this.scratch, 0, 0);
  }

  /** A small numeral is the leaf (num, den). Any other spells "num/den" in hexadecimal, a character to an item. */
  numeral(value: Rational, sort: Sort): Term {
    const { num, den } = value;
    if (isSmall(num) && isSmall(den)) return this.leaf(Op.Numeral, sort, Number(num), Number(den));
    const text = `${this.bounded(value).num.toString(16)}/${den.toString(16)}`;
    const codes = Int32Array.from(text, (character) => character.charCodeAt(0));
    return this.intern(Op.Numeral, sort, codes, 0, codes.length);
  }

  value(numeral: Term): Rational {
    const length = this.length(numeral);
    if (length === 2) return { num: BigInt(this.arg(numeral, 0)), den: BigInt(this.arg(numeral, 1)) };
    this.budget.charge(4 * length);
    let text = "";
    for (let i = 0; i < length; i++) text += String.fromCharCode(this.arg(numeral, i));
    const [num, den] = text.replace("-", "").split("/");
    return { num: (text[0] === "-" ? -1n : 1n) * BigInt(`0x${num}`), den: BigInt(`0x${den}`) };
  }

  /** Holds `value` to the limit on digits. Work on long numbers is charged as steps. */
  bounded(value: Rational): Rational {
    if (isSmall(value.num) && isSmall(value.den)) return value;
    const [num, den] = [magnitude(value.num), value.den];
    this.tooLarge ??= 10n ** BigInt(Math.min(this.budget.limits.digits, 10 ** 7));
    if (num >= this.tooLarge || den >= this.tooLarge) this.budget.exceeded("digits");
    const [top, bottom] = [num.toString(16).length, den.toString(16).length];
    this.budget.spend((top >> 2) + Math.floor((top * bottom) / 64));
    // Keeping a fraction in lowest terms takes time in the square of its length.
    this.budget.charge(KEY_WORK + 16 * top + 32 * bottom + Math.floor((bottom * (top + bottom)) / 6));
    return value;
  }
}

/** Engines read fields fastest from records that all have the same ones. */
function inOneShape(symbol: SymbolInfo): SymbolInfo {
  const { name, kind, params, result, family, nary, expand, role, definition, written } = symbol;
  return {
    name,
    kind,
    params,
    result,
    family,
    nary,
    expand,
    role,
    definition,
    written,
  } satisfies Whole<SymbolInfo>;
}

const LEAST_SMALL = -0x7fffffffn;
const isSmall = (n: bigint): boolean => LEAST_SMALL <= n && n <= 0x7fffffffn;
