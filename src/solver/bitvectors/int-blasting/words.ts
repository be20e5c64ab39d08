// What is done to words before they become integers.
import { BOOL, INT } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { isArithmetic, isConnective } from "../../../terms/operators.js";
import type { RewriteRules } from "../../preprocess/simplifier.js";
import { by } from "../../proof/node.js";
import { byBits } from "../bitwise.js";
import { BitVectorSimplifier } from "../simplifier.js";
import type { BitVectorTerms } from "../terms.js";

export type OpaqueKind = "unsigned" | "signed" | "shift" | "bitwise";

// prettier-ignore
const OPAQUE: Readonly<Record<string, OpaqueKind>> = {
  udiv: "unsigned", urem: "unsigned",
  sdiv: "signed", srem: "signed",
  shl: "shift", lshr: "shift",
  and: "bitwise", or: "bitwise", xor: "bitwise",
};

/** Arithmetic takes the value of an *opaque* operation for an unknown, of which lemmas tell more. */
export const opaqueKind = (bv: BitVectorTerms, term: Term): OpaqueKind | undefined =>
  OPAQUE[bv.operator(term)];

/** `1 shl y`. */
export const isPower = (bv: BitVectorTerms, term: Term): boolean =>
  bv.operator(term) === "shl" && bv.value(bv.terms.arg(term, 0)) === 1n;

/** Whether a translation looks into the term. The arguments of any other are translated once they need a value. */
export function isTranslated(bv: BitVectorTerms, term: Term): boolean {
  const { terms } = bv;
  const op = terms.op(term);
  if (bv.operator(term) !== "" || isConnective(op) || op === Op.Distinct) return true;
  if (op !== Op.Eq && op !== Op.Ite && !isArithmetic(op)) return false;
  const operand = terms.arg(term, terms.arity(term) - 1);
  return terms.sort(operand) === INT || terms.sort(operand) === BOOL || bv.width(operand) > 0;
}

/**
 * The rules that prepare for a circuit, but for those that hide the arithmetic: operators with signs stay whole, and an
 * equation keeps its sides.
 */
export function wordRules(bv: BitVectorTerms): RewriteRules {
  const { equation: _, ...rules } = new BitVectorSimplifier(bv).rules;
  const staysWhole = (term: Term): boolean => {
    const [operator, [x, y]] = [bv.operator(term), bv.terms.args(term)];
    if (operator === "ashr") return !bv.isLiteral(x) && bv.isLiteral(y) && bv.value(y)! < bv.width(x);
    return ["slt", "sdiv", "srem"].includes(operator) && !(bv.isLiteral(x) && bv.isLiteral(y));
  };
  return {
    timesPower(term) {
      const [x, y] = bv.operator(term) === "mul" ? bv.terms.args(term) : [];
      if (x === undefined || (!isPower(bv, x) && !isPower(bv, y))) return undefined;
      if (!isPower(bv, y)) return { term: bv.make("mul", y, x), proof: by("bv.commute", term) };
      const shift = bv.make("shl", x, bv.terms.arg(y, 1));
      return { term: shift, proof: by("eq_symm", by("elim_and2", by("bv.scale", shift))) };
    },
    distinctPair(term) {
      const { terms } = bv;
      const pair = terms.op(term) === Op.Distinct ? terms.listed(terms.arg(term, 0)) : [];
      if (pair.length !== 2) return undefined;
      return { term: terms.make(Op.Not, terms.make(Op.Eq, ...pair)), proof: by("bv.pairs", term) };
    },
    ...rules,
    unfold: (term, rewriter) => (staysWhole(term) ? undefined : rules.unfold(term, rewriter)),
    repeat(term) {
      if (bv.operator(term) !== "repeat") return undefined;
      const vector = bv.terms.arg(term, 0);
      const count = bv.width(term) / bv.width(vector);
      const copies = (n: number): Term =>
        n === 1 ? vector : bv.sized("repeat", n * bv.width(vector), vector);
      const halves =
        count > 1 && bv.sized("concat", bv.width(term), copies(count >> 1), copies((count + 1) >> 1));
      return byBits(bv, term, halves || vector, [vector]);
    },
  };
}
