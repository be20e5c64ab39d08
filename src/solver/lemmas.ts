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
    for (const clause of this.clauses[lemma]) this.relevancy.require(clause, this.generations[lemma]);
    return true;
  }

  /** Activates the lasting lemmas again after a backtrack, unless that closed the scope that they were made in. */
  revive(closesScope: boolean): void {
    if (closesScope) this.lapsed.size = 0;
    while (this.lapsed.size > 0) this.activate(this.lapsed.pop());
  }
}

/** Activates the scoped lemmas for `key`, which are made the first time. Returns whether any was inactive. */
export function activateOnce<Key>(
  core: Core,
  known: Map<Key, Lemma[]>,
  key: Key,
  make: () => Lemma[],
): boolean {
  const lemmas = known.get(key);
  if (!lemmas) known.set(key, make());
  return !lemmas || lemmas.filter((lemma) => core.activate(lemma)).length > 0;
}

/** Lemmas, each stated once, and relevant only on the branches of the search that ask for it. */
export class LemmaCache {
  private readonly known = new Map<Term | string, Lemma>();

  constructor(private readonly core: Core) {}

  get size(): number {
    return this.known.size;
  }

  /** "The premises imply the formula". Returns false if that was in force already. */
  require(formula: Term, justify: Justification, premises: readonly Literal[] = []): boolean {
    const key = premises.length === 0 ? formula : `${formula} ${premises.toSorted()}`;
    const lemma = this.known.get(key);
    if (lemma !== undefined) return this.core.activate(lemma);
    this.known.set(key, this.core.lemma(premises, formula, justify, { scoped: true }));
    return true;
  }

  /** The same, for a formula that `rule` proves from terms alone. */
  axiom(formula: Term, rule: string, ...args: Term[]): boolean {
    return this.require(formula, (p) => p.rule(rule, ...args.map((arg) => p.term(arg))));
  }
}
