// Classes of built-in symbols, so that no other code depends on the order of `Op`.
import { FIRST_FAMILY, isArithmetic, isCore, Op } from "../checker/kernel/symbols.js";

export { isArithmetic, isCore };

/** Whether the symbol has no name in `Op`: it is the query's, a Skolem symbol, an annotation, or a family's member. */
export const isDeclared = (op: Op): boolean => op >= FIRST_FAMILY;

/** `not`, `and`, `or`, `=>` and `xor`. */
export const isConnective = (op: Op): boolean =>
  op === Op.Not || op === Op.And || op === Op.Or || op === Op.Implies || op === Op.Xor;

export const isQuantifier = (op: Op): boolean => op === Op.Forall || op === Op.Exists;

export const isInequality = (op: Op): boolean => op === Op.Le || op === Op.Lt || op === Op.Ge || op === Op.Gt;

/** `+`, both kinds of `-`, and `*`. */
export const isRingOperation = (op: Op): boolean =>
  op === Op.Add || op === Op.Sub || op === Op.Neg || op === Op.Mul;

/** `/`, `div` and `mod`, which have no fixed value at zero. */
export const isDivision = (op: Op): boolean => op === Op.Divide || op === Op.Div || op === Op.Mod;
