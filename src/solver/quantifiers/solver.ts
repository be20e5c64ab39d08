import { Binders } from "../../checker/kernel/binders.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import type { Annotations } from "../../terms/annotations.js";
import type { SolvedInstances } from "../arithmetic/quantified/instances.js";
import type { WordInstances } from "../bitvectors/model-based.js";
import type { ENode } from "../equality/view.js";
import type { MatcherName } from "../matching/matcher.js";
import { isNegative, type Literal, negate, variableOf } from "../sat/literal.js";
import type { Core, TheorySolver } from "../theory.js";
import { arbitraryTerm } from "./domains.js";
import { Evaluator } from "./evaluator.js";
import { Explorer } from "./trigger-free.js";
import { type Instance, Instances, type Proposal } from "./instances.js";
import { type Quantifier, readQuantifier } from "./quantifier.js";
import { Scheduler } from "./scheduler.js";
import type { Strategy } from "../portfolio/strategies.js";
import { Sums } from "./sums.js";
import { isBinder } from "../syntax.js";
import { type OnMatch, TriggerIndex } from "./trigger-index.js";
import { type Trigger, TriggerChooser } from "./triggers.js";
import { Witness } from "./witnesses.js";
import { heuristics } from "../heuristics.js";

/** Hears what one search does with its quantifiers. */
export interface InstanceObserver {
  /** The quantifier has to hold for the first time. */
  quantifier?(quantifier: Quantifier, triggers: readonly Trigger[]): void;
  /** An instance is built. This happens once, however many branches use it. */
  instance?(instance: Instance, proposal: Proposal): void;
  witness?(witness: Witness): void;
}

export interface QuantifierOptions {
  readonly matcher?: MatcherName;
  /** With `false`, no quantifier is instantiated. */
  readonly instantiate?: boolean;
}

interface Setting extends QuantifierOptions {
  readonly strategy: Strategy;
  readonly observer?: InstanceObserver;
  readonly solved?: SolvedInstances;
  readonly solvedWords?: WordInstances;
  /** Whether the full assignment gives a model of the query, so that the search can end. Rounds count from 1. */
  readonly isModel?: (round: number) => boolean;
  /** The same, while triggers still match. */
  readonly isEarlyModel?: () => boolean;
  /** Called at the first full assignment of a check for which matching has nothing to add. True puts off all else. */
  readonly onDry?: () => boolean;
  /** Splits on the cases that only a quantifier could tell apart. Returns whether there were any. */
  readonly splitCases?: () => boolean;
}

const EARLY_MODEL_ROUNDS = [32, 256];

/** Between two polls of the matcher. */
const MATCHER_WORK = 700;

/** What the search keeps about a quantifier. */
interface State {
  readonly quantifier: Quantifier;
  /** The quantifiers that differ from it in annotations only, itself included. */
  readonly twins: Literal[];
  triggers?: readonly Trigger[];
  witness?: Witness;
}

/** Gives a false `forall` or a true `exists` a witness, and the other two instances. */
export class Quantifiers implements TheorySolver {
  /** Whether this check has had a full assignment for which matching had nothing to add. */
  hasRunDry = false;
  /** The quantifiers whose bodies have to hold everywhere on this branch. */
  private readonly universals: Quantifier[] = [];
  private readonly states = new Map<number, State>();
  private readonly twins = new Map<Term, Literal[]>();
  /** How many universals there were as each level began. */
  private readonly frames: number[] = [];
  private rounds = 0;
  /** The last resort of this round had nothing to add. */
  private isDry = false;
  private dryRounds = 0;
  private splitRounds = 0;
  /** Rounds in which instances that propagate were found. */
  private postponed = 0;
  /** What the cheapest match cost when terms were last enumerated out of turn. */
  private enumerated = 0;

  private readonly strategy: Strategy;
  private readonly binders: Binders;
  private readonly chooser: TriggerChooser;
  private readonly index: TriggerIndex;
  private readonly evaluator: Evaluator;
  private readonly instances: Instances;
  private readonly explorer: Explorer;
  private readonly scheduler: Scheduler;
  private readonly sums: Sums;

  constructor(
    private readonly core: Core,
    private readonly annotations: Annotations,
    private readonly options: Setting,
  ) {
    const { terms } = core;
    const { observer } = options;
    this.strategy = options.strategy;
    this.binders = new Binders(terms);
    this.chooser = new TriggerChooser(
      terms,
      this.binders,
      (sort) => arbitraryTerm(core, sort),
      () => core.poll(),
    );
    this.index = new TriggerIndex(core, this.binders, options.matcher ?? "auto", () =>
      core.poll(MATCHER_WORK),
    );
    this.evaluator = new Evaluator(core, this.binders);
    this.instances = new Instances(core, this.binders, observer?.instance?.bind(observer));
    this.sums = new Sums(core);
    this.scheduler = new Scheduler(this.strategy, this.instances, this.evaluator, () => core.poll());
    this.explorer = new Explorer(core, this.binders, this.evaluator, this.instances, this.universals);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { core, states, twins } = this;
    if (!isBinder(core.terms.op(atom))) return false;
    const quantifier = readQuantifier(core.terms, this.annotations, atom, states.size, core.generation);
    const plain = this.annotations.strip(atom);
    if (!twins.get(plain)?.push(literal)) twins.set(plain, [literal]);
    states.set(variableOf(literal), { quantifier, twins: twins.get(plain)! });
    return true;
  }

