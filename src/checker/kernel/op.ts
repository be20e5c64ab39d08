// Apart from symbols.ts, which imports the theories, so that they can import this without a cycle.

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
