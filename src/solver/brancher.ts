import type { Relevancy } from "./relevancy.js";
import { IntStack } from "./sat/buffers.js";
import {
  type Literal,
  negate,
  NO_LITERAL,
  positive,
  type Truth,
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

  constructor(
    private readonly sat: Propagator,
    private readonly relevancy: Relevancy,
    private readonly branching: Branching,
    /** A theory's preference for a positive literal. */
    private readonly advice: (literal: Literal) => Truth,
  ) {}

  request(literal: Literal): void {
    this.requests.push(literal);
  }

  backtrack(): void {
    this.requests.size = 0;
  }

  /** `NO_LITERAL` when everything relevant has a value. */
  next(): Literal {
    const { sat, requests, relevancy } = this;
    while (requests.size > 0) {
      const literal = requests.pop();
      if (sat.value(literal) === 0) return literal;
    }
    if (!relevancy.selective) return this.mostActive();
    const goal = relevancy.openGoal();
    if (goal === undefined) return NO_LITERAL;
    return this.branching === "goal" ? this.within(goal) : this.mostActive();
  }

  private mostActive(): Literal {
    const { sat, relevancy } = this;
    for (let variable = sat.order.pop(); variable !== NO_VARIABLE; variable = sat.order.pop()) {
      const literal = positive(variable);
      if (sat.value(literal) !== 0) continue;
      if (relevancy.isRelevant(variable)) return this.preferred(literal);
      const isWanted = relevancy.isWanted(literal);
      if (isWanted !== relevancy.isWanted(negate(literal))) return this.toward(withSign(literal, isWanted));
      if (isWanted) return this.preferred(literal);
    }
    return NO_LITERAL;
  }

  private within(goal: readonly Literal[]): Literal {
    const { sat } = this;
    const { activity } = sat.order;
    if (goal.length === 2 && goal[0] === negate(goal[1]))
      return this.preferred(positive(variableOf(goal[0])));
    let best = NO_LITERAL;
    for (const literal of goal) {
      if (sat.value(literal) !== 0) continue;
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
