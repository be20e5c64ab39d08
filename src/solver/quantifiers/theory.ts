import { Binders } from "../../checker/kernel/binders.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import type { Annotations } from "../../smtlib/annotations.js";
import type { ENode } from "../equality/view.js";
import type { MatcherName } from "../matching/matcher.js";
import { isNegative, type Literal, negate, variableOf } from "../sat/literal.js";
import type { Core, Theory } from "../theory.js";
import { Backlog } from "./backlog.js";
import { arbitraryTerm } from "./domains.js";
import { Evaluator } from "./evaluator.js";
import { Explorer } from "./explorer.js";
import { type Instance, Instances, type Proposal } from "./instances.js";
import { type Quantifier, readQuantifier } from "./quantifier.js";
import type { Strategy } from "./strategy.js";
import { isBinder } from "./syntax.js";
import { type OnMatch, TriggerIndex } from "./trigger-index.js";
import { type Trigger, TriggerChooser } from "./triggers.js";
import { Witness } from "./witnesses.js";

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
  /** With `false`, only hints are instantiated. */
  readonly instantiate?: boolean;
  /** Values to instantiate a quantifier with whenever it has to hold. Asked once for each quantifier. */
  readonly hints?: (quantifier: Quantifier, core: Core) => readonly (readonly Term[])[];
}

interface Setting extends QuantifierOptions {
  readonly strategy: Strategy;
  readonly observer?: InstanceObserver;
  /** Whether the full assignment gives a model of the query, so that the search can end. */
  readonly isModel?: () => boolean;
}

/** A search that has built so many instances gives up, before the memory does. */
const MAX_INSTANCES = 400_000;

/** What the search keeps about a quantifier. */
interface State {
  readonly quantifier: Quantifier;
  /** The quantifiers that differ from it in annotations only, itself included. */
  readonly twins: Literal[];
  triggers?: readonly Trigger[];
  hints?: readonly (readonly Term[])[];
  witness?: Witness;
}

/** Gives a false `forall` or a true `exists` a witness, and the other two instances. */
export class Quantifiers implements Theory {
  /** The quantifiers whose bodies have to hold everywhere on this branch. */
  readonly universals: Quantifier[] = [];
  private readonly states = new Map<number, State>();
  private readonly twins = new Map<Term, Literal[]>();
  private readonly frames: { universals: number; matched: number }[] = [];
  /** The quantifier of each instance that matching has activated on this branch, and their number for each. */
  private readonly matched: number[] = [];
  private readonly usage: number[] = [];
  private matches = 0;
  private dryRounds = 0;
  /** What the cheapest match cost when terms were last enumerated out of turn. */
  private enumerated = 0;

  private readonly strategy: Strategy;
  private readonly binders: Binders;
  private readonly chooser: TriggerChooser;
  private readonly index: TriggerIndex;
  private readonly evaluator: Evaluator;
  private readonly instances: Instances;
  private readonly explorer: Explorer;
  private readonly backlog = new Backlog();

  constructor(
    private readonly core: Core,
    private readonly annotations: Annotations,
    private readonly options: Setting,
  ) {
    const { terms } = core;
    const { observer } = options;
    this.strategy = options.strategy;
    this.binders = new Binders(terms);
    this.chooser = new TriggerChooser(terms, this.binders, (sort) => arbitraryTerm(core, sort));
    this.index = new TriggerIndex(core, this.binders, options.matcher ?? "auto", () => core.poll());
    this.evaluator = new Evaluator(core, this.binders);
    this.instances = new Instances(core, this.binders, observer?.instance?.bind(observer));
    this.explorer = new Explorer(core, this.evaluator, this.instances, this.universals);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { core, states, twins } = this;
    if (!isBinder(core.terms.op(atom))) return false;
    const quantifier = readQuantifier(core.terms, this.annotations, atom, states.size, core.generation);
    const plain = this.annotations.strip(atom);
    if (!twins.get(plain)?.push(literal)) twins.set(plain, [literal]);
    states.set(variableOf(literal), { quantifier, twins: twins.get(plain)! });
    this.usage.push(0);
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
    if (this.universals.length === 0) return;
    this.index.match(this.onMatch);
  }

