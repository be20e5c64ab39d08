import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Formulas } from "../formulas.js";
import { type Derivation, type Fact, rule, type Suppositions } from "./derivation.js";
import { Equations } from "./equations.js";
import { propagate } from "./propagation.js";

/** Proves the steps that map to our rules: modus ponens, the laws of equality, and whatever unit propagation gives. */
export class Translator {
  constructor(
    private readonly formulas: Formulas,
    private readonly suppositions: Suppositions,
    private readonly poll: () => void,
  ) {}

  translate(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    return (
      facts.find(({ formula }) => formula === goal)?.derivation ??
      this.byModusPonens(goal, facts) ??
      this.byEquality(goal, facts) ??
      this.eachWay(goal, facts) ??
      this.byPropagation(goal, facts)
    );
  }

  private byModusPonens(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    if (facts.length !== 2) return undefined;
    const { terms } = this.formulas;
    const [minor, major] = facts;
    const op = terms.op(major.formula);
    const [from, to] = op === Op.Eq || op === Op.Implies ? terms.args(major.formula) : [];
    if (from !== minor.formula || to !== goal) return undefined;
    return rule(op === Op.Eq ? "iff_mp" : "mp", major.derivation, minor.derivation);
  }

  private byEquality(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    const { terms } = this.formulas;
    if (terms.op(goal) !== Op.Eq || facts.some(({ formula }) => terms.op(formula) !== Op.Eq))
      return undefined;
    const equations = new Equations(this.formulas, facts);
    const [left, right] = terms.args(goal);
    return equations.chain(left, right) ?? (facts.length > 0 ? equations.congruence(left, right) : undefined);
  }

  private eachWay(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    if (!this.formulas.isEquivalence(goal)) return undefined;
    return this.suppositions.eachWay(goal, (from, to) => this.byPropagation(to, [from, ...facts]));
  }

  private byPropagation(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    return this.suppositions.indirectly(goal, facts, (all) => propagate(this.formulas.terms, all, this.poll));
  }
}
