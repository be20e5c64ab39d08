import { Binders } from "../../checker/kernel/binders.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import { isQuantifier } from "../../terms/operators.js";
import { TrailedStack } from "../backtrack/containers.js";
import type { ENode } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import { addTo } from "../multimap.js";
import type { Strategy } from "../portfolio/strategies.js";
import { isNegative, type Literal, negate, variableOf } from "../sat/literal.js";
import type { Core, Instantiator, Setting, TheorySolver } from "../theory.js";
import { InstanceEvaluator } from "./evaluator.js";
import { type Instance, Instances, type Proposal } from "./instances.js";
import { type Quantifier, readQuantifier } from "./quantifier.js";
import { Scheduler } from "./scheduler.js";
import { SumMerger } from "./sums.js";
import { TriggerFreeInstantiation } from "./trigger-free.js";
import { type OnMatch, TriggerIndex } from "./trigger-index.js";
import { type Trigger, TriggerChooser } from "./triggers.js";
import { Witness } from "./witnesses.js";

declare module "../search.js" {
  interface SearchObserver {
    /** The quantifier has to hold for the first time. */
    quantifier?(quantifier: Quantifier, triggers: readonly Trigger[]): void;
    /** An instance is built. This happens once, however many branches use it. */
    instance?(instance: Instance, proposal: Proposal): void;
    witness?(witness: Witness): void;
  }
}

/** The rounds in which a model is tried, though triggers still match. */
const EARLY_MODEL_ROUNDS = [32, 256];

/** What the search keeps about a quantifier. */
interface State {
  readonly quantifier: Quantifier;
  /** The quantifiers that differ from it in annotations only, itself included. */
  readonly twins: Literal[];
  triggers?: readonly Trigger[];
  witness?: Witness;
}

/** Gives a false `forall` or a true `exists` a witness, and the other two instances. */
export class QuantifierSolver implements TheorySolver {
  /** The quantifiers whose bodies have to hold everywhere on this branch. */
  private readonly universals: TrailedStack<Quantifier>;
  private readonly states = new Map<number, State>();
  private readonly twins = new Map<Term, Literal[]>();
  private rounds = 0;
  /** The last resort of this round had nothing to add. */
  private isSaturated = false;
  /** Whether that has happened before in this check. */
  private hasSaturated = false;
  private saturatedRounds = 0;
  private splitRounds = 0;
  /** Rounds in which instances that propagate were found. */
  private postponed = 0;
  /** What the cheapest match cost when terms were last enumerated out of turn. */
  private enumerated = 0;

  private readonly instantiators: readonly Instantiator[];
  private readonly binders: Binders;
  private readonly chooser: TriggerChooser;
  private readonly index: TriggerIndex;
  private readonly evaluator: InstanceEvaluator;
  private readonly instances: Instances;
  private readonly triggerFree: TriggerFreeInstantiation;
  private readonly scheduler: Scheduler;
  private readonly sums: SumMerger;

  constructor(
    private readonly core: Core,
    private readonly strategy: Strategy,
    private readonly options: Setting,
  ) {
    const { observer } = options;
    this.universals = new TrailedStack(core.trail);
    this.instantiators = core.solvers.flatMap(({ instantiator }) => instantiator ?? []);
    this.binders = new Binders(core.terms);
    this.chooser = new TriggerChooser(core, this.binders);
    this.index = new TriggerIndex(core, this.binders, options.matcher ?? "auto");
    this.evaluator = new InstanceEvaluator(core, this.binders);
    this.instances = new Instances(core, this.binders, observer?.instance?.bind(observer));
    this.sums = new SumMerger(core);
    this.scheduler = new Scheduler(core, strategy, this.instances, this.evaluator);
    this.triggerFree = new TriggerFreeInstantiation(
      core,
      this.binders,
      this.evaluator,
      this.instances,
      this.universals.items,
    );
  }

  claim(atom: Term, literal: Literal): boolean {
    const { core, states, twins } = this;
    const { annotations } = core.logic.query;
    if (!isQuantifier(core.terms.op(atom))) return false;
    const quantifier = readQuantifier(core.terms, annotations, atom, states.size, core.generation);
    const plain = annotations.strip(atom);
    addTo(twins, plain, literal);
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
    if (this.universals.length > 0 && heuristics[this.strategy.name].cost > 0) this.index.match(this.onMatch);
  }

