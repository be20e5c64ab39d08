// The built-in sorts and symbols: their names, their signatures, and which kinds of file can write them.
import { parameter, Range } from "../kernel/match";
import { ARRAY, BOOL, FUNCTION, INT, LIST, PROOF, REAL, SCOPE, sortOf, STEP, SYMBOL } from "../kernel/sorts";
import { ADD, DIVIDE, FALSE, KNOWN, MULTIPLY, nary, signed, SUBTRACT, TO_REAL, TRUE } from "../kernel/terms";
import { Head, Nary, newHead, Op } from "../store/heads";
import { Node, NONE } from "../store/nodes";
import { Kind, spelled, wordEnd } from "./names";
import { Dialect } from "./scope";

const ALL = Dialect.Query | Dialect.Proof | Dialect.Rules;
/** SMT-LIB's spellings of what rules know by a family's name. */
const SPELLING = Dialect.Query | Dialect.Proof;
const FAMILY = Dialect.Proof | Dialect.Rules;

/** Gives `head` each of the names. */
function define(readers: Dialect, names: string, head: Head, kind: Kind = Kind.Symbol): Head {
  for (let start = 0; start < names.length; start = wordEnd(names, start) + 1) {
    const name = spelled(kind, names, start);
    name.builtIn = head;
    name.readers = i8(readers);
  }
  return head;
}

/** For each name such as `add`, a symbol that is both `bv.add` and `bvadd`. */
function operators(names: string, reading: Nary, a: Node, b: Node, c: Node = NONE): void {
  for (let start = 0; start < names.length; start = wordEnd(names, start) + 1) {
    const family = spelled(Kind.Symbol, "bv.", 0, spelled(Kind.Other, names, start));
    const spelling = spelled(Kind.Symbol, "bv", 0, spelled(Kind.Other, names, start));
    family.builtIn = spelling.builtIn = nary(reading, signed(Op.Other, a, b, c));
    family.readers = i8(FAMILY);
    spelling.readers = i8(SPELLING);
  }
}

/** SMT-LIB's `names` abbreviate an application of a family, and work out the sort of its result. */
function abbreviate(names: string, op: Op, family: string, head: Head): Head {
  const abbreviation = newHead(op);
  abbreviation.partner = define(FAMILY, family, head);
  return define(SPELLING, names, abbreviation, op >= Op.Extract ? Kind.Indexed : Kind.Symbol);
}

// Sorts. A query cannot declare or use the names that stand for nothing here, and no parameter has any of these names.
define(ALL, "Bool", BOOL.head, Kind.Sort);
define(ALL, "Int", INT.head, Kind.Sort);
define(ALL, "Real", REAL.head, Kind.Sort);
define(ALL, "Array", ARRAY, Kind.Sort);
define(Dialect.Rules, "->", FUNCTION, Kind.Sort);
define(Dialect.Rules, "List", LIST, Kind.Sort);
define(Dialect.Rules, "Symbol", SYMBOL, Kind.Sort);
define(Dialect.Rules, "Proof", PROOF.head, Kind.Sort);
define(Dialect.Rules, "Step", STEP.head, Kind.Sort);
define(Dialect.Rules, "Scope", SCOPE.head, Kind.Sort);
export const UNUSABLE = newHead(Op.None);
define(Dialect.Query, "BitVec String RegLan RegEx Seq RoundingMode FloatingPoint", UNUSABLE, Kind.Sort);
define(Dialect.Query, "Float16 Float32 Float64 Float128 bool Unicode StringSequence", UNUSABLE, Kind.Sort);

// The signatures keep these alive.
const N = parameter(0, Range.Numbers);
const S = parameter(0);
const T = parameter(1);
const S_ARRAY = sortOf(ARRAY, S, T);
const S_LIST = sortOf(LIST, S);
const S_FUNCTION = sortOf(FUNCTION, S, T);
const PREDICATE = sortOf(FUNCTION, S, BOOL);
const RELATION = sortOf(FUNCTION, S, PREDICATE);
const W = parameter(0, Range.BitVectors);
const V = parameter(1, Range.BitVectors);
const U = parameter(2, Range.BitVectors);
const D = parameter(1, Range.Datatypes);
const E = parameter(2, Range.Datatypes);
const A = parameter(0, Range.Anything);
const B = parameter(1, Range.Anything);

