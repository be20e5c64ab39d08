// Multipliers, shifters and dividers, exactly as in rules/bitvectors-circuits.rw.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, shared, type ProofNode } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import type { Words } from "./words.js";

/** A product, quotient, remainder or shift as a word that has only adders, comparisons, choices and slices. */
export function inStages(words: Words, term: Term): Rewrite {
  const operator = words.operator(term);
  const [x, y] = words.terms.args(term);
  if (operator === "mul") return multiplier(words, term, x, y);
  if (operator === "shl" || operator === "lshr") return shifter(words, term, x, y);
  const { quotient, remainder, proof } = divider(words, x, y);
  return operator === "udiv"
    ? { term: quotient, proof: by("elim_and1", proof) }
    : { term: remainder, proof: by("elim_and2", proof) };
}

function staged(first: ProofNode, stages: number): ProofNode {
  let theorem = first;
  for (let stage = 0; stage < stages; stage++) theorem = by("bv.stage", theorem);
  return theorem;
}

function multiplier(words: Words, product: Term, x: Term, y: Term): Rewrite {
  const width = words.width(x);
  const zero = words.literal(0n, width);
  let total = zero;
  for (let k = 0; k < width; k++)
    total = words.make("add", total, words.terms.make(Op.Ite, words.bit(y, k), words.slice(x, -k), zero));
  return { term: total, proof: by("bv.last_stage", product, staged(by("bv.first_stage", product), width)) };
}

function shifter(words: Words, shift: Term, x: Term, y: Term): Rewrite {
  const { terms } = words;
  const width = words.width(x);
  const direction = words.operator(shift) === "shl" ? -1 : 1;
  const zero = words.literal(0n, width);
  let shifted = x;
  let k = 0;
  for (; 1 << k < width; k++)
    shifted = terms.make(Op.Ite, words.bit(y, k), words.slice(shifted, direction * (1 << k)), shifted);
  return {
    term: terms.make(Op.Ite, terms.make(Op.Eq, words.slice(y, k), zero), shifted, zero),
    proof: by("bv.last_stage", shift, staged(by("bv.first_shift", words.int(direction), x, y), k)),
  };
}

function divider(words: Words, x: Term, y: Term): { quotient: Term; remainder: Term; proof: ProofNode } {
  const { terms } = words;
  const width = words.width(x);
  const [zero, one] = [words.literal(0n, width), words.literal(1n, width)];
  const ite = (condition: Term, a: Term, b: Term): Term => terms.make(Op.Ite, condition, a, b);
  let quotient = ite(terms.make(Op.Eq, y, zero), words.make("not", zero), zero);
  let remainder = zero;
  for (let k = width - 1; k >= 0; k--) {
    const doubled = words.make("or", words.slice(remainder, -1), ite(words.bit(x, k), one, zero));
    const isLess = words.make("ult", doubled, y);
    quotient = words.make("or", words.slice(quotient, -1), ite(isLess, zero, one));
    remainder = ite(isLess, doubled, words.make("sub", doubled, y));
  }
  const whole = words.make("udiv", x, y);
  return {
    quotient,
    remainder,
    proof: shared(by("bv.last_stage", whole, staged(by("bv.first_stage", whole), width))),
  };
}
