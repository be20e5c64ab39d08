import type { Role } from "../theories/datatypes.js";
import {
  ARRAY,
  BOOL,
  FUNCTION,
  INT,
  LIST,
  PROOF,
  REAL,
  SCOPE,
  type Sort,
  type Sorts,
  STEP,
  SYMBOL,
} from "./sorts.js";
import type { Term } from "./terms.js";
import { FAMILIES } from "../theories/families.js";

/** An index into `Terms.symbols`. The families follow the symbols that are named here, and then all that is declared. */
// prettier-ignore
export const enum Op {
  None,
  // Leaves that carry numbers instead of arguments.
  Variable, Numeral, PatternVariable, SkolemSymbol, Closure,
  Lambda, Nil,
  // SMT-LIB's Core, Ints, Reals and ArraysEx.
  True, False, Not, And, Or, Implies, Xor, Eq, Distinct, Ite, Forall, Exists,
  Add, Sub, Neg, Mul, Divide, Div, Mod, Abs, Le, Lt, Ge, Gt, ToReal, ToInt, IsInt,
  Select, Store,
  // The special forms of rule files, and the three rule symbols that the kernel knows.
  Cons, Apply, Build, Fold, Known, Sk, Skol,
}

// Only these depend on the order of `Op`.
export const isLeaf = (op: Op): boolean => op <= Op.Closure;
/** The symbols of the Core theory, from `true` to `ite`. */
export const isCore = (op: Op): boolean => op >= Op.True && op <= Op.Ite;
/** The functions and relations of Ints and Reals. */
export const isArithmetic = (op: Op): boolean => op >= Op.Add && op <= Op.IsInt;
export const FIRST_FAMILY = Op.Skol + 1;

export type SymbolKind =
  | "theory"
  | "query" // declared by the query
  | "opaque" // has a meaning in SMT-LIB that the kernel does not know: a member of a family, a float operator
  | "family" // stands for its members, and is never the head of a node
  | "skolem"
  | "macro" // expands at once, and is never the head of a node
  | "annotation" // only in the terms that a solver reads
  | "special"
  | "rule"
  | "helper"
  | "step";

export interface SymbolInfo {
  /** Bytes, one to a character. */
  readonly name: string;
  readonly kind: SymbolKind;
  /** Absent where no one list of sorts describes the arguments. */
  readonly params?: readonly Sort[];
  readonly result: Sort;
  /** Of a member. */
  readonly family?: Op;
  /** How more than two arguments are read. */
  nary?: "left" | "right" | "chain";
  /** A macro's meaning, or 0 if the arguments do not fit. `sort` is the one given with `as`. */
  readonly expand?: (args: Term[], sort?: Sort) => Term;
  /** Of a constructor, selector or tester. */
  readonly role?: Role;
  /** Of a recursive function, while it is in scope: `(forall (x ...) (= (f x ...) BODY))`. */
  definition?: Term;
  /** How an opaque symbol is written: `(_ name ...indices)`, `(as name result)`, or bare like `"text"`. */
  readonly written?: {
    readonly indices?: readonly string[];
    readonly qualified?: boolean;
    readonly literal?: boolean;
    readonly builtIn?: boolean;
  };
}

/** The most sort parameters that one symbol, rule or sort may have. */
export const MAX_SORT_PARAMETERS = 16;

export const familyOp = (name: string): Op =>
  FIRST_FAMILY + FAMILIES.findIndex((family) => family.name === name);

