import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { truthIn } from "../model/build.js";
import { TooLarge } from "../preprocess/simplifier.js";
import type { Core, Instantiator, Universal } from "../theory.js";
import { Counterexamples, prenexOf } from "./counterexamples.js";
import { BitVectorTerms } from "./terms.js";

/**
 * Model-based instantiation (Wintersteiger, Hamadi and de Moura, "Efficiently Solving Quantified Bit-Vector Formulas"),
 * for quantifiers over bit-vectors and formulas that no trigger can serve: those whose variables are no declared
 * function's arguments. A circuit finds values at which the body fails, given the search's own values.
 */
export class ModelBasedInstantiation implements Instantiator {
  private readonly bv: BitVectorTerms;
  private readonly searches = new Map<Universal, Counterexamples | undefined>();

  constructor(
    private readonly core: Core,
    private readonly valueOf: (vector: Term) => bigint | undefined,
  ) {
    this.bv = new BitVectorTerms(core.terms);
  }

  offer<U extends Universal>(
    universals: readonly U[],
    add: (universal: U, values: readonly Term[]) => boolean,
  ): boolean {
    let hasAdded = false;
    for (const quantifier of universals) {
      if (!this.searches.has(quantifier)) this.searches.set(quantifier, this.begin(quantifier));
      const search = this.searches.get(quantifier);
      try {
        const values = search && this.counterexample(search);
        if (values && add(quantifier, values.slice(0, quantifier.sorts.length))) hasAdded = true;
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
        this.searches.set(quantifier, undefined);
      }
    }
    return hasAdded;
  }

  private begin({ patterns, sorts, body }: Universal): Counterexamples | undefined {
    const { core } = this;
    const prenex = patterns.length === 0 ? prenexOf(core.terms, sorts, body) : undefined;
    return prenex && new Counterexamples(core.logic, prenex);
  }

  private counterexample(search: Counterexamples): Term[] | undefined {
    const { terms, deadline } = this.core;
    const pins = search.prenex.parameters.map((one) => terms.make(Op.Eq, one, this.current(one)));
    const found = search.next(pins, heuristics.bitvectors.instanceGuesses, deadline);
    return typeof found === "string" ? undefined : found;
  }

  /** The search's value for a term, or else the term itself. */
  private current(parameter: Term): Term {
    const { core, bv } = this;
    const width = bv.width(parameter);
    if (width === 0) return truthIn(core, parameter) ?? parameter;
    const value = this.valueOf(parameter);
    return value === undefined ? parameter : bv.literal(value, width);
  }
}
