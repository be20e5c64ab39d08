import { Folder } from "../../checker/kernel/fold.js";
import { integer, negate } from "../../checker/kernel/rational.js";
import { INT, REAL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isInequality } from "../../terms/operators.js";
import type { Formulas } from "../formulas.js";
import type { Assignment } from "./correspondence.js";

const isComparison = (op: Op): boolean => op === Op.Eq || isInequality(op);

/** Solves the equations and bounds in the body of a quantifier, as a solver does to eliminate a variable. */
export class Solutions {
  /** A constant for each variable, which never reaches a proof. */
  private readonly unknowns: Term[];
  private readonly mentioned: ReadonlySet<Term>;
  /** The comparisons, equations first, each with the positions of its variables. */
  private readonly comparisons: { atom: Term; positions: number[] }[];

  constructor(
    private readonly formulas: Formulas,
    private readonly sorts: readonly Sort[],
    body: Term,
  ) {
    const { terms, binders } = formulas;
    this.unknowns = sorts.map((result) =>
      terms.make(terms.declare({ name: "unknown", kind: "skolem", params: [], result })),
    );
    const mentions = (term: Term): Set<Term> => formulas.subterms([binders.instantiate(term, this.unknowns)]);
    this.mentioned = mentions(body);
    this.comparisons = [
      ...formulas.subterms([body], (term) => !terms.isClosed(term) && !formulas.isQuantifier(term)),
    ]
      .filter((term) => isComparison(terms.op(term)) && !terms.isClosed(term))
      .sort((a, b) => Number(isInequality(terms.op(a))) - Number(isInequality(terms.op(b))))
      .map((atom) => {
        const parts = mentions(atom);
        return { atom, positions: [...sorts.keys()].filter((i) => parts.has(this.unknowns[i])) };
      });
  }

  mentions(position: number): boolean {
    return this.mentioned.has(this.unknowns[position]);
  }

  /** The values for a variable at which a comparison changes its truth, of those that have no other gap. */
  of(position: number, values: Assignment): Term[] {
    const solvable = this.comparisons.filter(
      ({ positions }) =>
        positions.includes(position) && positions.every((i) => i === position || values[i] !== 0),
    );
    return [...new Set(solvable.flatMap(({ atom }) => this.solve(atom, position, values)))];
  }

  private solve(atom: Term, position: number, values: Assignment): Term[] {
    const { formulas } = this;
    const { terms } = formulas;
    const [unknown, sort] = [this.unknowns[position], this.sorts[position]];
    const sidesAt = (value: Term): Term[] =>
      terms.args(
        formulas.binders.instantiate(
          atom,
          values.map((own, i) => (i === position ? value : own || this.unknowns[i])),
        ),
      );
    const number = (value: bigint): Term => terms.numeral(integer(value), sort);
    const [left, right] = sidesAt(unknown);
    let root = left === unknown ? right : right === unknown ? left : 0;
    if (root === 0 && (sort === INT || sort === REAL) && terms.sort(left) === sort) {
      const factor = new Folder(terms).linear(terms.make(Op.Sub, left, right)).coefficients.get(unknown);
      const rest = terms.make(Op.Sub, ...sidesAt(number(0n)));
      if (factor?.den === 1n)
        root = terms.make(sort === INT ? Op.Div : Op.Divide, rest, terms.numeral(negate(factor), sort));
      if (factor?.den === 1n && factor.num ** 2n === 1n)
        root = factor.num < 0n ? rest : terms.make(Op.Neg, rest);
    }
    if (root === 0 || formulas.subterms([root]).has(unknown)) return [];
    if (terms.op(atom) === Op.Eq) return [root];
    return [root, terms.make(Op.Add, root, number(1n)), terms.make(Op.Sub, root, number(1n))];
  }
}
