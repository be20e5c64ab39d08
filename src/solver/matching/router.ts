import type { Algorithm, AlgorithmClass, Reporter } from "./algorithm.js";
import type { TermDatabase } from "./database.js";
import type { ConjunctiveQuery } from "./query.js";

/** Gives each trigger to the algorithm that `choose` names for it. They all search one database. */
export class Router implements Algorithm {
  private readonly instances = new Map<AlgorithmClass, Algorithm>();
  private readonly owners = new Map<ConjunctiveQuery, Algorithm>();

  constructor(
    private readonly database: TermDatabase,
    private readonly reporter: Reporter,
    private readonly choose: (query: ConjunctiveQuery) => AlgorithmClass,
  ) {}

  update(): void {
    for (const algorithm of this.instances.values()) algorithm.update();
  }

  start(query: ConjunctiveQuery): void {
    if (!this.owners.has(query)) this.owners.set(query, this.instanceOf(this.choose(query)));
    this.owners.get(query)!.start(query);
  }

  stop(query: ConjunctiveQuery): void {
    this.owners.get(query)!.stop(query);
  }

  undo(round: number): void {
    for (const algorithm of this.instances.values()) algorithm.undo?.(round);
  }

  private instanceOf(chosen: AlgorithmClass): Algorithm {
    if (!this.instances.has(chosen)) this.instances.set(chosen, new chosen(this.database, this.reporter));
    return this.instances.get(chosen)!;
  }
}
