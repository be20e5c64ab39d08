import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { roleOf } from "../anatomy.js";
import { bottomUp } from "../bottom-up.js";
import { heuristics } from "../heuristics.js";
import { isOpen } from "../preprocess/rewriter.js";
import type { Poll, SimplifierFactory } from "../preprocess/simplifier.js";
import { by, lazily, type ProofNode } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";

/** In a search, the value of a long `match` is a chain of equalities, which each of its cases walks anew. */
export const datatypeSimplifier: SimplifierFactory = (terms, poll) => {
  const matches = new Matches(terms, poll);
  return {
    rules: { liftMatch: (term) => matches.lift(term) },
    wantsRewriting: (formulas) => subterms(terms, formulas).some((term) => matches.isLong(term)),
  };
};

const SEVERAL = -1;

/** Finds the chains of `ite`s on testers, and moves the atoms around them into their cases. */
class Matches {
  private readonly lengths = new Map<Term, number>();
  /** By term: the long chain that it is or holds outside its formulas, or `SEVERAL`. */
  private readonly chains = new Map<Term, Term>();
  private lifted = 0;

  constructor(
    private readonly terms: Terms,
    private readonly poll: Poll,
  ) {}

  /** It must see the parts of a term first. */
  isLong(term: Term): boolean {
    const { terms, lengths } = this;
    if (terms.op(term) !== Op.Ite || terms.sort(term) === BOOL) return false;
    if (roleOf(terms, terms.arg(term, 0))?.kind !== "tester") return false;
    lengths.set(term, 1 + (lengths.get(terms.arg(term, 2)) ?? 0));
    return lengths.get(term)! > heuristics.datatypes.eagerTesters;
  }

  /** A rewrite rule, for an atom with one long chain. Lifting two would make an atom for each pair of cases. */
  lift(term: Term): Rewrite | undefined {
    const { terms, chains } = this;
    if (this.isLong(term)) return void chains.set(term, term);
    if (chains.size === 0 || !isOpen(terms, term)) return undefined;
    const [chain, other] = new Set(terms.args(term).flatMap((arg) => chains.get(arg) ?? []));
    if (chain === undefined) return undefined;
    if (terms.sort(term) !== BOOL) return void chains.set(term, other === undefined ? chain : SEVERAL);
    if (other !== undefined || chain === SEVERAL || this.lifted > heuristics.preprocess.liftedComparisons)
      return undefined;
    const [test, ...branches] = terms.args(chain);
    const cases = branches.map((branch) => this.replaced(term, chain, branch));
    const justify = (): ProofNode => {
      const sort = terms.sort(chain);
      const around = terms.lambda(sort, this.replaced(term, chain, terms.variable(0, sort)));
      return by("pre.lift", around, chain, ...cases.map((one) => by("eq_refl", one)));
    };
    return { term: terms.make(Op.Ite, test, ...cases), proof: lazily(justify) };
  }

  private replaced(atom: Term, chain: Term, value: Term): Term {
    const { terms, chains } = this;
    const results = new Map([[chain, value]]);
    const holders = (term: Term): Term[] => terms.args(term).filter((arg) => chains.get(arg) === chain);
    bottomUp(atom, results, holders, (term) =>
      results.set(
        term,
        terms.make(terms.op(term), ...terms.args(term).map((arg) => results.get(arg) ?? arg)),
      ),
    );
    this.lifted += results.size;
    this.poll(results.size);
    return results.get(atom)!;
  }
}