  assign(literal: Literal): void {
    const { core } = this;
    const state = this.states.get(variableOf(literal))!;
    const holds = !isNegative(literal);
    const twin = state.twins.find((other) => core.value(other) === (holds ? -1 : 1));
    if (twin !== undefined) {
      const [yes, no] = holds ? [literal, negate(twin)] : [twin, literal];
      core.lemma([yes, no], FALSE, (proof) => proof.rule("contra", proof.premise(yes), proof.premise(no)));
    } else if (holds === state.quantifier.isExists) this.skolemize(state);
    else this.universalize(state);
  }

  propagate(): void {
    if (this.sums.propagate()) return;
    if (this.universals.length > 0 && this.strategy.eagerCost > 0) this.index.match(this.onMatch);
  }

  /** Adds the most promising kind of instance that there is. Returns false if there is none, or there is a model. */
  lastResort(): boolean {
    const { strategy, explorer, scheduler, instances } = this;
    this.isDry = false;
    if (this.universals.length === 0 || this.options.instantiate === false)
      return this.options.splitCases?.() ?? false;
    // An axiom that defines a function by recursion matches for ever, though a model may have it as it stands.
    if (EARLY_MODEL_ROUNDS.includes(++this.rounds) && this.options.isEarlyModel?.()) return false;
    const before = instances.activations;
    explorer.beginRound();
    if (strategy.seeksConflicts) this.options.solved?.offer(this.universals, this.addSolved);
    if (strategy.seeksConflicts && explorer.falsify(0)) return true;
    if (
      strategy.seeksConflicts &&
      explorer.falsify(1) &&
      ++this.postponed % heuristics.instances.propagatingRounds !== 0
    )
      return true;
    this.index.match(this.onMatch);
    const cost = scheduler.leastCost;
    if (cost !== Infinity && cost >= this.enumerated + strategy.enumerationGap) {
      this.enumerated = cost;
      explorer.enumerate();
    }
    if (scheduler.release() || instances.activations > before) return true;
    // Cases may beget cases, so they leave a round to the rest now and then.
    if (++this.splitRounds % 4 !== 0 && this.options.splitCases?.()) return true;
    this.isDry = true;
    return false;
  }

  /** Where matching has run dry: tries a model, and then instances that no trigger asks for. */
  explore(): boolean {
    const { explorer } = this;
    if (!this.isDry) return false;
    this.isDry = false;
    if (!this.hasRunDry) {
      this.hasRunDry = true;
      if (this.options.onDry?.()) return true;
    }
    // Evaluating a model is dear, so it is tried ever more rarely.
    const isPowerOfTwo = (++this.dryRounds & (this.dryRounds - 1)) === 0;
    if (isPowerOfTwo && this.options.isModel?.(this.dryRounds)) return false;
    const isSolved =
      (this.options.solved?.offer(this.universals, this.addSolved) ?? false) ||
      (this.options.solvedWords?.offer(this.universals, this.addSolved) ?? false);
    if (isSolved && this.dryRounds % heuristics.instances.theoryRounds !== 0) return true;
    return explorer.falsify(1) || explorer.falsify(3) || explorer.enumerate() || isSolved;
  }

  private readonly addSolved = (quantifier: Quantifier, values: readonly Term[]): boolean => {
    if (this.instances.has(quantifier, values)) return false;
    this.instances.add({
      quantifier,
      values,
      depth: quantifier.generation + quantifier.weight,
      reason: "solved",
    });
    return true;
  };

  begin(): void {
    this.rounds = this.dryRounds = this.postponed = this.enumerated = 0;
    this.hasRunDry = false;
  }

  added(node: ENode): void {
    this.index.matcher.activate(node);
    this.sums.added(node);
  }

  merging(_kept: ENode, absorbed: ENode): void {
    this.index.matcher.merged(absorbed);
  }

  push(): void {
    this.frames.push(this.universals.length);
    this.index.matcher.push();
    this.instances.push();
    this.scheduler.push();
  }

  backtrack(level: number): void {
    const { frames } = this;
    this.index.backtrack(level, frames.length - level);
    this.instances.backtrack(level);
    this.scheduler.backtrack(level);
    this.universals.length = frames[level];
    frames.length = level;
  }

  statistics(): Record<string, number> {
    const { scheduler, instances, explorer } = this;
    return {
      quantifiers: this.states.size,
      matches: scheduler.matches,
      instances: instances.size,
      activations: instances.activations,
      ...explorer.counts,
    };
  }

  private skolemize(state: State): void {
    if (!state.witness) {
      state.witness = new Witness(this.core, this.binders, state.quantifier);
      this.options.observer?.witness?.(state.witness);
    }
    state.witness.activate();
  }

  private universalize(state: State): void {
    const { quantifier } = state;
    const { instantiate, observer, solved } = this.options;
    if (!state.triggers) {
      state.triggers =
        instantiate === false || (quantifier.patterns.length === 0 && solved?.suffice(quantifier.atom))
          ? []
          : this.chooser.choose(quantifier, this.strategy.surcharges.reserve < Infinity);
      observer?.quantifier?.(quantifier, state.triggers);
    }
    this.universals.push(quantifier);
    const depth = quantifier.generation + quantifier.weight;
    for (const trigger of state.triggers) {
      if (trigger.patterns.length > 0) this.index.enable(quantifier, trigger);
      else this.scheduler.propose({ quantifier, values: trigger.values, depth, reason: trigger }, trigger);
    }
  }

  private readonly onMatch: OnMatch = (quantifier, trigger, values, generation, tops) => {
    const { graph } = this.core;
    const depth = generation + quantifier.weight;
    const matched =
      this.options.observer?.instance && trigger.patterns.map((_, i) => graph.term(tops[i] as ENode));
    this.core.poll(3);
    this.scheduler.propose({ quantifier, values, depth, reason: trigger, matched }, trigger);
  };
}
