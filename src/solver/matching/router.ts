import type { Algorithm, AlgorithmClass, Reporter } from "./algorithm.js";
import type { Database } from "./database.js";
import type { Query } from "./query.js";

/** Gives each trigger to the algorithm that `choose` names for it. They all search one database. */
export class Router implements Algorithm {
  private readonly instances = new Map<AlgorithmClass, Algorithm>();
  private readonly algorithms: Algorithm[] = [];
  private readonly owners = new Map<Query, Algorithm>();

  constructor(
    private readonly database: Database,
    private readonly reporter: Reporter,
    private readonly choose: (query: Query) => AlgorithmClass,
  ) {}

  update(): void {
    for (const algorithm of this.algorithms) algorithm.update();
  }

  start(query: Query): void {
    if (!this.owners.has(query)) this.owners.set(query, this.instanceOf(this.choose(query)));
    this.owners.get(query)!.start(query);
  }

  stop(query: Query): void {
    this.owners.get(query)!.stop(query);
  }

  undo(round: number): void {
    for (const algorithm of this.algorithms) algorithm.undo?.(round);
  }

  private instanceOf(chosen: AlgorithmClass): Algorithm {
    if (!this.instances.has(chosen)) {
      const algorithm = new chosen(this.database, this.reporter);
      this.instances.set(chosen, algorithm);
      this.algorithms.push(algorithm);
    }
    return this.instances.get(chosen)!;
  }
}
