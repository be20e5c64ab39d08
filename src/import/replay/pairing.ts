import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { isCore } from "../../terms/operators.js";
import { formulaOf, holds, opposite, type Signed, signed } from "../../terms/signs.js";
import type { Formulas } from "../formulas.js";
import type { Choices } from "../reading/choices.js";
import type { Hint } from "../step.js";
import { Correspondence } from "./correspondence.js";

/** The premises of a step, or its negated conclusion. */
interface Side {
  /** All that has been brought out of its quantifiers, and its formulas themselves. */
  readonly formulas: Term[];
  /** For each block of witnesses: its body, and the formulas that the block lies in. */
  readonly views: Term[][];
  readonly witnesses: Term[];
  readonly seen: Set<Signed>;
  /** Quantifiers that nothing has been done about. */
  pending: { claim: Signed; within: Term[] }[];
}

/**
 * Hints for a step that rewrites a quantifier: one that drops, solves for, reorders, pulls out or pushes in variables.
 * Where one side of the step has witnesses, the other is used at the values that make its body read the same.
 */
export class Pairing {
  private readonly sides: Side[];

  constructor(
    private readonly formulas: Formulas,
    private readonly choices: Choices,
    premises: readonly Term[],
    conclusion: Term,
    /** The quantifiers that need no instances. */
    private readonly settled: ReadonlySet<Term>,
    private readonly poll: () => void,
  ) {
    this.sides = [premises, [formulas.not(conclusion)]].map((roots) => {
      const side: Side = { formulas: [], views: [], witnesses: [], seen: new Set(), pending: [] };
      for (const root of roots) this.enter(side, signed(root, true), []);
      return side;
    });
  }

  /** The hints for one more level of quantifiers. None if there are no more. */
  deepen(): Hint[] {
    const { formulas, sides } = this;
    const hints: Hint[] = [];
    const universals = sides.map((side, i) => this.skolemize(side, sides[1 - i], hints));
    universals.forEach((claims, i) => {
      const other = sides[1 - i];
      const views = [[...other.formulas], ...other.views.slice(-heuristics.replay.views)];
      for (const claim of claims.filter((own) => !other.seen.has(opposite(own)))) {
        const quantifier = formulaOf(claim);
        const correspondence = new Correspondence(
          formulas,
          this.choices,
          quantifier,
          other.witnesses,
          this.poll,
        );
        for (const values of correspondence.valuesFor(views)) {
          hints.push({ kind: "instance", quantifier, values });
          this.enter(sides[i], signed(formulas.at(quantifier, values), holds(claim)), []);
        }
      }
    });
    return hints;
  }

  /** Gives witnesses to the pending quantifiers that claim some value exists, and returns the others. */
  private skolemize(side: Side, other: Side, hints: Hint[]): Signed[] {
    const { formulas } = this;
    const universals: Signed[] = [];
    for (const { claim, within } of side.pending) {
      const quantifier = formulaOf(claim);
      // The step leaves this one as it is.
      if (other.seen.has(opposite(claim))) continue;
      if (holds(claim) === (formulas.terms.op(quantifier) === Op.Forall)) {
        if (!this.settled.has(quantifier)) universals.push(claim);
        continue;
      }
      this.poll();
      const values = this.choices.witnessesFor(quantifier, formulas.block(quantifier).sorts.length);
      const body = formulas.at(quantifier, values);
      hints.push({ kind: "skolemization", quantifier, values });
      for (const value of values) side.witnesses.push(value);
      side.views.push([body, ...within]);
      this.enter(side, signed(body, holds(claim)), within);
    }
    side.pending = [];
    return universals;
  }

  /** Finds the quantifiers in the Boolean structure of a claim, with their signs. */
  private enter(side: Side, root: Signed, outer: readonly Term[]): void {
    const { terms } = this.formulas;
    const within = [formulaOf(root), ...outer];
    side.formulas.push(formulaOf(root));
    for (const pending = [root]; pending.length > 0;) {
      const claim = pending.pop()!;
      if (side.seen.size === side.seen.add(claim).size) continue;
      const formula = formulaOf(claim);
      const op = terms.op(formula);
      if (this.formulas.isQuantifier(formula)) side.pending.push({ claim, within });
      else if (isCore(op)) {
        terms.args(formula).forEach((arg, i) => {
          if (terms.sort(arg) !== BOOL) return;
          const same = signed(arg, holds(claim));
          const isFlipped = op === Op.Not || (op === Op.Implies && i === 0);
          const isBoth = op === Op.Eq || op === Op.Xor || (op === Op.Ite && i === 0);
          if (isBoth || isFlipped) pending.push(opposite(same));
          if (!isFlipped) pending.push(same);
        });
      }
    }
  }
}
