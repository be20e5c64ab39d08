import type { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";

/** The constants that `witness` commands declare. Searches that write into one proof share one of these. */
export class Witnesses {
  private readonly constants = new Map<Term, Term>();
  private readonly formulas = new Map<Op, Term>();

  constructor(private readonly terms: Terms) {}

  get size(): number {
    return this.constants.size;
  }

  constant(forall: Term): Term {
    const { terms } = this;
    let constant = this.constants.get(forall);
    if (constant === undefined) {
      const result = terms.boundSort(terms.arg(forall, 0));
      const op = terms.declare({
        name: `witness!${this.constants.size}`,
        kind: "skolem",
        params: [],
        result,
      });
      this.constants.set(forall, (constant = terms.make(op)));
      this.formulas.set(op, forall);
    }
    return constant;
  }

  /** The formula that a symbol is the witness of, if it is one. */
  formula(op: Op): Term | undefined {
    return this.formulas.get(op);
  }
}
