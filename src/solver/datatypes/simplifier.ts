import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { roleOf, variantsOf } from "../anatomy.js";
import { bottomUp } from "../bottom-up.js";
import { heuristics } from "../heuristics.js";
import { isOpen } from "../preprocess/rewriter.js";
import type { Poll, SimplifierFactory } from "../preprocess/simplifier.js";
import { by, byCases, lazily, type ProofNode } from "../proof/node.js";
import { congruence, type Rewrite } from "../proof/rewrites.js";
import { isWide } from "./solver.js";
import { sortedMatch } from "./sorting.js";

/** In a search, the value of a long `match` is a chain of equalities, which each of its cases walks anew. */
export const datatypeSimplifier: SimplifierFactory = (terms, poll) => {
  const matches = new Matches(terms, poll);
  return {
    rules: { liftMatch: (term) => matches.lift(term) },
    wantsRewriting: (formulas) => subterms(terms, formulas).some((term) => matches.isLong(term)),
    // Matches on two constants that are equal are then on one.
    elimination: {
      covers: (sort) => variantsOf(terms, sort) !== undefined && isWide(terms, sort),
      admit: (term) =>
        terms.symbols[terms.op(term)].kind === "query" && !roleOf(terms, term) ? { term } : undefined,
    },
  };
};

const SEVERAL = -1;

/** Finds the chains of `ite`s on testers, and moves the atoms around them into their cases. */
class Matches {
  private readonly lengths = new Map<Term, number>();
  /** By term: what is tested by the long chains that it is or holds outside its formulas, or `SEVERAL`. */
  private readonly subjects = new Map<Term, Term>();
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

  /** A rewrite rule, for an atom whose long chains all test one term. Lifting others would make an atom for each pair of cases. */
  lift(term: Term): Rewrite | undefined {
    const { terms, subjects } = this;
    if (this.isLong(term)) return void subjects.set(term, terms.arg(terms.arg(term, 0), 0));
    if (subjects.size === 0 || !isOpen(terms, term)) return undefined;
    const [subject, other] = new Set(terms.args(term).flatMap((arg) => subjects.get(arg) ?? []));
    if (subject === undefined) return undefined;
    if (terms.sort(term) !== BOOL) return void subjects.set(term, other === undefined ? subject : SEVERAL);
    if (other !== undefined || subject === SEVERAL || this.lifted > heuristics.preprocess.liftedComparisons)
      return undefined;
    const tests = new Set<Term>();
    this.replaced(term, (chain) => (tests.add(terms.arg(chain, 0)), { term: chain }));
    if (tests.size === 1) return this.split(term, [...tests][0]);
    this.lifted += variantsOf(terms, terms.sort(subject))!.length;
    const aligned = this.replaced(term, (chain) => sortedMatch(terms, chain));
    return aligned.term === term ? undefined : aligned;
  }

  /** For an atom whose long chains all begin with this test. */
  private split(atom: Term, test: Term): Rewrite {
    const { terms } = this;
    const branch = (choice: Term, holds: boolean, given: ProofNode): Rewrite => ({
      term: terms.arg(choice, holds ? 1 : 2),
      proof: by(holds ? "ite_then" : "ite_else", given, choice),
    });
    const inCase = (holds: boolean, given: ProofNode = ""): Rewrite =>
      this.replaced(atom, (chain) => branch(chain, holds, given));
    const term = terms.make(Op.Ite, test, inCase(true).term, inCase(false).term);
    const agree = (holds: boolean, given: ProofNode): ProofNode =>
      by("eq_trans", inCase(holds, given).proof!, by("eq_symm", branch(term, holds, given).proof!));
    return { term, proof: lazily(() => byCases(test, terms.make(Op.Eq, atom, term), agree)) };
  }

  /** The atom with each of its long chains rewritten. */
  private replaced(atom: Term, rewrite: (chain: Term) => Rewrite): Rewrite {
    const { terms, subjects } = this;
    const results = new Map<Term, Rewrite>();
    const holders = (term: Term): Term[] =>
      this.isLong(term) ? [] : terms.args(term).filter((arg) => subjects.has(arg));
    const parts = (term: Term): Rewrite[] => terms.args(term).map((arg) => results.get(arg) ?? { term: arg });
    bottomUp(atom, results, holders, (term) =>
      results.set(term, this.isLong(term) ? rewrite(term) : congruence(terms, term, parts(term))),
    );
    this.lifted += results.size;
    this.poll(results.size);
    return results.get(atom)!;
  }
}
