import { type Encoder, Gate } from "./encoder.js";
import { heuristics } from "./heuristics.js";
import { grown, IntStack } from "./sat/buffers.js";
import {
  isNegative,
  type Literal,
  negate,
  NO_LITERAL,
  positive,
  type Variable,
  variableOf,
} from "./sat/literal.js";
import type { Propagator } from "./sat/propagator.js";

/** Hears of the atoms on which the formula depends. */
export interface AtomListener {
  /** The atom has become relevant. */
  enter(variable: Variable): void;
  /** The literal has become both true and relevant. */
  hold(literal: Literal): void;
  /** Whether the atom would get a value at once, if it were relevant. */
  foresees(variable: Variable): boolean;
}

// The states of a variable.
const IRRELEVANT = 0;
const QUEUED = 1;
const RELEVANT = 2;

/** The goals of the query come before those of its instances. */
const TIERS = 2;
const FRAME = 4 + TIERS;

/**
 * Relevancy filtering, after de Moura and Bjørner, "Relevancy Propagation".
 * Tracks the variables on which the assertions depend under the current assignment. A true disjunction depends on
 * one true disjunct only; until it has one it is an open goal. Unless `relevancyFiltering`, a formula depends on all its
 * parts, and there are no goals.
 */
export class Relevancy {
  private states = new Uint8Array(16);
  /** The relevant variables, in order. Those from `entered` on are queued. */
  private readonly marked = new IntStack<Variable>();
  private entered = 0;
  /** How much of the trail has been seen. */
  private seen = 0;

  private readonly goals: (readonly Literal[])[] = [];
  /** How many goals have been surveyed. */
  private surveyed = 0;
  private isMet = new Uint8Array(16);
  private readonly met = new IntStack();
  /** The goals of each tier, oldest first, and a place in each before which none is open. */
  private readonly firstOpen = new Int32Array(TIERS);
  private readonly tiers = Array.from({ length: TIERS }, () => new IntStack());
  /** Triples (literal, goal, the literal's previous watch). `lastWatch` points just past a triple, or is 0. */
  private readonly watches = new IntStack();
  private lastWatch = new Int32Array(32);
  private readonly frames = new IntStack();

  constructor(
    private readonly sat: Propagator,
    private readonly encoder: Encoder,
    private readonly listener: AtomListener,
    readonly relevancyFiltering: boolean,
  ) {}

  isRelevant(variable: Variable): boolean {
    return variable < this.states.length && this.states[variable] !== IRRELEVANT;
  }

  mark(variable: Variable): void {
    if (variable >= this.states.length) this.reserve();
    if (this.states[variable] !== IRRELEVANT) return;
    this.states[variable] = QUEUED;
    this.marked.push(variable);
  }

  /** Makes the formula depend on one of the literals being true. */
  require(clause: readonly Literal[], generation: number): void {
    if (!this.relevancyFiltering) return this.markAll(clause);
    const { values } = this.sat;
    let witness = NO_LITERAL;
    for (let i = 0; i < clause.length; i++) {
      const literal = clause[i];
      if (values[literal] <= 0) continue;
      if (this.isRelevant(variableOf(literal))) return;
      if (witness === NO_LITERAL) witness = literal;
    }
    if (witness === NO_LITERAL) this.open(clause, generation);
    else this.mark(variableOf(witness));
  }

  get isSettled(): boolean {
    return this.seen === this.sat.trailSize && this.entered === this.marked.size;
  }

  /** Catches up with the assignment. Does a bounded share of the work, so call it until it `isSettled`. */
  propagate(): void {
    const { sat, marked } = this;
    if (sat.variables > this.states.length) this.reserve();
    for (let budget = 256; budget > 0; budget--) {
      if (this.seen < sat.trailSize) this.see(sat.trail[this.seen++] as Literal);
      else if (this.entered < marked.size) this.enter(marked.at(this.entered++));
      else return;
    }
  }

  /**
   * Makes relevant the atoms of new open goals whose values can be foreseen, and returns whether there were any. The
   * guard of an instance then holds from the level of the instance, and not from that of a much later decision.
   */
  survey(): boolean {
    const before = this.marked.size;
    for (; this.surveyed < this.goals.length; this.surveyed++)
      if (this.isMet[this.surveyed] === 0)
        this.foresee(this.goals[this.surveyed], heuristics.search.surveyDepth);
    return this.marked.size > before;
  }

  private foresee(literals: readonly Literal[], depth: number): void {
    for (const literal of literals) {
      const variable = variableOf(literal);
      if (this.sat.values[literal] !== 0 || this.isRelevant(variable)) continue;
      if (this.encoder.gates[variable] === Gate.Atom) {
        if (this.listener.foresees(variable)) this.mark(variable);
      } else if (depth > 0) this.foresee(this.encoder.operands[variable], depth - 1);
    }
  }

