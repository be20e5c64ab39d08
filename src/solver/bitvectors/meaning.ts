// Bit-vectors as Int terms, exactly as in rules/bitvectors-integers.rw.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, type ProofNode } from "../proof/node.js";
import type { BitVectorTerms } from "./terms.js";

export const power = (bv: BitVectorTerms, exponent: number): Term => bv.int(1n << BigInt(exponent));

/** An Int term that wraps to the bit-vector, over the values of its arguments; for operators that are not linear. */
export function meaningOf(bv: BitVectorTerms, vector: Term): { number: Term; proof: ProofNode } | undefined {
  const { terms } = bv;
  const [x, y] = terms.args(vector);
  const nat = (part: Term): Term => bv.make("nat", part);
  const meaning = (number: Term): { number: Term; proof: ProofNode } => ({
    number,
    proof: by("bv.meaning", vector),
  });
  const division = (op: Op, atZero: Term): Term => {
    const divisor = bv.isLiteral(y) ? terms.arg(y, 0) : nat(y);
    return terms.make(Op.Ite, terms.make(Op.Eq, divisor, bv.int(0)), atZero, terms.make(op, nat(x), divisor));
  };
  switch (bv.operator(vector)) {
    case "extract": {
      const offset = bv.index(vector, 0);
      return offset > 0 ? meaning(terms.make(Op.Div, nat(y), power(bv, offset))) : undefined;
    }
    case "concat":
      return meaning(terms.make(Op.Add, terms.make(Op.Mul, power(bv, bv.width(y)), nat(x)), nat(y)));
    case "sign_extend":
      return meaning(bv.make("int", x));
    case "udiv":
      return meaning(division(Op.Div, bv.int(-1)));
    case "urem":
      return meaning(division(Op.Mod, nat(x)));
    case "mul":
      return {
        number: terms.make(Op.Mul, nat(x), nat(y)),
        proof: by("bv.of_mul", by("bv.of_nat", x), by("bv.of_nat", y)),
      };
    default:
      return undefined;
  }
}

/** What `(bv.int vector)` is. */
export function signedMeaning(bv: BitVectorTerms, vector: Term): Term {
  const { terms } = bv;
  const [value, width] = [bv.make("nat", vector), bv.width(vector)];
  const isLow = terms.make(Op.Lt, value, power(bv, width - 1));
  return terms.make(Op.Ite, isLow, value, terms.make(Op.Sub, value, power(bv, width)));
}