  lastResort(): boolean {
    const { strategy, explorer, backlog } = this;
    if (this.universals.length === 0 || this.options.instantiate === false) return false;
    if (this.instances.size >= MAX_INSTANCES) return false;
    explorer.beginRound();
    for (let guesses = 0; guesses <= strategy.guesses; guesses++) if (explorer.falsify(guesses)) return true;
    if (backlog.leastCost !== Infinity && backlog.leastCost >= this.enumerated + strategy.enumerationGap) {
      this.enumerated = backlog.leastCost;
      const found = explorer.enumerate();
      return this.takeBacklog() || found;
    }
    if (this.takeBacklog()) return true;
    // Evaluating a model is dear, so it is tried ever more rarely.
    const isPowerOfTwo = (++this.dryRounds & (this.dryRounds - 1)) === 0;
    if (isPowerOfTwo && this.options.isModel?.()) return false;
    return explorer.falsify(1) || explorer.falsify(3) || explorer.enumerate();
  }

  /** Whether there was a full assignment for which matching had nothing to add. */
  get hasRunDry(): boolean {
    return this.dryRounds > 0;
  }

  /** Why the quantifiers leave the query open, if they do. */
  get reason(): string | undefined {
    if (this.instances.size >= MAX_INSTANCES) return `gave up after ${MAX_INSTANCES} quantifier instances`;
    if (this.universals.length === 0) return undefined;
    return "incomplete: quantifier instantiation found no contradiction, and no model";
  }

  added(node: ENode): void {
    this.index.matcher.activate(node);
  }

  merging(_kept: ENode, absorbed: ENode): void {
    this.index.matcher.merged(absorbed);
  }

  push(): void {
    this.frames.push({ universals: this.universals.length, matched: this.matched.length });
    this.index.matcher.push();
    this.instances.push();
    this.backlog.push();
  }

  backtrack(level: number): void {
    const { frames, matched } = this;
    if (level >= frames.length) return;
    this.index.backtrack(level, frames.length - level);
    this.instances.backtrack(level);
    this.backlog.backtrack(level);
    this.universals.length = frames[level].universals;
    while (matched.length > frames[level].matched) this.usage[matched.pop()!]--;
    frames.length = level;
  }

  statistics(): Record<string, number> {
    const { matches, instances, explorer } = this;
    return {
      quantifiers: this.states.size,
      matches,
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
    const { instantiate, hints, observer } = this.options;
    if (!state.triggers) {
      state.triggers =
        instantiate === false ? [] : this.chooser.choose(quantifier, this.strategy.reserveCost < Infinity);
      state.hints = hints?.(quantifier, this.core);
      observer?.quantifier?.(quantifier, state.triggers);
    }
    this.universals.push(quantifier);
    const depth = quantifier.generation + quantifier.weight;
    for (const values of state.hints ?? []) {
      if (!this.instances.has(quantifier, values))
        this.instances.add({ quantifier, values, depth, reason: "hinted" });
    }
    for (const trigger of state.triggers) {
      if (trigger.patterns.length > 0) this.index.enable(quantifier, trigger);
      else this.propose({ quantifier, values: trigger.values, depth, reason: trigger }, depth);
    }
  }

  private readonly onMatch: OnMatch = (quantifier, trigger, values, generation, tops) => {
    const { graph } = this.core;
    const depth = generation + quantifier.weight;
    const matched =
      this.options.observer?.instance && trigger.patterns.map((_, i) => graph.term(tops[i] as ENode));
    const cost = depth + (trigger.origin === "reserve" ? this.strategy.reserveCost : 0);
    this.matches++;
    this.core.poll();
    this.propose({ quantifier, values, depth, reason: trigger, matched }, cost);
  };

  private propose(proposal: Proposal, baseCost: number): void {
    const { eagerCost, allowance } = this.strategy;
    const { id } = proposal.quantifier;
    const cost = baseCost + 32 - Math.clz32(this.usage[id] / allowance);
    this.usage[id]++;
    this.matched.push(id);
    if (cost <= eagerCost && this.instances.size < MAX_INSTANCES) this.instantiate(proposal);
    else this.backlog.add(proposal, cost);
  }

  /** Instantiates a batch of the cheapest matches that are any use. Returns whether there were any. */
  private takeBacklog(): boolean {
    const { backlog, strategy } = this;
    let added = 0;
    for (
      let cost = 0;
      added < strategy.batch && backlog.leastCost <= (added === 0 ? Number.MAX_VALUE : cost);
    ) {
      cost = backlog.leastCost;
      this.core.poll();
      if (this.instantiate(backlog.take())) added++;
    }
    return added > 0;
  }

  private instantiate(proposal: Proposal): boolean {
    const { quantifier, values } = proposal;
    if (this.instances.has(quantifier, values) || this.evaluator.evaluate(quantifier, values) > 0)
      return false;
    this.instances.add(proposal);
    return true;
  }
}
