import { INT, REAL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { isInequality } from "../../../terms/operators.js";
import { subterms } from "../../../terms/walks.js";
import { heuristics } from "../../heuristics.js";
import type { Rewriter } from "../../preprocess/rewriter.js";
import type { Poll } from "../../preprocess/simplifier.js";
import { by, lazily, shared } from "../../proof/node.js";
import { equation, followedBy, type Rewrite } from "../../proof/rewrites.js";

/** Of the leaves of an `ite`: how many are numerals. */
const enum Numerals {
  None,
  Some,
  All,
}

/** A comparison of numbers. */
export function isComparison(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  if (op !== Op.Eq) return isInequality(op);
  const sort = terms.sort(terms.arg(term, 0));
  return sort === INT || sort === REAL;
}

export function hasNestedConstantIte(terms: Terms, formulas: readonly Term[]): boolean {
  const branches = (term: Term): Term[] => (terms.op(term) === Op.Ite ? terms.args(term).slice(1) : []);
  const hasConstantLeaf = (term: Term): boolean =>
    branches(term).some((leaf) => terms.op(leaf) === Op.Numeral);
  return subterms(terms, formulas).some((term) => branches(term).some(hasConstantLeaf));
}

/**
 * Lifts `ite`s with constant leaves, such as a program counter or a `switch`, out of comparisons. What is left is a
 * formula over their conditions, and needs no arithmetic (Kim, Somenzi and Jin, 2009).
 */
export class IteLifter {
  private readonly kinds = new Map<Term, Numerals>();
  private readonly lifted = new Map<Term, Rewrite>();

  constructor(
    private readonly terms: Terms,
    private readonly poll: Poll,
  ) {}

  /** A rewrite rule: moves a comparison into the branches of the `ite`s that it compares. It must see each `ite`. */
  lift(root: Term, rewriter: Rewriter): Rewrite | undefined {
    const { terms, lifted } = this;
    if (terms.op(root) === Op.Ite) this.note(root);
    if (this.kinds.size === 0 || !isComparison(terms, root) || this.sideToOpen(root) < 0) return undefined;
    for (const pending = [root]; pending.length > 0;) {
      const atom = pending.pop()!;
      if (lifted.has(atom)) continue;
      this.poll(4);
      const side = this.sideToOpen(atom);
      if (side < 0) {
        lifted.set(atom, rewriter.step(atom) ?? { term: atom });
        continue;
      }
      const ite = terms.arg(atom, side);
      const at = (value: Term): Term => terms.make(terms.op(atom), ...terms.args(atom).with(side, value));
      const cases = [1, 2].map((branch) => at(terms.arg(ite, branch)));
      if (cases.every((each) => lifted.has(each))) lifted.set(atom, this.join(ite, at, cases, rewriter));
      else pending.push(atom, ...cases);
    }
    return lifted.get(root);
  }

  private note(ite: Term): void {
    const [a, b] = [1, 2].map((side) => this.kindOf(this.terms.arg(ite, side)));
    if (a !== Numerals.None || b !== Numerals.None) this.kinds.set(ite, a === b ? a : Numerals.Some);
  }

  private join(ite: Term, at: (value: Term) => Term, cases: readonly Term[], rewriter: Rewriter): Rewrite {
    const { terms } = this;
    const [a, b] = cases.map((atom) => this.lifted.get(atom)!);
    const sort = terms.sort(ite);
    const joined = {
      term: terms.make(Op.Ite, terms.arg(ite, 0), a.term, b.term),
      proof: lazily(() =>
        by("pre.lift", terms.lambda(sort, at(terms.variable(0, sort))), ite, equation(a), equation(b)),
      ),
    };
    const { term, proof } = followedBy(joined, rewriter.step(joined.term) ?? { term: joined.term });
    return { term, proof: shared(proof!) };
  }

  /** The side of a comparison that is an `ite` to go into, or -1. */
  private sideToOpen(atom: Term): number {
    const sides = this.lifted.size > heuristics.preprocess.liftedComparisons ? [] : this.terms.args(atom);
    return sides.findIndex((side, i) => {
      const [own, other] = [this.kinds.get(side), sides[1 - i]];
      if (own === undefined) return false;
      return (
        this.terms.op(other) === Op.Numeral ||
        (own === Numerals.All && this.kinds.get(other) === Numerals.All)
      );
    });
  }

  private kindOf(term: Term): Numerals {
    return this.terms.op(term) === Op.Numeral ? Numerals.All : (this.kinds.get(term) ?? Numerals.None);
  }
}
