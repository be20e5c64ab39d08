import { heuristics } from "./heuristics.js";
import type { Relevancy } from "./relevancy.js";
import { IntStack } from "./sat/buffers.js";
import {
  type Literal,
  negate,
  NO_LITERAL,
  positive,
  type Truth,
  type Variable,
  variableOf,
  withSign,
} from "./sat/literal.js";
import { NO_VARIABLE } from "./sat/order.js";
import type { Propagator } from "./sat/propagator.js";

/**
 * How case splits are chosen: on the most active variable that matters, or within the oldest disjunction that has no
 * true disjunct yet, which follows a verification condition the way its program runs.
 */
export type Branching = "activity" | "goal";

/** Chooses decisions. */
export class Brancher {
  /** Literals that a theory wants tried first. */
  private readonly requests = new IntStack<Literal>();
  /** Pairs (variable, level) that left the order because no open goal wanted them at that level. */
  private readonly skipped = new IntStack();
  /** Where the last look at each wide goal ended. */
  private readonly cursors = new WeakMap<readonly Literal[], number>();

  constructor(
    private readonly sat: Propagator,
    private readonly relevancy: Relevancy,
    private readonly branching: Branching,
    /** A theory's preference for a positive literal. */
    private readonly advice: (literal: Literal) => Truth,
    private readonly isEliminated: (variable: Variable) => boolean,
  ) {}

  request(literal: Literal): void {
    this.requests.push(literal);
  }

  backtrack(level: number): void {
    const { skipped } = this;
    this.requests.size = 0;
    for (; skipped.size > 0 && skipped.at(skipped.size - 1) > level; skipped.size -= 2)
      this.sat.order.insert(skipped.at(skipped.size - 2) as Variable);
  }

  /** `NO_LITERAL` when everything relevant has a value. */
  next(): Literal {
    const { sat, requests, relevancy } = this;
    while (requests.size > 0) {
      const literal = requests.pop();
      if (sat.value(literal) === 0) return literal;
    }
    if (!relevancy.relevancyFiltering) return this.mostActive();
    const goal = relevancy.openGoal();
    if (goal === undefined) return NO_LITERAL;
    return this.branching === "goal" ? this.within(goal) : this.mostActive();
  }

  private mostActive(): Literal {
    const { sat, relevancy } = this;
    for (let variable = sat.order.pop(); variable !== NO_VARIABLE; variable = sat.order.pop()) {
      const literal = positive(variable);
      if (sat.value(literal) !== 0 || this.isEliminated(variable)) continue;
      if (relevancy.isRelevant(variable)) return this.preferred(literal);
      const isWanted = relevancy.isWanted(literal);
      if (isWanted !== relevancy.isWanted(negate(literal))) return this.toward(withSign(literal, isWanted));
      if (isWanted) return this.preferred(literal);
      if (!relevancy.relevancyFiltering) continue;
      this.skipped.push(variable);
      this.skipped.push(sat.level);
    }
    return NO_LITERAL;
  }

  private within(goal: readonly Literal[]): Literal {
    const { sat } = this;
    const { activity } = sat.order;
    if (goal.length === 2 && goal[0] === negate(goal[1]))
      return this.preferred(positive(variableOf(goal[0])));
    const isWide = goal.length > heuristics.search.goalWindow;
    let best = NO_LITERAL;
    let at = isWide ? (this.cursors.get(goal) ?? 0) : 0;
    for (
      let seen = 0, open = 0;
      seen < goal.length && open < heuristics.search.goalWindow;
      seen++, at = (at + 1) % goal.length
    ) {
      const literal = goal[at];
      if (sat.value(literal) !== 0) continue;
      if (open++ === 0 && isWide) this.cursors.set(goal, at);
      if (best === NO_LITERAL || activity[variableOf(literal)] > activity[variableOf(best)]) best = literal;
    }
    return best;
  }

  /** The literal, unless its variable last had the other value. */
  private toward(literal: Literal): Literal {
    const saved = this.sat.phases[variableOf(literal)];
    return saved === 0 ? literal : withSign(positive(variableOf(literal)), saved > 0);
  }

  private preferred(literal: Literal): Literal {
    return withSign(literal, (this.advice(literal) || this.sat.phases[variableOf(literal)]) > 0);
  }
}