  /** Adds the most promising kind of instance that there is. Returns false if there is none, or there is a model. */
  lastResort(): boolean {
    const { strategy, triggerFree, scheduler, instances } = this;
    this.isSaturated = false;
    if (this.universals.length === 0 || this.options.instantiate === false) return this.splitTheories();
    // An axiom that defines a function by recursion matches for ever, though a model may have it as it stands.
    if (EARLY_MODEL_ROUNDS.includes(++this.rounds) && this.options.isEarlyModel?.()) return false;
    const before = instances.activations;
    triggerFree.beginRound();
    if (strategy.seeksConflicts && this.seekConflicts()) return true;
    this.index.match(this.onMatch);
    const cost = scheduler.leastCost;
    if (
      strategy.seeksConflicts &&
      cost !== Infinity &&
      cost >= this.enumerated + heuristics.conflicts.enumerationGap
    ) {
      this.enumerated = cost;
      triggerFree.enumerate();
    }
    const horizon =
      !this.hasSaturated && this.options.isHurried?.() ? heuristics.instances.horizon : Infinity;
    if (scheduler.release(horizon) || instances.activations > before) return true;
    // Cases may beget cases, so they leave a round to the rest now and then.
    if (++this.splitRounds % heuristics.instances.splitRounds !== 0 && this.splitTheories()) return true;
    this.isSaturated = true;
    return false;
  }

  /** Where E-matching has saturated: tries a model, and then instances that no trigger asks for. */
  explore(): boolean {
    const { triggerFree } = this;
    if (!this.isSaturated) return false;
    this.isSaturated = false;
    if (!this.hasSaturated) {
      this.hasSaturated = true;
      if (this.options.onSaturation?.()) return true;
    }
    // Evaluating a model is dear, so it is tried ever more rarely.
    const isPowerOfTwo = (++this.saturatedRounds & (this.saturatedRounds - 1)) === 0;
    if (isPowerOfTwo && this.options.isModel?.(this.saturatedRounds)) return false;
    const isSolved = this.askTheories(() => true);
    if (isSolved && this.saturatedRounds % heuristics.instances.theoryRounds !== 0) return true;
    return triggerFree.falsify(1) || triggerFree.falsify(3) || triggerFree.enumerate() || isSolved;
  }

  /** Instances that propagate can beget each other, so now and then they leave the round to E-matching. */
  private seekConflicts(): boolean {
    this.askTheories(({ isCheap }) => isCheap);
    if (this.triggerFree.falsify(0)) return true;
    return this.triggerFree.falsify(1) && ++this.postponed % heuristics.instances.propagatingRounds !== 0;
  }

  private splitTheories(): boolean {
    return this.core.solvers.some((solver) => solver.splitCases?.());
  }

  private askTheories(isWanted: (instantiator: Instantiator) => boolean | undefined): boolean {
    return this.instantiators
      .filter(isWanted)
      .some((one) => one.offer(this.universals.items, this.addSolved));
  }

  private readonly addSolved = (quantifier: Quantifier, values: readonly Term[]): boolean => {
    if (this.instances.has(quantifier, values)) return false;
    const generation = quantifier.generation + quantifier.weight;
    this.instances.add({ quantifier, values, generation, reason: "solved" });
    return true;
  };

  begin(): void {
    this.rounds = this.saturatedRounds = this.postponed = this.enumerated = 0;
    this.hasSaturated = false;
  }

  added(node: ENode): void {
    this.index.matcher.activate(node);
    this.sums.added(node);
  }

  merging(_kept: ENode, absorbed: ENode): void {
    this.index.matcher.merged(absorbed);
  }

  statistics(): Record<string, number> {
    const { scheduler, instances, triggerFree } = this;
    return {
      quantifiers: this.states.size,
      matches: scheduler.matches,
      instances: instances.size,
      activations: instances.activations,
      ...triggerFree.counts,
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
    const { instantiate, observer } = this.options;
    if (!state.triggers) {
      state.triggers =
        instantiate === false ||
        (quantifier.patterns.length === 0 && this.instantiators.some((one) => one.suffices?.(quantifier)))
          ? []
          : this.chooser.choose(quantifier, this.strategy.usesReserve);
      observer?.quantifier?.(quantifier, state.triggers);
    }
    this.universals.push(quantifier);
    const generation = quantifier.generation + quantifier.weight;
    for (const trigger of state.triggers) {
      if (trigger.patterns.length > 0) this.index.enable(quantifier, trigger);
      else
        this.scheduler.propose({ quantifier, values: trigger.values, generation, reason: trigger }, trigger);
    }
  }

  private readonly onMatch: OnMatch = (quantifier, trigger, values, latest, tops) => {
    const generation = latest + quantifier.weight;
    const { graph } = this.core;
    const matched =
      this.options.observer?.instance && trigger.patterns.map((_, i) => graph.term(tops[i] as ENode));
    this.core.poll(3);
    this.scheduler.propose({ quantifier, values, generation, reason: trigger, matched }, trigger);
  };
}
