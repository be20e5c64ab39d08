// Multipliers, shifters and dividers, exactly as in rules/bitvectors-circuits.rw.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, shared, type ProofNode } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import type { BitVectorTerms } from "./terms.js";

/** A product, quotient, remainder or shift as a bit-vector that has only adders, comparisons, choices and slices. */
export function inStages(bv: BitVectorTerms, term: Term): Rewrite {
  const operator = bv.operator(term);
  const [x, y] = bv.terms.args(term);
  if (operator === "mul") return multiplier(bv, term, x, y);
  if (operator === "shl" || operator === "lshr") return shifter(bv, term, x, y);
  const { quotient, remainder, proof } = divider(bv, x, y);
  return operator === "udiv"
    ? { term: quotient, proof: by("elim_and1", proof) }
    : { term: remainder, proof: by("elim_and2", proof) };
}

function staged(first: ProofNode, stages: number): ProofNode {
  let theorem = first;
  for (let stage = 0; stage < stages; stage++) theorem = by("bv.stage", theorem);
  return theorem;
}

function multiplier(bv: BitVectorTerms, product: Term, x: Term, y: Term): Rewrite {
  const width = bv.width(x);
  const zero = bv.literal(0n, width);
  let total = zero;
  for (let k = 0; k < width; k++)
    total = bv.make("add", total, bv.terms.make(Op.Ite, bv.bit(y, k), bv.slice(x, -k), zero));
  return { term: total, proof: by("bv.last_stage", product, staged(by("bv.first_stage", product), width)) };
}

function shifter(bv: BitVectorTerms, shift: Term, x: Term, y: Term): Rewrite {
  const { terms } = bv;
  const width = bv.width(x);
  const direction = bv.operator(shift) === "shl" ? -1 : 1;
  const zero = bv.literal(0n, width);
  let shifted = x;
  let k = 0;
  for (; 1 << k < width; k++)
    shifted = terms.make(Op.Ite, bv.bit(y, k), bv.slice(shifted, direction * (1 << k)), shifted);
  return {
    term: terms.make(Op.Ite, terms.make(Op.Eq, bv.slice(y, k), zero), shifted, zero),
    proof: by("bv.last_stage", shift, staged(by("bv.first_shift", bv.int(direction), x, y), k)),
  };
}

function divider(
  bv: BitVectorTerms,
  x: Term,
  y: Term,
): { quotient: Term; remainder: Term; proof: ProofNode } {
  const { terms } = bv;
  const width = bv.width(x);
  const [zero, one] = [bv.literal(0n, width), bv.literal(1n, width)];
  const ite = (condition: Term, a: Term, b: Term): Term => terms.make(Op.Ite, condition, a, b);
  let quotient = ite(terms.make(Op.Eq, y, zero), bv.make("not", zero), zero);
  let remainder = zero;
  for (let k = width - 1; k >= 0; k--) {
    const doubled = bv.make("or", bv.slice(remainder, -1), ite(bv.bit(x, k), one, zero));
    const isLess = bv.make("ult", doubled, y);
    quotient = bv.make("or", bv.slice(quotient, -1), ite(isLess, zero, one));
    remainder = ite(isLess, doubled, bv.make("sub", doubled, y));
  }
  const whole = bv.make("udiv", x, y);
  return {
    quotient,
    remainder,
    proof: shared(by("bv.last_stage", whole, staged(by("bv.first_stage", whole), width))),
  };
}
