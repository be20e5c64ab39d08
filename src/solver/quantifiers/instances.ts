import type { Binders } from "../../checker/kernel/binders.js";
import type { Term } from "../../checker/kernel/terms.js";
import { NO_NODE } from "../equality/view.js";
import { atGeneration } from "../generation.js";
import { heuristics } from "../heuristics.js";
import type { Justification } from "../proof/builder.js";
import { gaveUp, Stop } from "../reasons.js";
import { withSign } from "../sat/literal.js";
import type { Core, Lemma } from "../theory.js";
import type { Quantifier } from "./quantifier.js";
import type { Trigger } from "./triggers.js";
import { ABSENT, TupleTable } from "./tuples.js";

const INSTANCE_WORK = 10;

export const instanceLimit = (count: string): Stop =>
  new Stop(gaveUp(`quantifier instantiation reached ${count}`));

/** What made the solver want an instance: a match of this trigger, or one of the other ways. */
export type Reason = Trigger | "falsified" | "enumerated" | "solved";

/** An instance that the solver may add. */
export interface Proposal {
  readonly quantifier: Quantifier;
  readonly values: readonly Term[];
  /** The quantifier's weight plus the greatest generation among the terms that led to it. */
  readonly generation: number;
  readonly reason: Reason;
  /** The terms that the trigger's patterns matched. Kept only for an observer. */
  readonly matched?: readonly Term[];
}

/** An instance that the solver has added. It is the `origin` of its lemma. */
export class Instance {
  constructor(
    /** Dense from 0 within one search. */
    readonly id: number,
    readonly quantifier: Quantifier,
    readonly values: readonly Term[],
    readonly formula: Term,
  ) {}
}

/** The instances so far. Each is built once and kept for good, but is active only on branches that ask for it. */
export class Instances {
  activations = 0;
  private readonly lemmas: Lemma[] = [];
  /** From values to places in `lemmas`. */
  private readonly built = new TupleTable();
  /** The classes that the values of the active instances had when they were activated. */
  private readonly onBranch = new TupleTable();

  constructor(
    private readonly core: Core,
    private readonly binders: Binders,
    private readonly observe?: (instance: Instance, proposal: Proposal) => void,
  ) {}

  get size(): number {
    return this.lemmas.length;
  }

  /** Whether the instance, or one with equal values, is active. */
  has({ id }: Quantifier, values: readonly Term[]): boolean {
    const index = this.built.get(id, values);
    if (index !== ABSENT && this.core.isActive(this.lemmas[index])) return true;
    return this.onBranch.get(id, this.classes(values)) !== ABSENT;
  }

  /** Whether the instance was made before, and took part in a conflict. */
  hasHelped({ quantifier, values }: Proposal): boolean {
    const index = this.built.get(quantifier.id, values);
    return index !== ABSENT && this.core.hasHelped(this.lemmas[index]);
  }

  /** Activates an instance that the branch does not have. */
  add(proposal: Proposal): void {
    const { core } = this;
    const { quantifier, values } = proposal;
    this.activations++;
    core.trail.record(this.onBranch, this.onBranch.size);
    this.onBranch.set(quantifier.id, this.classes(values), 0);
    const index = this.built.get(quantifier.id, values);
    if (index !== ABSENT) return void core.activate(this.lemmas[index]);

    if (this.size === heuristics.instances.most) throw instanceLimit(`${this.size} instances`);
    const { made } = core.terms;
    const formula = this.binders.instantiate(quantifier.annotatedBody, values);
    core.poll(INSTANCE_WORK + 2 * (core.terms.made - made));
    const instance = new Instance(this.size, quantifier, values, formula);
    const premise = withSign(core.literal(quantifier.atom), !quantifier.isExists);
    const rule = quantifier.isExists ? "inst_not_exists" : "inst";
    const justify: Justification = (proof) =>
      values.reduce((theorem, value) => proof.rule(rule, proof.term(value), theorem), proof.premise(premise));
    this.built.set(quantifier.id, values, instance.id);
    const lemma = (): Lemma => core.lemma([premise], formula, justify, { scoped: true, origin: instance });
    // Even a weight of 0 makes younger terms, or a loop would never grow costly.
    const generation = proposal.generation + (quantifier.weight === 0 ? 1 : 0);
    this.lemmas.push(atGeneration(core, generation, lemma));
    this.observe?.(instance, proposal);
  }

  private classes(values: readonly Term[]): number[] {
    const { graph } = this.core;
    return values.map((value) => {
      const node = graph.find(value);
      return node === NO_NODE ? ~value : graph.root(node);
    });
  }
}
