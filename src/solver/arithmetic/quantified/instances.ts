import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import type { Core, Instantiator, Universal } from "../../theory.js";
import type { ArithmeticSolver } from "../solver.js";
import { CounterexampleSearch, type Valuation, valuationIn } from "./counterexamples.js";
import { endpointsOf, isLinear } from "./parameters.js";

/** What is known of one quantifier from earlier rounds. */
interface History {
  /** The values of the parameters when there was last nothing to be had. */
  fruitless?: string;
  /** It grows fourfold each time that it is not enough. */
  work: number;
}

/**
 * Instances of arithmetical quantifiers that the assignment of a search breaks (Reynolds, King and Kuncak, "Solving
 * Quantified Linear Arithmetic by Counterexample-Guided Instantiation").
 */
export class CounterexampleGuidedInstantiation implements Instantiator {
  readonly isCheap = true;
  private readonly counterexamples: CounterexampleSearch;
  private readonly histories = new Map<Term, History>();

  constructor(
    private readonly core: Core,
    private readonly arithmetic: ArithmeticSolver,
  ) {
    this.counterexamples = new CounterexampleSearch(core.logic);
  }

  suffices({ atom }: Universal): boolean {
    return this.counterexamples.parameters(atom) !== undefined && isLinear(this.core.terms, atom);
  }

  offer<U extends Universal>(
    universals: readonly U[],
    add: (universal: U, values: readonly Term[]) => boolean,
  ): boolean {
    const { core, counterexamples, histories } = this;
    const most = heuristics.instances.counterexampleWork;
    let valuation: Valuation | undefined;
    const isAdded = (universal: U): boolean => {
      const { atom, sorts } = universal;
      const parameters = counterexamples.parameters(atom);
      if (!parameters) return false;
      // Solving for a variable under a product gives only numbers, where the ends of its range often do.
      const hasEnds = sorts.length === 1 && !histories.has(atom) && !isLinear(core.terms, atom);
      const ends = hasEnds ? endpointsOf(core.terms, universal.body) : [];
      if (ends.filter((end) => add(universal, [end])).length > 0) return true;
      valuation ??= valuationIn(core, this.arithmetic);
      const history = histories.get(atom) ?? { work: most / 16 };
      histories.set(atom, history);
      const key = parameters.map(valuation).join();
      if (key === history.fruitless || history.work > most) return false;
      const found = counterexamples.find(atom, valuation, core.deadline, history.work);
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
