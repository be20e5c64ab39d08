import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { formulaOf, holds } from "../../terms/signs.js";
import { isTruth } from "../preprocess/core-rules.js";
import { claimOf, conjunctsOf } from "../proof/junctions.js";
import type { Fact } from "../proof/node.js";
import { carried } from "../proof/rewrites.js";
import { byBits } from "./bitwise.js";
import type { BitVectorTerms } from "./terms.js";

/**
 * Takes facts apart into their conjuncts, also where single bits stand for formulas. Model checkers write a whole
 * transition relation as one `bvand`, and its equations define the next states.
 */
export function conjunctsInBits(bv: BitVectorTerms, facts: readonly Fact[]): Fact[] {
  const { terms } = bv;
  const conjuncts: Fact[] = [];
  const seen = new Set<Term>();
  for (const pending = conjunctsOf(terms, facts).reverse(); pending.length > 0;) {
    const fact = pending.pop()!;
    if (seen.size === seen.add(fact.formula).size) continue;
    const opened = open(bv, fact.formula);
    const unknowns = opened?.operands.filter((operand) => !bv.isLiteral(operand) && !isTruth(operand)) ?? [];
    if (opened)
      pending.push(
        ...conjunctsOf(terms, [
          carried(fact.proof, byBits(bv, fact.formula, opened.result, unknowns)),
        ]).reverse(),
      );
    else conjuncts.push(fact);
  }
  return conjuncts;
}

/** If a formula gives the value of one bit: the same, said of the bit's operands, and those operands. */
function open(bv: BitVectorTerms, formula: Term): { result: Term; operands: Term[] } | undefined {
  const { terms } = bv;
  const claim = claimOf(terms, formula);
  const sides = terms.op(formulaOf(claim)) === Op.Eq ? terms.args(formulaOf(claim)) : [];
  if (sides.length === 0 || bv.width(sides[0]) !== 1) return undefined;
  const [zero, one] = [bv.literal(0n, 1), bv.literal(1n, 1)];
  const [literal, bit] = bv.isLiteral(sides[0]) ? sides : sides.toReversed();
  if (literal !== zero && literal !== one) return undefined;
  const isSet = (literal === one) === holds(claim);
  const has = (operand: Term, value: boolean): Term => terms.make(Op.Eq, operand, value ? one : zero);
  const [operator, args] = [bv.operator(bit), terms.args(bit)];
  if (operator === "not") return { result: has(args[0], !isSet), operands: args };
  if (operator === (isSet ? "and" : "or"))
    return { result: terms.make(Op.And, ...args.map((arg) => has(arg, isSet))), operands: args };
  const [condition, then, otherwise] = args;
  if (terms.op(bit) !== Op.Ite || then !== one || otherwise !== zero) return undefined;
  return { result: isSet ? condition : terms.make(Op.Not, condition), operands: [condition] };
}