// Core
define(ALL, "true", TRUE.head);
define(ALL, "false", FALSE.head);
define(ALL, "not", signed(Op.Not, BOOL, BOOL));
export const AND = define(ALL, "and", nary(Nary.Right, signed(Op.And, BOOL, BOOL, BOOL)));
define(ALL, "or", nary(Nary.Right, signed(Op.Or, BOOL, BOOL, BOOL)));
export const IMPLIES = define(ALL, "=>", nary(Nary.Right, signed(Op.Implies, BOOL, BOOL, BOOL)));
define(ALL, "xor", nary(Nary.Left, signed(Op.Xor, BOOL, BOOL, BOOL)));
export const EQUALS = define(ALL, "=", nary(Nary.Chain, signed(Op.Eq, S, S, BOOL)));
define(ALL, "distinct", signed(Op.Distinct, S_LIST, BOOL));
define(ALL, "ite", signed(Op.Ite, BOOL, S, S, S));
export const UNIVERSAL = signed(Op.Forall, PREDICATE, BOOL);
export const EXISTENTIAL = signed(Op.Other, PREDICATE, BOOL);

// Arithmetic
define(ALL, "+", ADD);
define(ALL, "-", SUBTRACT);
export const NEGATE = signed(Op.Neg, N, N);
define(ALL, "*", MULTIPLY);
define(ALL, "/", DIVIDE);
define(ALL, "div", nary(Nary.Left, signed(Op.Div, INT, INT, INT)));
export const MOD = define(ALL, "mod", signed(Op.Mod, INT, INT, INT));
define(ALL, "abs", signed(Op.Abs, N, N));
define(ALL, "<=", nary(Nary.Chain, signed(Op.Le, N, N, BOOL)));
define(ALL, "<", nary(Nary.Chain, signed(Op.Lt, N, N, BOOL)));
define(ALL, ">=", nary(Nary.Chain, signed(Op.Ge, N, N, BOOL)));
define(ALL, ">", nary(Nary.Chain, signed(Op.Gt, N, N, BOOL)));
define(ALL, "to_real", TO_REAL);
define(ALL, "to_int", signed(Op.ToInt, REAL, INT));
define(ALL, "is_int", signed(Op.IsInt, REAL, BOOL));
define(SPELLING, "divisible", newHead(Op.Divisible), Kind.Indexed);

// Arrays
define(ALL, "select", signed(Op.Select, S_ARRAY, S, T));
define(ALL, "store", signed(Op.Other, S_ARRAY, S, T, S_ARRAY));
define(SPELLING, "const", define(FAMILY, "array.const", signed(Op.ConstArray, T, S_ARRAY)));
export const LAMBDA_ARRAY = define(FAMILY, "array.lambda", signed(Op.LambdaArray, S_FUNCTION, S_ARRAY));
define(FAMILY, "array.tabulates", signed(Op.Tabulates, S_ARRAY, S_FUNCTION, BOOL));

