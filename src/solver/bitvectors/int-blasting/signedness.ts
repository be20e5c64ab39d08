import type { Term } from "../../../checker/kernel/terms.js";
import { meaningfulSubterms } from "../../../terms/walks.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { BitVectorTerms } from "../terms.js";

const SIGNED = new Set("int slt sle sgt sge sdiv srem smod ashr sign_extend saddo ssubo smulo".split(" "));
const UNSIGNED = new Set(
  "nat ult ule ugt uge udiv urem lshr zero_extend uaddo usubo umulo concat".split(" "),
);
const EITHER = new Set("add sub mul neg not".split(" "));

/**
 * Guesses which unknowns the author of the formulas thinks of as signed, from the operators that their values flow
 * into. Either guess is sound; the right one saves a case split at each use.
 */
export class Signedness {
  private readonly votes = new Map<Term, number>();
  /** For the applications of a function that are yet to be made, so that its axioms speak for their instances. */
  private readonly bySymbol = new Map<Op, number>();

  constructor(private readonly bv: BitVectorTerms) {}

  survey(formulas: readonly Term[]): void {
    const { bv, votes, bySymbol } = this;
    const { terms } = bv;
    for (const term of meaningfulSubterms(terms, formulas).reverse()) {
      const [op, operator, own] = [terms.op(term), bv.operator(term), votes.get(term) ?? 0];
      if (operator === "") bySymbol.set(op, (bySymbol.get(op) ?? 0) + own);
      const passed = EITHER.has(operator) || op === Op.Ite ? Math.sign(own) : 0;
      const vote = SIGNED.has(operator) ? 1 : UNSIGNED.has(operator) ? -1 : passed;
      if (vote !== 0) for (const arg of terms.args(term)) votes.set(arg, (votes.get(arg) ?? 0) + vote);
    }
  }

  isSigned(vector: Term): boolean {
    const operator = this.bv.operator(vector);
    if (operator !== "") return SIGNED.has(operator);
    return (this.votes.get(vector) ?? this.bySymbol.get(this.bv.terms.op(vector)) ?? 0) > 0;
  }
}
