import type { Term } from "../../../checker/kernel/terms.js";
import type { Core } from "../../theory.js";
import type { Arithmetic } from "../solver.js";
import { Counterexamples, SEARCH_WORK, type Valuation, valuationIn } from "./counterexamples.js";
import { isLinear } from "./parameters.js";

/** What is known of one quantifier from earlier rounds. */
interface History {
  /** The values of the parameters when there was last nothing to be had. */
  fruitless?: string;
  /** It grows fourfold each time that it is not enough. */
  work: number;
}

const FIRST_WORK = SEARCH_WORK / 16;

/** Counterexample-guided instantiation: instances of arithmetical quantifiers that the assignment of a search breaks. */
export class SolvedInstances {
  private readonly counterexamples: Counterexamples;
  private readonly histories = new Map<Term, History>();

  constructor(
    private readonly core: Core,
    private readonly arithmetic: Arithmetic,
  ) {
    this.counterexamples = new Counterexamples(core.terms);
  }

  /** Whether these instances are all that a quantifier needs, so that others would only be in the way. */
  suffice(quantifier: Term): boolean {
    return this.counterexamples.parameters(quantifier) !== undefined && isLinear(this.core.terms, quantifier);
  }

  /**
   * At a full assignment, offers values for each quantifier that has to hold and does not. `add` returns false for an
   * instance that the search has already. Returns whether any was added.
   */
  offer<Universal extends { readonly atom: Term; readonly sorts: readonly unknown[] }>(
    universals: readonly Universal[],
    add: (universal: Universal, values: readonly Term[]) => boolean,
  ): boolean {
    const { core, counterexamples, histories } = this;
    let valuation: Valuation | undefined;
    const isAdded = (universal: Universal): boolean => {
      const { atom, sorts } = universal;
      const parameters = counterexamples.parameters(atom);
      if (!parameters) return false;
      valuation ??= valuationIn(core, this.arithmetic);
      const history = histories.get(atom) ?? { work: FIRST_WORK };
      histories.set(atom, history);
      const key = parameters.map(valuation).join();
      if (key === history.fruitless || history.work > SEARCH_WORK) return false;
      const found = counterexamples.find(atom, valuation, (work) => core.poll(work), history.work);
      if (found === "unknown") history.work *= 4;
      else if (found === "none") history.fruitless = key;
      else
        return (
          add(universal, found.solved().slice(0, sorts.length)) ||
          add(universal, found.values.slice(0, sorts.length))
        );
      return false;
    };
    return universals.filter(isAdded).length > 0;
  }
}
