import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { addTo } from "../../solver/multimap.js";
import { by, type Fact } from "../../solver/proof/node.js";
import { formulaOf, junction, peel, signed } from "../../terms/signs.js";
import type { Formulas } from "../formulas.js";
import type { Premises } from "./premises.js";

/** An asserted `forall`, and an application in it that has all its variables among the arguments. */
interface Macro {
  readonly quantifier: Term;
  /** For each variable, outermost first, the argument that it is. */
  readonly places: readonly number[];
}

/** z3 takes an axiom such as "for all x, f(x) = t" as a definition, and expands f in other assertions without citing it. */
export class Macros {
  private readonly byHead = new Map<Op, Macro[]>();

  constructor(
    private readonly formulas: Formulas,
    private readonly premises: Premises,
  ) {
    for (const formula of premises.conjuncts.formulas())
      if (formulas.terms.op(formula) === Op.Forall) this.consider(formula);
  }

  /** The instances that expand the applications in `roots`, and in turn those that the expansions bring. */
  instancesFor(roots: readonly Term[]): Fact[] {
    const { formulas, premises, byHead } = this;
    const { terms } = formulas;
    const facts: Fact[] = [];
    const closedParts = (within: readonly Term[]): Set<Term> =>
      formulas.subterms(within, (term) => !formulas.isQuantifier(term));
    const parts = closedParts(byHead.size > 0 ? roots : []);
    for (const part of parts) {
      if (facts.length >= heuristics.replay.macroInstances) break;
      for (const { quantifier, places } of byHead.get(terms.op(part)) ?? []) {
        const values = places.map((place) => terms.arg(part, place));
        const formula = formulas.at(quantifier, values);
        const { proof } = premises.fact(quantifier)!;
        facts.push({
          formula,
          proof: values.reduce((all, value) => by("inst", value, all), proof),
        });
        for (const more of closedParts([formula])) parts.add(more);
      }
    }
    return facts;
  }

  private consider(quantifier: Term): void {
    const { formulas, byHead } = this;
    const { terms } = formulas;
    const { sorts, body } = formulas.block(quantifier);
    const literal = peel(terms, signed(body, true));
    if (junction(terms, literal)) return;
    const variables = sorts.map((sort, i) => terms.variable(sorts.length - 1 - i, sort));
    const isTransparent = (term: Term): boolean =>
      term === formulaOf(literal) || [Op.Not, Op.Add, Op.Sub, Op.Neg].includes(terms.op(term));
    for (const use of formulas.subterms([formulaOf(literal)], isTransparent)) {
      const op = terms.op(use);
      const places = variables.map((variable) => terms.args(use).indexOf(variable));
      if (terms.symbols[op].kind !== "query" || places.includes(-1)) continue;
      addTo(byHead, op, { quantifier, places });
    }
  }
}
