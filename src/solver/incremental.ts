import type { Term } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import { Attempt, type AttemptOptions } from "./portfolio/member.js";
import type { Deadline } from "./deadline.js";
import { Batch, type Premise, type Traits } from "./premises.js";
import { styleOf, type Strategy } from "./portfolio/strategies.js";
import { heuristics } from "./heuristics.js";

/** A run of assertions that no `push` parts. */
interface Layer {
  /** How many assertions there are up to its end. */
  readonly to: number;
  readonly batch: Batch;
  /** The scope of the search that holds it. */
  readonly scope: number;
  /** Of it and all earlier layers. */
  readonly traits: Traits;
  readonly size: number;
}

/**
 * The search that lives from check to check, with a scope for each `push`. What it has encoded, compiled, matched
 * and learned below a `pop` stays. What lay above is dead weight, so now and then it starts again.
 */
export class Resident {
  private readonly layers: Layer[] = [];
  private attempt?: Attempt;
  /** How many layers have been given to the attempt, and not been popped since. */
  private given = 0;
  private mostVariables = Infinity;

  constructor(private readonly query: AnnotatedQuery) {}

  get traits(): Traits {
    return this.layers.at(-1)?.traits ?? { isQuantified: false, hasTriggers: false };
  }

  /** About how many subterms the premises of the last check have. */
  get size(): number {
    return this.layers.at(-1)?.size ?? 0;
  }

  /** Only the first `count` assertions are left. */
  retract(count: number): void {
    const { layers } = this;
    this.given -= this.attempt?.withdraw() ?? 0;
    while (layers.length > 0 && layers.at(-1)!.to > count) {
      const { scope, batch } = layers.pop()!;
      // Old lemmas stay in the search, and no proof can use a definition, or a constant or lambda array, that is gone.
      if (scope === 0 || batch.recurses || batch.hasWholeArrays) this.discard();
    }
    this.given = Math.min(this.given, layers.length);
  }

  /** The search cannot go on, or should not. */
  discard(): void {
    this.attempt = undefined;
    this.mostVariables = Infinity;
    this.given = 0;
  }

  /** All the premises of the last check. */
  premises(): Premise[] {
    return this.layers.flatMap(({ batch }) => batch.premises);
  }

  /** The search, ready for the check that the script has come to. A scope begins at each of the `marks`. */
  prepare(
    marks: readonly number[],
    options: AttemptOptions,
    deadline: Deadline,
    strategy: Strategy,
  ): Attempt {
    const { layers, query } = this;
    this.retract(query.script.assertions.length);
    this.addLayers(marks, deadline);
    const chosen = this.traits.isQuantified ? strategy : undefined;
    if (this.attempt && (this.isSpent(this.attempt) || (chosen && chosen !== this.attempt.strategy)))
      this.discard();

    const task = {
      options,
      deadline,
      premises: () => this.premises(),
      isHurried: options.patience !== undefined,
    };
    const attempt = (this.attempt ??= new Attempt(query, task, styleOf(chosen), chosen));
    attempt.reassign(task);
    const kept = attempt.search.closeScopes(layers[this.given - 1]?.scope ?? 0);
    while (this.given > 0 && layers[this.given - 1].scope > kept) this.given--;
    for (; this.given < layers.length; this.given++) {
      const { batch, scope } = layers[this.given];
      attempt.add(batch.premises, scope > (layers[this.given - 1]?.scope ?? 0));
    }
    return attempt;
  }

  private isSpent({ search, flood }: Attempt): boolean {
    if (this.mostVariables === Infinity)
      this.mostVariables = 2 * search.variables + heuristics.incremental.spareVariables;
    return flood !== undefined || search.variables > this.mostVariables;
  }

  private addLayers(marks: readonly number[], deadline: Deadline): void {
    const { assertions, assumptions } = this.query.script;
    let from = this.layers.at(-1)?.to ?? 0;
    let next = marks.length;
    while (next > 0 && marks[next - 1] >= from) next--;
    while (from < assertions.length) {
      const opensScope = marks[next] === from;
      if (opensScope) next++;
      const to = marks[next] ?? assertions.length;
      this.addLayer(assertions.slice(from, to), from, to, opensScope && from > 0, deadline);
      from = to;
    }
    // They end past any assertion, so that the next check retracts them.
    if (assumptions.length > 0) this.addLayer(assumptions, from, Infinity, true, deadline);
  }

  private addLayer(
    formulas: Term[],
    from: number,
    to: number,
    opensScope: boolean,
    deadline: Deadline,
  ): void {
    const below = this.layers.at(-1);
    const indices = formulas.map((_, i) => from + i);
    const batch = new Batch(this.query, formulas, indices, deadline);
    const traits = {
      isQuantified: batch.isQuantified || this.traits.isQuantified,
      hasTriggers: batch.hasTriggers || this.traits.hasTriggers,
    };
    const scope = (below?.scope ?? 0) + (opensScope ? 1 : 0);
    this.layers.push({ to, batch, scope, traits, size: this.size + batch.size });
  }
}
