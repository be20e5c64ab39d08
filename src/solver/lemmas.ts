import type { Term } from "../checker/kernel/terms.js";
import { TrailedStack } from "./backtrack/containers.js";
import type { Trail } from "./backtrack/trail.js";
import type { Justification } from "./proof/builder.js";
import type { Relevancy } from "./relevancy.js";
import { IntStack } from "./sat/buffers.js";
import { type Literal, variableOf } from "./sat/literal.js";
import type { Core, Lemma } from "./theory.js";

/** Which lemmas are relevant on the current branch. */
export class ActiveLemmas {
  private readonly clauses: (readonly (readonly Literal[])[])[] = [];
  /** Each clause of a lemma starts with its premises, negated. */
  private readonly premiseCounts: number[] = [];
  private readonly generations: number[] = [];
  private readonly isLasting: boolean[] = [];
  private readonly isActive: boolean[] = [];
  private readonly active: TrailedStack<Lemma>;
  /** Lasting lemmas that a backtrack has made inactive, newest first. */
  private readonly lapsed = new IntStack<Lemma>();

  constructor(
    trail: Trail,
    private readonly relevancy: Relevancy,
  ) {
    this.active = new TrailedStack(trail, (lemma) => {
      this.isActive[lemma] = false;
      if (this.isLasting[lemma]) this.lapsed.push(lemma);
    });
  }

  get count(): number {
    return this.clauses.length;
  }

  add(
    clauses: readonly (readonly Literal[])[],
    premiseCount: number,
    lasting: boolean,
    generation: number,
  ): Lemma {
    const lemma = (this.clauses.push(clauses) - 1) as Lemma;
    this.premiseCounts.push(premiseCount);
    this.generations.push(generation);
    this.isLasting.push(lasting);
    this.isActive.push(false);
    this.activate(lemma);
    return lemma;
  }

  has(lemma: Lemma): boolean {
    return this.isActive[lemma];
  }

  /** Whether a variable of its conclusion has any activity. */
  hasHelped(lemma: Lemma, activity: ArrayLike<number>): boolean {
    for (const clause of this.clauses[lemma])
      for (let i = this.premiseCounts[lemma]; i < clause.length; i++)
        if (activity[variableOf(clause[i])] > 0) return true;
    return false;
  }

  activate(lemma: Lemma): boolean {
    if (this.isActive[lemma]) return false;
    this.isActive[lemma] = true;
    this.active.push(lemma);
    const clauses = this.clauses[lemma];
    for (let i = 0; i < clauses.length; i++) this.relevancy.require(clauses[i], this.generations[lemma]);
    return true;
  }

  /** Activates the lasting lemmas again after a backtrack, unless that closed the scope that they were made in. */
  revive(closesScope: boolean): void {
    if (closesScope) this.lapsed.size = 0;
    while (this.lapsed.size > 0) this.activate(this.lapsed.pop());
  }
}

/**
 * Lemmas that are each stated once, and relevant only on the branches of the search that ask for them. The methods that
 * ask return whether a lemma is news to the current branch.
 */
export class LemmaCache {
  private readonly known = new Map<number | string, Lemma[]>();

  constructor(private readonly core: Core) {}

  get size(): number {
    return this.known.size;
  }

  get(key: number | string): readonly Lemma[] | undefined {
    return this.known.get(key);
  }

  /** Asks for the lemmas of `key`. The first time, `make` states them. */
  once(key: number | string, make: () => Lemma[]): boolean {
    const lemmas = this.known.get(key);
    if (!lemmas) this.known.set(key, make());
    return !lemmas || lemmas.filter((lemma) => this.core.activate(lemma)).length > 0;
  }

  /** Asks for "the premises imply the formula". */
  require(formula: Term, justify: Justification, premises: readonly Literal[] = []): boolean {
    const key = premises.length === 0 ? formula : `${formula} ${premises.toSorted()}`;
    return this.once(key, () => [this.core.lemma(premises, formula, justify, { scoped: true })]);
  }

  /** The same, for a formula that `rule` proves from terms alone. */
  axiom(formula: Term, rule: string, ...args: Term[]): boolean {
    return this.require(formula, (p) => p.rule(rule, ...args.map((arg) => p.term(arg))));
  }
}
