import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";

/**
 * Whether a formula with these heads is only disjunctions of comparisons, as in scheduling. Its search does best
 * to ignore the disjuncts that it does not need, whose negations would only fix an order for no reason.
 */
export function isDisjunctiveSystem(terms: Terms, heads: ReadonlySet<Op>): boolean {
  const isPlain = (op: Op): boolean => {
    if (op <= Op.IsInt) return op !== Op.Ite && op !== Op.Xor;
    return terms.symbols[op].params?.length === 0 && terms.symbols[op].result !== BOOL;
  };
  return [Op.Le, Op.Lt, Op.Ge, Op.Gt].some((op) => heads.has(op)) && [...heads].every(isPlain);
}