/** The signatures of the symbols in `Op` and of the families, indexed by it. */
export function builtInSymbols(sorts: Sorts): SymbolInfo[] {
  const [S, T] = [sorts.parameter("S", 0), sorts.parameter("T", 1)];
  const [A, B] = [sorts.parameter("A", 0, "anything"), sorts.parameter("B", 1, "anything")];
  const N = sorts.parameter("N", 0, "numbers");
  const [array, predicate] = [sorts.apply(ARRAY, S, T), sorts.apply(FUNCTION, S, BOOL)];
  const symbols: SymbolInfo[] = [];
  const define =
    (kind: SymbolKind) =>
    (op: Op, name: string, params: Sort[] | undefined, result: Sort, nary?: SymbolInfo["nary"]): void => {
      symbols[op] = { name, kind, params, result, nary };
    };
  const [theory, special] = [define("theory"), define("special")];

  for (let op: Op = Op.None; isLeaf(op); op++) special(op, "", undefined, 0);
  special(Op.Lambda, "lambda", undefined, 0);
  special(Op.Nil, "nil", [], SCOPE);

  theory(Op.True, "true", [], BOOL);
  theory(Op.False, "false", [], BOOL);
  theory(Op.Not, "not", [BOOL], BOOL);
  theory(Op.And, "and", [BOOL, BOOL], BOOL, "right");
  theory(Op.Or, "or", [BOOL, BOOL], BOOL, "right");
  theory(Op.Implies, "=>", [BOOL, BOOL], BOOL, "right");
  theory(Op.Xor, "xor", [BOOL, BOOL], BOOL, "left");
  theory(Op.Eq, "=", [S, S], BOOL, "chain");
  theory(Op.Distinct, "distinct", [sorts.apply(LIST, S)], BOOL);
  theory(Op.Ite, "ite", [BOOL, S, S], S);
  theory(Op.Forall, "forall", [predicate], BOOL);
  theory(Op.Exists, "exists", [predicate], BOOL);

  theory(Op.Add, "+", [N, N], N, "left");
  theory(Op.Sub, "-", [N, N], N, "left");
  theory(Op.Neg, "-", [N], N);
  theory(Op.Mul, "*", [N, N], N, "left");
  theory(Op.Divide, "/", [REAL, REAL], REAL, "left");
  theory(Op.Div, "div", [INT, INT], INT, "left");
  theory(Op.Mod, "mod", [INT, INT], INT);
  theory(Op.Abs, "abs", [N], N);
  theory(Op.Le, "<=", [N, N], BOOL, "chain");
  theory(Op.Lt, "<", [N, N], BOOL, "chain");
  theory(Op.Ge, ">=", [N, N], BOOL, "chain");
  theory(Op.Gt, ">", [N, N], BOOL, "chain");
  theory(Op.ToReal, "to_real", [INT], REAL);
  theory(Op.ToInt, "to_int", [REAL], INT);
  theory(Op.IsInt, "is_int", [REAL], BOOL);

  theory(Op.Select, "select", [array, S], T);
  theory(Op.Store, "store", [array, S, T], array);

  special(Op.Cons, "cons", [S, sorts.apply(LIST, S)], sorts.apply(LIST, S));
  special(Op.Apply, "apply", [sorts.apply(FUNCTION, A, B), A], B);
  special(Op.Build, "build", [sorts.apply(SYMBOL, S), SCOPE], S);
  special(Op.Fold, "fold", [S], S);
  special(Op.Known, "known", [BOOL], PROOF);
  define("helper")(Op.Sk, "sk", [SCOPE, STEP, BOOL], BOOL);
  define("step")(Op.Skol, "skol", [sorts.apply(SYMBOL, S), STEP], STEP);

  const letters: Record<string, Sort> = { o: BOOL, i: INT, S, T, A: array, F: sorts.apply(FUNCTION, S, T) };
  letters.R = sorts.apply(FUNCTION, S, predicate);
  [..."WVUDE"].forEach(
    (name, i) => (letters[name] = sorts.parameter(name, 2 + i, i < 3 ? "words" : "datatypes")),
  );
  FAMILIES.forEach(({ name, signature, nary }, i) => {
    const signed = [...signature].map((letter) => letters[letter]);
    define("family")(FIRST_FAMILY + i, name, signed.slice(0, -1), signed.at(-1)!, nary);
  });
  return symbols;
}
