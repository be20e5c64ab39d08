// z3's cardinality and pseudo-Boolean constraints. Each is a function with a definition, as if by `define-fun-rec`.
import { integer } from "../kernel/rational.js";
import { BOOL, INT } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";
import { keepDefinition } from "../theories/definitions.js";
import type { Expansion, Scope } from "./scope.js";

// prettier-ignore
export const CARDINALITY = new Map([
  ["at-most", Op.Le], ["at-least", Op.Ge], ["pble", Op.Le], ["pbge", Op.Ge], ["pbeq", Op.Eq],
]);

/** The bound, and then any weights. */
export const numbersOf = (indices: readonly string[]): bigint[] =>
  indices.map((index) => BigInt(index.replace("#", "0")));

export function cardinality(scope: Scope, name: string, indices: string[]): Expansion {
  const { terms } = scope;
  const written = { indices, builtIn: true };
  const declare = (args: Term[]): Op => {
    const op = terms.declare({ name, kind: "opaque", params: args.map(() => BOOL), result: BOOL, written });
    const variables = args.map((_, i) => terms.variable(args.length - 1 - i, BOOL));
    // A proof's terms are collected, and so cannot be a definition. z3 takes some larger numbers for negative ones.
    const isInQuery = scope.doubts !== undefined;
    if (isInQuery && numbersOf(indices).every((number) => number < 2 ** 31))
      keepDefinition(terms, op, asComparison(terms, op, variables));
    return op;
  };
  return (args) => {
    if (indices.length !== (name.startsWith("pb") ? 1 + args.length : 1)) return 0;
    const op = scope.instance(`count ${name} ${indices} ${args.length}`, () => declare(args));
    return terms.tryMake(op, args);
  };
}

/** Compares `(+ (* w1 (ite p1 1 0)) (+ ... 0))` with the bound. Without weights there are no products. */
export function asComparison(terms: Terms, op: Op, formulas: readonly Term[]): Term {
  const { name, written } = terms.symbols[op];
  const numbers = [1n, 0n, ...numbersOf(written!.indices!)];
  const [one, zero, bound, ...weights] = numbers.map((number) => terms.numeral(integer(number), INT));
  const sum = formulas.reduceRight((rest, formula, i) => {
    const bit = terms.make(Op.Ite, formula, one, zero);
    return terms.make(Op.Add, weights.length > 0 ? terms.make(Op.Mul, weights[i], bit) : bit, rest);
  }, zero);
  return terms.make(CARDINALITY.get(name)!, sum, bound);
}
