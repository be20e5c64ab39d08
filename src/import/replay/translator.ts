import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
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
      this.byUnitResolution(goal, facts) ??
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

  /** The commonest step of all: a clause, and the complements of all its literals but the goal. */
  private byUnitResolution(goal: Term, facts: readonly Fact[]): Derivation | undefined {
    if (facts.length < 2) return undefined;
    const { terms } = this.formulas;
    const isNot = (formula: Term): boolean => terms.op(formula) === Op.Not;
    // A negation is filed under the complement of its argument's handle.
    const units = new Map<number, Derivation>();
    for (const { formula, derivation } of facts.slice(1)) {
      units.set(formula, derivation);
      if (isNot(formula)) units.set(~terms.arg(formula, 0), derivation);
    }
    const against = (literal: Term): Derivation | undefined =>
      units.get(~literal) ?? (isNot(literal) ? units.get(terms.arg(literal, 0)) : undefined);
    const before: Derivation[] = [];
    let after: Derivation[] | undefined;
    for (let rest = facts[0].formula; rest !== 0;) {
      const isLast = terms.op(rest) !== Op.Or || rest === goal || against(rest) !== undefined;
      const literal = isLast ? rest : terms.arg(rest, 0);
      const unit = against(literal);
      if (literal === goal && !after) after = [];
      else if (unit) (after ?? before).push(unit);
      else return undefined;
      rest = isLast ? 0 : terms.arg(rest, 1);
    }
    if (!after && goal !== FALSE) return undefined;
    const resolve = (name: string, clause: Derivation, by: Derivation[] = []): Derivation =>
      by.length === 0 ? clause : { rule: name, args: [clause, ...by] };
    return resolve("res2", resolve("res", facts[0].derivation, before), after);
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
