import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import type { Formulas } from "../formulas.js";
import { Equations } from "./equations.js";
import { propagate } from "./propagation.js";
import { eachWay, indirectly } from "./suppositions.js";

/** Proves the steps that map to our rules: modus ponens, the laws of equality, and whatever unit propagation gives. */
export class DirectProver {
  constructor(
    private readonly formulas: Formulas,
    private readonly poll: () => void,
  ) {}

  prove(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    return (
      facts.find(({ formula }) => formula === goal)?.proof ??
      this.byModusPonens(goal, facts) ??
      this.byUnitResolution(goal, facts) ??
      this.byEquality(goal, facts) ??
      this.eachWay(goal, facts) ??
      this.byPropagation(goal, facts)
    );
  }

  private byModusPonens(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    if (facts.length !== 2) return undefined;
    const { terms } = this.formulas;
    const [minor, major] = facts;
    const op = terms.op(major.formula);
    const [from, to] = op === Op.Eq || op === Op.Implies ? terms.args(major.formula) : [];
    if (from !== minor.formula || to !== goal) return undefined;
    return by(op === Op.Eq ? "iff_mp" : "mp", major.proof, minor.proof);
  }

  /** The commonest step of all: a clause, and the complements of all its literals but the goal. */
  private byUnitResolution(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    if (facts.length < 2) return undefined;
    const { terms } = this.formulas;
    const isNot = (formula: Term): boolean => terms.op(formula) === Op.Not;
    // A negation is filed under the complement of its argument's handle.
    const units = new Map<number, ProofNode>();
    for (const { formula, proof } of facts.slice(1)) {
      units.set(formula, proof);
      if (isNot(formula)) units.set(~terms.arg(formula, 0), proof);
    }
    const against = (literal: Term): ProofNode | undefined =>
      units.get(~literal) ?? (isNot(literal) ? units.get(terms.arg(literal, 0)) : undefined);
    const before: ProofNode[] = [];
    let after: ProofNode[] | undefined;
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
    const resolve = (name: string, clause: ProofNode, others: ProofNode[] = []): ProofNode =>
      others.length === 0 ? clause : { rule: name, args: [clause, ...others] };
    return resolve("res2", resolve("res", facts[0].proof, before), after);
  }

  private byEquality(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    const { terms } = this.formulas;
    if (terms.op(goal) !== Op.Eq || facts.some(({ formula }) => terms.op(formula) !== Op.Eq))
      return undefined;
    const equations = new Equations(this.formulas, facts);
    const [left, right] = terms.args(goal);
    return equations.chain(left, right) ?? (facts.length > 0 ? equations.congruence(left, right) : undefined);
  }

  private eachWay(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    if (!this.formulas.isEquivalence(goal)) return undefined;
    return eachWay(this.formulas.terms, goal, (from, to) => this.byPropagation(to, [from, ...facts]));
  }

  private byPropagation(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    return indirectly(this.formulas.terms, goal, facts, (all) =>
      propagate(this.formulas.terms, all, this.poll),
    );
  }
}
