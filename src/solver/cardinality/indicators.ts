import { integer } from "../../checker/kernel/rational.js";
import { BOOL, INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { CARDINALITY } from "../../checker/smtlib/cardinality.js";
import type { Core, TheorySolver } from "../theory.js";

/**
 * The linear relaxation of cardinality and pseudo-Boolean constraints. They sum the indicators `(ite p 1 0)`, of which
 * the search would know nothing until `p` has a value. With their bounds, the simplex does counting arguments at once.
 */
export class Indicators implements TheorySolver {
  private readonly bounded = new Set<Term>();

  constructor(private readonly core: Core) {}

  claim(atom: Term): boolean {
    const { terms } = this.core;
    const { name, written, definition } = terms.symbols[terms.op(atom)];
    if (definition && written && CARDINALITY.has(name))
      for (const formula of terms.args(atom)) this.bound(formula);
    return false;
  }

  private bound(formula: Term): void {
    if (this.bounded.has(formula)) return;
    this.bounded.add(formula);
    const { terms } = this.core;
    const [zero, one] = [0n, 1n].map((value) => terms.numeral(integer(value), INT));
    const indicator = (test: Term): Term => terms.make(Op.Ite, test, one, zero);
    this.state(formula, (p) => terms.make(Op.Le, zero, indicator(p)));
    this.state(formula, (p) => terms.make(Op.Le, indicator(p), one));
    if (terms.op(formula) !== Op.Not) return;
    this.state(terms.arg(formula, 0), (p) =>
      terms.make(Op.Eq, terms.make(Op.Add, indicator(p), indicator(terms.make(Op.Not, p))), one),
    );
    this.bound(terms.arg(formula, 0));
  }

  /** `law` must fold to true for both truth values. */
  private state(formula: Term, law: (formula: Term) => Term): void {
    const { core } = this;
    const general = core.terms.lambda(BOOL, law(core.terms.variable(0, BOOL)));
    core.lemma([], law(formula), (p) => p.rule("pre.either", p.term(formula), p.term(general)));
  }
}
