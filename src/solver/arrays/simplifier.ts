import { Op } from "../../checker/kernel/symbols.js";
import type { SimplifierFactory } from "../preprocess/simplifier.js";
import { entrywise, hasLiteralCover } from "./cover.js";
import { isArray } from "./families.js";
import { isLiteral } from "./tables.js";

export const arraySimplifier: SimplifierFactory = (terms, poll) => ({
  rules: { entrywise: (term) => entrywise(terms, term, poll) },
  wantsRewriting: (formulas) => hasLiteralCover(terms, formulas, poll),
  // A table may have a name for each of its stores. Only without those is it one chain.
  elimination: {
    covers: (sort) => isArray(terms.sorts, sort),
    admit: (term) =>
      terms.op(term) === Op.Store && isLiteral(terms, terms.arg(term, 1)) ? { term } : undefined,
  },
});
