import {
  add,
  divide,
  integer,
  modulo,
  multiply,
  negate,
  quotient,
  type Rational,
} from "../../checker/kernel/rational.js";
import { Op } from "../../checker/kernel/symbols.js";

export const compare = (a: Rational, b: Rational): number => Math.sign(Number(a.num * b.den - b.num * a.den));
export const floor = (a: Rational): bigint => quotient(a.num, a.den);

/** The meaning of each arithmetic operator. A quotient by zero is undefined: each model has its own. */
export const ARITHMETIC = new Map<Op, (a: Rational, b: Rational) => Rational | boolean | undefined>([
  [Op.Add, add],
  [Op.Sub, (a, b) => add(a, negate(b))],
  [Op.Neg, negate],
  [Op.Mul, multiply],
  [Op.Divide, (a, b) => (b.num === 0n ? undefined : divide(a, b))],
  [Op.Div, (a, b) => (b.num === 0n ? undefined : integer(quotient(a.num, b.num)))],
  [Op.Mod, (a, b) => (b.num === 0n ? undefined : integer(modulo(a.num, b.num)))],
  [Op.Abs, (a) => (a.num < 0n ? negate(a) : a)],
  [Op.Le, (a, b) => compare(a, b) <= 0],
  [Op.Lt, (a, b) => compare(a, b) < 0],
  [Op.Ge, (a, b) => compare(a, b) >= 0],
  [Op.Gt, (a, b) => compare(a, b) > 0],
  [Op.ToReal, (a) => a],
  [Op.ToInt, (a) => integer(floor(a))],
  [Op.IsInt, (a) => a.den === 1n],
]);