  /** The oldest open goal of the first tier that has one, if there is one. */
  openGoal(): readonly Literal[] | undefined {
    const { firstOpen, isMet } = this;
    for (let tier = 0; tier < TIERS; tier++) {
      const queue = this.tiers[tier];
      while (firstOpen[tier] < queue.size && isMet[queue.at(firstOpen[tier])] !== 0) firstOpen[tier]++;
      if (firstOpen[tier] < queue.size) return this.goals[queue.at(firstOpen[tier])];
    }
    return undefined;
  }

  /** Whether the literal would meet an open goal. */
  isWanted(literal: Literal): boolean {
    if (literal >= this.lastWatch.length) return false;
    const { items } = this.watches;
    for (let watch = this.lastWatch[literal]; watch !== 0; watch = items[watch - 1]) {
      if (this.isMet[items[watch - 2]] === 0) return true;
    }
    return false;
  }

  push(): void {
    const { frames } = this;
    frames.push(this.marked.size);
    frames.push(this.goals.length);
    frames.push(this.met.size);
    frames.push(this.watches.size);
    for (let tier = 0; tier < TIERS; tier++) frames.push(this.firstOpen[tier]);
  }

  /** Call it once the assignment has backtracked. */
  backtrack(level: number): void {
    const { frames, marked, watches, met, goals } = this;
    const frame = FRAME * level;
    while (marked.size > frames.at(frame)) this.states[marked.pop()] = IRRELEVANT;
    this.entered = marked.size;
    this.seen = this.sat.trailSize;
    if (goals.length > frames.at(frame + 1)) goals.length = frames.at(frame + 1);
    this.surveyed = Math.min(this.surveyed, goals.length);
    while (met.size > frames.at(frame + 2)) this.isMet[met.pop()] = 0;
    for (; watches.size > frames.at(frame + 3); watches.size -= 3) {
      this.lastWatch[watches.at(watches.size - 3)] = watches.at(watches.size - 1);
    }
    for (let tier = 0; tier < TIERS; tier++) {
      const queue = this.tiers[tier];
      while (queue.size > 0 && queue.at(queue.size - 1) >= goals.length) queue.pop();
      this.firstOpen[tier] = frames.at(frame + 4 + tier);
    }
    frames.size = frame;
  }

  private markAll(literals: readonly Literal[]): void {
    for (let i = 0; i < literals.length; i++) this.mark(variableOf(literals[i]));
  }

  private reserve(): void {
    this.states = grown(this.states, this.sat.variables);
    this.lastWatch = grown(this.lastWatch, 2 * this.states.length);
  }

  private open(clause: readonly Literal[], generation: number): void {
    const { watches, sat } = this;
    if (sat.variables > this.states.length) this.reserve();
    const goal = this.goals.push(clause) - 1;
    this.tiers[Math.min(generation, TIERS - 1)].push(goal);
    if (goal === this.isMet.length) this.isMet = grown(this.isMet, 0);
    for (let i = 0; i < clause.length; i++) {
      const literal = clause[i];
      if (sat.values[literal] !== 0) continue;
      watches.push(literal);
      watches.push(goal);
      watches.push(this.lastWatch[literal]);
      this.lastWatch[literal] = watches.size;
      sat.order.insert(variableOf(literal));
    }
  }

  private see(literal: Literal): void {
    const variable = variableOf(literal);
    if (variable >= this.states.length) return;
    if (this.states[variable] === RELEVANT) this.hold(literal);
    const { items } = this.watches;
    for (let watch = this.lastWatch[literal]; watch !== 0; watch = items[watch - 1]) {
      const goal = items[watch - 2];
      if (this.isMet[goal] !== 0) continue;
      this.isMet[goal] = 1;
      this.met.push(goal);
      this.mark(variable);
    }
  }

  /** The whole trail has been seen, so a value that the variable has now will not be seen again. */
  private enter(variable: Variable): void {
    const literal = positive(variable);
    const value = this.sat.value(literal);
    const gate = this.encoder.gates[variable];
    const operands = this.encoder.operands[variable];
    this.states[variable] = RELEVANT;
    if (gate === Gate.Atom) this.listener.enter(variable);
    else if (!this.relevancyFiltering || gate === Gate.Equivalence) this.markAll(operands);
    else if (gate === Gate.Choice) this.mark(variableOf(operands[0]));
    if (value !== 0) this.hold(value > 0 ? literal : negate(literal));
    else if (this.relevancyFiltering)
      this.require([negate(literal), literal], this.encoder.generations[variable]);
    else this.sat.order.insert(variable);
  }

  private hold(literal: Literal): void {
    const gate = this.encoder.gates[variableOf(literal)];
    if (gate === Gate.Atom) return this.listener.hold(literal);
    if (!this.relevancyFiltering || gate === Gate.Equivalence) return;
    const operands = this.encoder.operands[variableOf(literal)];
    const generation = this.encoder.generations[variableOf(literal)];
    if (gate === Gate.Choice) {
      const [condition, then, otherwise] = operands;
      this.require([negate(condition), isNegative(literal) ? negate(then) : then], generation);
      this.require([condition, isNegative(literal) ? negate(otherwise) : otherwise], generation);
    } else if ((gate === Gate.Conjunction) === isNegative(literal)) this.require(operands, generation);
    else this.markAll(operands);
  }
}
