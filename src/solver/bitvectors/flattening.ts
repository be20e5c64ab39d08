import { ARRAY } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { entrywise } from "../arrays/cover.js";
import { isArray } from "../arrays/families.js";
import type { Tables } from "../arrays/tables.js";
import { heuristics } from "../heuristics.js";
import { type Poll, type Simplifier, TooLarge } from "../preprocess/simplifier.js";
import { by } from "../proof/node.js";

/** Takes out what an eager solver has no circuit for: writes to arrays other than tables, and `distinct`. */
export function flattening(terms: Terms, tables: Tables, poll: Poll): Simplifier {
  let reads = 0;
  return {
    elimination: { covers: (sort) => terms.sorts.info(sort).head === ARRAY },
    wantsRewriting: () => true,
    rules: {
      entrywise: (term) => entrywise(terms, term, poll),

      readConstantArray(select) {
        const [array, index] = terms.op(select) === Op.Select ? terms.args(select) : [];
        if (array === undefined || terms.familyName(array) !== "array.const") return undefined;
        const term = terms.arg(array, 0);
        return { term, proof: by("array.read", array, terms.lambda(terms.sort(index), term), index) };
      },

      readOverWrite(select) {
        const op = terms.op(select) === Op.Select && terms.op(terms.arg(select, 0));
        if (op !== Op.Store && op !== Op.Ite) return undefined;
        const [array, index] = terms.args(select);
        if (!isArray(terms.sorts, terms.sort(select)) && tables.readAt(array, index)) return undefined;
        if (++reads > heuristics.bitBlasting.reads) throw new TooLarge("too many reads go through writes");
        const [a, b, c] = terms.args(array);
        const at = (from: Term): Term => terms.make(Op.Select, from, index);
        const parts = op === Op.Store ? [terms.make(Op.Eq, b, index), c, at(a)] : [a, at(b), at(c)];
        return { term: terms.make(Op.Ite, ...parts), proof: by("bv.read", select) };
      },

      distinctPairs(distinct) {
        if (
          terms.op(distinct) !== Op.Distinct ||
          terms.listed(terms.arg(distinct, 0)).length > heuristics.bitBlasting.distinct
        )
          return undefined;
        const [x, others] = terms.args(terms.arg(distinct, 0));
        const [y, rest] = terms.args(others);
        const proof = by("bv.pairs", distinct);
        const differ = terms.make(Op.Not, terms.make(Op.Eq, x, y));
        if (terms.op(rest) !== Op.Cons) return { term: differ, proof };
        const halves = [terms.make(Op.Cons, x, rest), others].map((list) => terms.make(Op.Distinct, list));
        return { term: terms.make(Op.And, differ, terms.make(Op.And, ...halves)), proof };
      },
    },
  };
}
