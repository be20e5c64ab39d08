// z3's cardinality and pseudo-Boolean constraints. Each is a function with a definition, as if by `define-fun-rec`.
import { integer, ONE, ZERO } from "../kernel/rational.js";
import { BOOL, INT } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";
import { keepDefinition } from "../theories/definitions.js";
import type { Expansion, Scope } from "./scope.js";

// prettier-ignore
export const CARDINALITY = new Map([
  ["at-most", Op.Le], ["at-least", Op.Ge], ["pble", Op.Le], ["pbge", Op.Ge], ["pbeq", Op.Eq],
]);

/** The first index is the bound, and any others are the weights. */
export function cardinality(scope: Scope, name: string, indices: string[]): Expansion {
  const { terms } = scope;
  const numbers = indices.map((index) => BigInt(index.replace("#", "0")));
  const written = { indices, builtIn: true };
  const declare = (args: Term[]): Op => {
    const op = terms.declare({ name, kind: "opaque", params: args.map(() => BOOL), result: BOOL, written });
    // Only a query's terms are never collected. z3 takes some larger numbers for negative ones.
    if (scope.doubts && numbers.every((number) => number < 2 ** 31)) {
      const variables = args.map((_, i) => terms.variable(args.length - 1 - i, BOOL));
      const bound = terms.numeral(integer(numbers[0]), INT);
      keepDefinition(terms, op, terms.make(CARDINALITY.get(name)!, total(terms, variables, numbers), bound));
    }
    return op;
  };
  return (args) => {
    if (indices.length !== (name.startsWith("pb") ? 1 + args.length : 1)) return 0;
    return terms.tryMake(
      scope.instance(`count ${name} ${indices} ${args.length}`, () => declare(args)),
      args,
    );
  };
}

/** `(+ (* w1 (ite p1 1 0)) (+ ... 0))`, without the products if there are no weights. */
function total(terms: Terms, formulas: Term[], [, ...weights]: bigint[]): Term {
  const [one, zero] = [ONE, ZERO].map((value) => terms.numeral(value, INT));
  return formulas.reduceRight((rest: Term, formula, i) => {
    const bit = terms.make(Op.Ite, formula, one, zero);
    const part = i < weights.length ? terms.make(Op.Mul, terms.numeral(integer(weights[i]), INT), bit) : bit;
    return terms.make(Op.Add, part, rest);
  }, zero);
}
