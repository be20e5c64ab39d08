// Rewrites slices and concatenations, by the rules of rules/bitvectors-slices.rw.
import type { Term } from "../../checker/kernel/terms.js";
import { by } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import type { BitVectorTerms } from "./terms.js";

/** One step for an `extract` whose argument is in normal form. */
export function simplifySlice(bv: BitVectorTerms, term: Term): Rewrite | undefined {
  const { terms } = bv;
  const inner = terms.arg(term, 1);
  const [width, room, offset] = [bv.width(term), bv.width(inner), bv.index(term, 0)];
  const end = offset + width;
  const to = (vector: Term, from: number, rule = "bv.slice"): Rewrite => ({
    term: bv.slice(vector, from, width),
    proof: by(rule, term),
  });
  if (offset >= room || end <= 0) return { term: bv.literal(0n, width), proof: by("bv.empty", term) };
  if (offset === 0 && width === room) return { term: inner, proof: by("bv.whole", inner) };
  const [x, y] = terms.args(inner);
  switch (bv.operator(inner)) {
    case "extract": {
      const first = bv.index(inner, 0);
      const losesNothing = (offset >= 0 || first <= 0) && (end <= room || bv.width(y) <= first + room);
      return losesNothing ? to(y, offset + first) : undefined;
    }
    case "sign_extend":
      return end <= bv.width(x) && bv.width(x) <= room ? to(x, offset) : undefined;
    case "concat": {
      const low = bv.width(y);
      if (bv.width(x) + low !== room) return undefined;
      if (end <= low) return to(y, offset);
      return offset >= low ? to(x, offset - low, "bv.slice_high") : undefined;
    }
    default:
      return undefined;
  }
}

/** One step for a `concat` whose arguments are in normal form. */
export function simplifyConcat(bv: BitVectorTerms, term: Term): Rewrite | undefined {
  const { terms } = bv;
  const [high, low] = terms.args(term);
  const width = bv.width(term);
  if (bv.value(high) === 0n) return { term: bv.slice(low, 0, width), proof: by("bv.pad", term) };
  if (bv.operator(high) !== "extract" || bv.operator(low) !== "extract") return undefined;
  const [vector, offset] = [terms.arg(low, 1), bv.index(low, 0)];
  const meet = terms.arg(high, 1) === vector && bv.index(high, 0) === offset + bv.width(low);
  if (!meet || width > bv.width(high) + bv.width(low)) return undefined;
  return { term: bv.slice(vector, offset, width), proof: by("bv.join", term) };
}
