import type { Algorithm, AlgorithmClass, Reporter } from "./algorithm.js";
import { CodeTreeMatcher } from "./code-tree/code-tree.js";
import type { Database } from "./database.js";
import type { Query } from "./query.js";
import { RelationalMatcher } from "./relational/generic-join.js";
import { Router } from "./router.js";

/** The steps that code trees may take for each row or match made, and in all before any. */
const STEPS_PER_ROW = 16;
const FREE_STEPS = 10_000;

/** From this many subpatterns side by side, backtracking may try all their combinations in vain. */
const MANY_SIBLINGS = 4;

class Wasteful extends Error {}

/** Whether backtracking can take far more steps on the query than there are rows and matches. */
function canBlowUp(query: Query): boolean {
  const { atoms } = query;
  const isApplication = (slot: number): boolean => query.atomIn(slot)?.ground === false;
  return (
    atoms.some(({ args }) => args.filter(isApplication).length >= MANY_SIBLINGS) ||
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
  private readonly running: Query[] = [];

  constructor(
    private readonly database: Database,
    private readonly reporter: Reporter,
  ) {
    this.algorithm = new CodeTreeMatcher(database, reporter);
  }

  update(): void {
    this.supervise(() => this.algorithm.update());
  }

  start(query: Query): void {
    this.running.push(query);
    this.supervise(() => this.algorithm.start(query));
  }

  stop(query: Query): void {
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
    if (steps > FREE_STEPS + STEPS_PER_ROW * rowsMade) throw new Wasteful();
  };

  /** Starting every trigger anew also finds what the interrupted search had left. */
  private switchOver(): void {
    this.hasSwitched = true;
    this.database.supervisor = undefined;
    const choose = (query: Query): AlgorithmClass => (canBlowUp(query) ? RelationalMatcher : CodeTreeMatcher);
    this.algorithm = new Router(this.database, this.reporter, choose);
    for (const query of this.running) this.algorithm.start(query);
  }
}
