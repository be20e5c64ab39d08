// Rewrites slices and concatenations, by the rules of rules/bitvectors-slices.rw.
import type { Term } from "../../checker/kernel/terms.js";
import { by } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import type { Words } from "./words.js";

/** One step for an `extract` whose argument is in normal form. */
export function simplifySlice(words: Words, term: Term): Rewrite | undefined {
  const { terms } = words;
  const inner = terms.arg(term, 1);
  const [width, room, offset] = [words.width(term), words.width(inner), words.index(term, 0)];
  const end = offset + width;
  const to = (word: Term, from: number, rule = "bv.slice"): Rewrite => ({
    term: words.slice(word, from, width),
    proof: by(rule, term),
  });
  if (offset >= room || end <= 0) return { term: words.literal(0n, width), proof: by("bv.empty", term) };
  if (offset === 0 && width === room) return { term: inner, proof: by("bv.whole", inner) };
  const [x, y] = terms.args(inner);
  switch (words.operator(inner)) {
    case "extract": {
      const first = words.index(inner, 0);
      const losesNothing = (offset >= 0 || first <= 0) && (end <= room || words.width(y) <= first + room);
      return losesNothing ? to(y, offset + first) : undefined;
    }
    case "sign_extend":
      return end <= words.width(x) && words.width(x) <= room ? to(x, offset) : undefined;
    case "concat": {
      const low = words.width(y);
      if (words.width(x) + low !== room) return undefined;
      if (end <= low) return to(y, offset);
      return offset >= low ? to(x, offset - low, "bv.slice_high") : undefined;
    }
    default:
      return undefined;
  }
}

/** One step for a `concat` whose arguments are in normal form. */
export function simplifyConcat(words: Words, term: Term): Rewrite | undefined {
  const { terms } = words;
  const [high, low] = terms.args(term);
  const width = words.width(term);
  if (words.value(high) === 0n) return { term: words.slice(low, 0, width), proof: by("bv.pad", term) };
  if (words.operator(high) !== "extract" || words.operator(low) !== "extract") return undefined;
  const [word, offset] = [terms.arg(low, 1), words.index(low, 0)];
  const meet = terms.arg(high, 1) === word && words.index(high, 0) === offset + words.width(low);
  if (!meet || width > words.width(high) + words.width(low)) return undefined;
  return { term: words.slice(word, offset, width), proof: by("bv.join", term) };
}