// Bit-vectors
operators("not neg", Nary.None, W, W);
operators("and or xor add mul sub", Nary.Left, W, W, W);
operators("nand nor xnor udiv urem sdiv srem smod shl lshr ashr", Nary.None, W, W, W);
operators("nego", Nary.None, W, BOOL);
operators("ult ule ugt uge slt sle sgt sge uaddo saddo umulo smulo usubo ssubo sdivo", Nary.None, W, W, BOOL);
export const BV_OF = abbreviate("int_to_bv int2bv", Op.IntToBv, "bv.of", signed(Op.BvOf, INT, W)).partner;
abbreviate("bvcomp", Op.Comp, "bv.comp", signed(Op.Other, W, W, V));
nary(Nary.Left, abbreviate("concat", Op.Concat, "bv.concat", signed(Op.Other, W, V, U)));
abbreviate("extract", Op.Extract, "bv.extract", signed(Op.Other, INT, W, V));
abbreviate("repeat", Op.Repeat, "bv.repeat", signed(Op.Other, W, V));
abbreviate("zero_extend", Op.Extend, "bv.zero_extend", signed(Op.Other, W, V));
abbreviate("sign_extend", Op.Extend, "bv.sign_extend", signed(Op.Other, W, V));
abbreviate("rotate_left", Op.Rotate, "bv.rotate_left", signed(Op.Other, INT, W, W));
abbreviate("rotate_right", Op.Rotate, "bv.rotate_right", signed(Op.Other, INT, W, W));
define(SPELLING, "ubv_to_int bv2nat", define(FAMILY, "bv.nat", signed(Op.BvNat, W, INT)));
define(SPELLING, "sbv_to_int", define(FAMILY, "bv.int", signed(Op.BvInt, W, INT)));
define(FAMILY, "bv.carry", signed(Op.Other, W, W, INT, BOOL));
define(FAMILY, "bv.below", signed(Op.Other, W, W, INT, BOOL));
define(FAMILY, "bv.agree", signed(Op.Other, W, W, INT, BOOL));
define(FAMILY, "bv.bit", signed(Op.BvBit, W, INT, BOOL));
define(FAMILY, "bv.width", signed(Op.BvWidth, W, INT));
define(FAMILY, "bv.power", signed(Op.BvPower, INT, INT));

// Datatypes and recursive definitions
define(FAMILY, "dt.tag", signed(Op.DtTag, D, INT));
define(FAMILY, "dt.count", signed(Op.DtCount, D, INT));
define(FAMILY, "dt.tests", signed(Op.DtTests, BOOL, INT, D, BOOL));
define(FAMILY, "dt.field", signed(Op.DtField, D, INT, INT, S, BOOL));
define(FAMILY, "dt.copies", signed(Op.DtCopies, D, D, BOOL));
define(FAMILY, "dt.below", signed(Op.DtBelow, D, E, BOOL));
define(FAMILY, "def.defines", signed(Op.Defines, BOOL, BOOL));

// Orders. The index is kept as a last argument.
define(SPELLING, "partial-order", signed(Op.PartialOrder, S, S, INT, BOOL), Kind.Indexed);
define(SPELLING, "linear-order", signed(Op.LinearOrder, S, S, INT, BOOL), Kind.Indexed);
define(SPELLING, "tree-order", signed(Op.TreeOrder, S, S, INT, BOOL), Kind.Indexed);
define(SPELLING, "piecewise-linear-order", signed(Op.PiecewiseOrder, S, S, INT, BOOL), Kind.Indexed);
define(FAMILY, "order.partial", signed(Op.IsPartial, RELATION, BOOL));
define(FAMILY, "order.linear", signed(Op.IsLinear, RELATION, BOOL));
define(FAMILY, "order.tree", signed(Op.IsTree, RELATION, BOOL));

// The special forms of rule files. A proof can write none of them, so it cannot make a theorem.
define(Dialect.Rules, "known", KNOWN);
export const APPLY = define(Dialect.Rules, "apply", signed(Op.Apply, sortOf(FUNCTION, A, B), A, B));
define(Dialect.Rules, "build", signed(Op.Build, sortOf(SYMBOL, S), SCOPE, S));
define(Dialect.Rules, "fold", signed(Op.Fold, S, S));
export const CONS = define(Dialect.Rules, "cons", signed(Op.Cons, S, S_LIST, S_LIST));
export const NIL = define(Dialect.Rules, "nil", signed(Op.Nil, S_LIST));
export const SK = define(Dialect.Rules, "sk", signed(Op.Call, SCOPE, STEP, BOOL, BOOL));
define(FAMILY, "skol", signed(Op.Skol, sortOf(SYMBOL, S), STEP, STEP));
