import { heuristics } from "../heuristics.js";
import type { Algorithm, AlgorithmClass, Reporter } from "./algorithm.js";
import { CodeTreeMatcher } from "./code-tree/code-tree.js";
import type { TermDatabase } from "./database.js";
import type { ConjunctiveQuery } from "./query.js";
import { RelationalMatcher } from "./relational/generic-join.js";
import { Router } from "./router.js";

class Wasteful extends Error {}

/** Whether backtracking can take far more steps on the query than there are rows and matches. */
function canBlowUp(query: ConjunctiveQuery): boolean {
  const { atoms } = query;
  const isApplication = (slot: number): boolean => query.atomIn(slot)?.ground === false;
  return (
    atoms.some(({ args }) => args.filter(isApplication).length >= heuristics.matching.siblings) ||
    query.variableSlots.some((slot) => atoms.filter(({ args }) => args.includes(slot)).length > 1)
  );
}

/**
 * Code trees are the fastest on most real queries, even for joins, since they need no planning. So all
 * triggers start there. Once the search has taken many steps for little, the triggers that can be to
 * blame move to generic join for good.
 */
export class AutoMatcher implements Algorithm {
  private algorithm: Algorithm;
  private hasSwitched = false;
  private readonly running: ConjunctiveQuery[] = [];

  constructor(
    private readonly database: TermDatabase,
    private readonly reporter: Reporter,
  ) {
    this.algorithm = new CodeTreeMatcher(database, reporter);
  }

  update(): void {
    this.supervise(() => this.algorithm.update());
  }

  start(query: ConjunctiveQuery): void {
    this.running.push(query);
    this.supervise(() => this.algorithm.start(query));
  }

  stop(query: ConjunctiveQuery): void {
    this.running.pop();
    this.algorithm.stop(query);
  }

  private supervise(search: () => void): void {
    if (this.hasSwitched) return search();
    this.database.supervisor = this.interruptIfWasteful;
    try {
      search();
    } catch (error) {
      if (!(error instanceof Wasteful)) throw error;
      this.switchOver();
    }
    this.database.supervisor = undefined;
  }

  private readonly interruptIfWasteful = (): void => {
    const { steps, rowsMade } = this.database;
    const { freeSteps, stepsPerRow } = heuristics.matching;
    if (steps > freeSteps + stepsPerRow * rowsMade) throw new Wasteful();
  };

  /** Starting every trigger anew also finds what the interrupted search had left. */
  private switchOver(): void {
    this.hasSwitched = true;
    this.database.supervisor = undefined;
    const choose = (query: ConjunctiveQuery): AlgorithmClass =>
      canBlowUp(query) ? RelationalMatcher : CodeTreeMatcher;
    this.algorithm = new Router(this.database, this.reporter, choose);
    for (const query of this.running) this.algorithm.start(query);
  }
}
