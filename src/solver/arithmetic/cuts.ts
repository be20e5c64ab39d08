import type { Bound, Combination } from "./bound.js";
import { excess } from "./prover.js";
import { div, modulo, mul, mulIntegers, neg, negInteger, sub, type Integer } from "./rational.js";
import { SumBuilder, type Sum } from "./sums.js";
import type { Row } from "./tableau.js";

/**
 * A Gomory mixed-integer cut, in the form of the rule `lin_cut`. The total excess of `far` is that of `near`
 * plus `modulus * split - remainder`. Whether the integer `split` is positive or not, `sum <= 0` follows.
 */
export interface Cut {
  readonly modulus: Integer;
  readonly remainder: Integer;
  readonly split: Sum;
  readonly near: Combination;
  readonly far: Combination;
  /** The excess of `near` plus `(modulus - remainder) * split`. */
  readonly sum: Sum;
}

/**
 * A cut that the current values violate, from the row of a fractional integer. There is none unless the row's
 * variables are integers, and those that make it fractional sit on a bound.
 */
export function gomoryCut({ basic, scale, variables, coefficients }: Row): Cut | null {
  if (!variables.every((variable) => variable.isInteger && variable.hasIntegerValue)) return null;
  const remainder = modulo(mul(basic.value, scale) as Integer, scale);
  const complement = sub(scale, remainder) as Integer;
  const near = { bounds: [] as Bound[], weights: [] as Integer[] };
  const far = { bounds: [] as Bound[], weights: [] as Integer[] };
  for (let i = 0; i < variables.length; i++) {
    if (modulo(coefficients[i], scale) === 0) continue;
    const bound = variables[i].tightBound;
    if (bound === null) return null;
    // Moving off the bound raises `scale * basic` by `up`, or lowers it by `down`, modulo `scale`.
    const up = modulo(bound.isUpper ? negInteger(coefficients[i]) : coefficients[i], scale);
    const down = sub(scale, up) as Integer;
    const isNear = mulIntegers(remainder, up) <= mulIntegers(complement, down);
    (isNear ? near : far).bounds.push(bound);
    (isNear ? near : far).weights.push(isNear ? up : down);
  }
  const nearExcess = excess(near);
  const split = new SumBuilder()
    .addSum(excess(far), div(1, scale))
    .addSum(nearExcess, neg(div(1, scale)))
    .addConstant(div(remainder, scale))
    .build();
  const sum = new SumBuilder().addSum(nearExcess, 1).addSum(split, complement).build();
  return { modulus: scale, remainder, split, near, far, sum };
}
