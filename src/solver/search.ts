import { type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import { signed } from "../terms/signs.js";
import { Trail } from "./backtrack/trail.js";
import { Brancher, type Branching } from "./brancher.js";
import { Deadline } from "./deadline.js";
import { debug } from "./debug.js";
import { Encoder, Gate } from "./encoder.js";
import { Equality, type Host } from "./equality/equality.js";
import type { EGraph } from "./equality/graph.js";
import { heuristics } from "./heuristics.js";
import { ActiveLemmas } from "./lemmas.js";
import type { Logic } from "./logic.js";
import type { Justification } from "./proof/builder.js";
import type { ProofNode } from "./proof/node.js";
import { Refutation } from "./proof/refutation.js";
import { type AtomListener, Relevancy } from "./relevancy.js";
import { NO_CLAUSE } from "./sat/clauses.js";
import { ClauseDatabase } from "./sat/database.js";
import { Inprocessor } from "./sat/inprocessing.js";
import { Learner } from "./sat/learner.js";
import { type Literal, NO_LITERAL, positive, type Truth, type Variable, variableOf } from "./sat/literal.js";
import { ClauseLog, type Entry } from "./sat/log.js";
import { Recurring, Restarts } from "./sat/policies.js";
import { Propagator } from "./sat/propagator.js";
import type { Core, Explainer, Lemma, LemmaOptions, Setting, Theory, TheorySolver } from "./theory.js";
import { Witnesses } from "./witnesses.js";

/** Watches a search, and changes nothing. */
export interface SearchObserver {
  started?(search: Search): void;
  /** `level` is the one that the decision opens. */
  decision?(literal: Literal, level: number): void;
  /** A conflict at `level` taught a clause, whose first literal is about to be asserted at level `backjump`. */
  conflict?(level: number, backjump: number, learned: readonly Literal[]): void;
  restart?(): void;
}

export interface SearchOptions extends Setting {
  /** Whether a true disjunction makes only one of its disjuncts relevant. By default it does with a `strategy`. */
  readonly relevancyFiltering?: boolean;
  /** Matters only if `relevancyFiltering`. By default "goal" with a `strategy`, and else "activity". */
  readonly branching?: Branching;
  /** Conflicts before the first restart. */
  readonly restartUnit?: number;
  /** Makes solvers that run in place of those of the theories. */
  readonly solvers?: (core: Core) => readonly TheorySolver[];
  /** Whether to log what `refutation` needs. */
  readonly logging?: boolean;
  readonly deadline?: Deadline;
  readonly witnesses?: Witnesses;
}

/** Cells of spent explanations that the arena may hold beyond its other contents. */
const WASTE_ALLOWANCE = 1 << 16;
const CONFLICT_WORK = 10;
const NO_LITERALS = new Int32Array(0);
const UNCLAIMED = -1;

/** A theory that is not in use keeps its turn at the last resort, so that a declaration alone changes no search. */
const idle = ({ counters = [] }: Theory): TheorySolver => ({
  lastResort: () => false,
  statistics: () => Object.fromEntries(counters.map((name) => [name, 0])),
});

/**
 * One search over some theorems, by CDCL(T) (Nieuwenhuis, Oliveras and Tinelli, "Solving SAT and SAT Modulo Theories").
 * It is cheap to make, and many may share a term store.
 */
export class Search implements Host, AtomListener {
  readonly terms: Terms;
  readonly solvers: TheorySolver[] = [];
  readonly graph: EGraph;
  readonly trail = new Trail();
  readonly witnesses: Witnesses;
  deadline: Deadline;
  observer: SearchObserver | undefined;
  /** The counters of whatever works beside the search. */
  moreStatistics: (() => Record<string, number> | undefined) | undefined;

  private readonly byTheory = new Map<Theory, TheorySolver>();
  /** The solvers that propagate. The others cost the main loop nothing. */
  private readonly propagators: readonly TheorySolver[];
  private readonly sat: Propagator;
  private readonly learner: Learner;
  private readonly encoder: Encoder;
  private readonly relevancy: Relevancy;
  private readonly lemmas: ActiveLemmas;
  private readonly equality: Equality;
  private readonly brancher: Brancher;
  private readonly inprocessor: Inprocessor;
  private readonly restarts: Restarts;
  private readonly reductions = new Recurring(heuristics.sat.reduceInterval, heuristics.sat.reduceIncrement);
  /** A conflict undoes only its own level, which saves finding the instances of the others again. */
  private readonly chronological: boolean;
  /** By variable: a bit for each theory that has claimed the atom. */
  private readonly claims: number[] = [];
  /** Pairs (term, generation) from `addTerm`. */
  private readonly newTerms: number[] = [];
  /** How much of the trail the E-graph's formulas have heard of. */
  private relayed = 0;
  private until = Infinity;
  private decisions = 0;
  private finalChecks = 0;
  private lastResorts = 0;
  /** The work at which the invariants are next due to be checked. */
  private nextAudit = 0;
  /** Each open scope is a level, whose decision is its guard: a premise of every clause that is asserted in it. */
  private readonly guards: Literal[] = [];
  private emptyClause: Entry | undefined;
  /** The innermost scope that the empty clause needs. */
  private refutedScope = 0;

  constructor(
    readonly logic: Logic,
    options: SearchOptions = {},
  ) {
    const { strategy, relevancyFiltering = !!strategy, branching = strategy ? "goal" : "activity" } = options;
    const terms = (this.terms = logic.terms);
    this.deadline = options.deadline ?? new Deadline();
    this.witnesses = options.witnesses ?? new Witnesses(terms);
    this.observer = options.observer;
    this.sat = new Propagator(options.logging ? new ClauseLog() : undefined);
    this.chronological = branching === "goal";
    this.learner = new Learner(this.sat);
    const { restartUnit, goalRestartUnit, vivifyInterval, eliminateInterval } = heuristics.sat;
    this.restarts = new Restarts(options.restartUnit ?? (this.chronological ? goalRestartUnit : restartUnit));
    this.encoder = new Encoder(terms, this.sat, this);
    this.relevancy = new Relevancy(this.sat, this.encoder, this, relevancyFiltering);
    this.lemmas = new ActiveLemmas(this.trail, this.relevancy);
    const database = new ClauseDatabase(this.sat, (work) => this.poll(work));
    this.inprocessor = new Inprocessor(database, vivifyInterval, eliminateInterval, (variable) =>
      this.mayEliminate(variable),
    );
    const { eliminator } = this.inprocessor;
    this.sat.beforeClause = (literals) =>
      eliminator.eliminated > 0 && eliminator.restore(literals, literals.length);
    this.brancher = new Brancher(
      this.sat,
      this.relevancy,
      branching,
      (literal) => this.advice(literal),
      (variable) => eliminator.isEliminated(variable),
    );
    this.equality = new Equality(this);
    this.graph = this.equality.graph;
    if (options.solvers) this.solvers.push(...options.solvers(this));
    else this.startTheories(options);
    this.propagators = this.solvers.filter((solver) => solver.propagate);
    this.equality.connect();
    this.observer?.started?.(this);
  }

  solverOf<Solver extends TheorySolver>(theory: Theory<Solver>): Solver | undefined {
    return this.byTheory.get(theory) as Solver | undefined;
  }

  /**
   * Adds a closed formula to the innermost scope. Its proof uses no premise. Between runs, it first undoes
   * all decisions.
   */
  assert(formula: Term, proof: ProofNode, origin?: unknown): void {
    if (this.emptyClause !== undefined) return;
    this.backtrack(this.guards.length);
    const clauses = this.encoder.assertion(formula, proof, origin, this.guards.at(-1));
    for (const clause of clauses) this.relevancy.require(clause, 0);
  }

  /** Propagates what has been asserted, and opens a scope. Returns what stopped it, if anything did. */
  openScope(until = Infinity): "unsat" | "paused" | undefined {
    if (this.emptyClause !== undefined) return "unsat";
    this.backtrack(this.guards.length);
    if (!this.propagateAll(until)) return "paused";
    if (this.inConflict) return (this.resolveConflict(), "unsat");
    this.guards.push(this.encoder.guard());
    this.decide(this.guards.at(-1)!);
    return undefined;
  }

  /**
   * Retracts the assertions of all scopes but the first `count`, and returns how many are left. That is fewer if one
   * of them was refuted: its conflict would not be found again.
   */
  closeScopes(count: number): number {
    const { guards, refutedScope } = this;
    if (this.emptyClause !== undefined) {
      if (refutedScope === 0) return count;
      count = Math.min(count, refutedScope - 1);
      this.emptyClause = undefined;
    }
    this.backtrack(count);
    guards.length = count;
    return count;
  }

  /**
   * Searches until the assertions are refuted, or no theory objects to the assignment, which then stays in place.
   * After a `Timeout` the search cannot go on.
   */
  run(): "unsat" | "saturated" {
    return this.runUntil(Infinity) as "unsat" | "saturated";
  }

  /** The same, but it pauses soon after the deadline has counted the work `until`. The next call goes on from there. */
  runUntil(until: number): "unsat" | "saturated" | "paused" {
    const { sat, learner } = this;
    this.until = until;
    while (this.emptyClause === undefined) {
      if (!this.propagateAll(this.until)) return "paused";
      if (debug.invariants && !this.inConflict) this.checkInvariants();
      if (this.inConflict) this.resolveConflict();
      else if (this.restarts.take()) this.restart();
      else if (!(this.chronological && this.relevancy.survey())) {
        if (this.reductions.take(learner.conflicts)) learner.reduce();
        else if (2 * sat.clauses.wasted > sat.clauses.size + WASTE_ALLOWANCE) sat.collect();
        const literal = this.brancher.next();
        if (literal !== NO_LITERAL) this.decide(literal);
        else if (this.completeAssignment() && !this.finalCheck()) return "saturated";
      }
    }
    return "unsat";
  }

  /** Has the running `runUntil` pause at its next step, unless it was told to run to the end. */
  pause(): void {
    if (this.until < Infinity) this.until = -1;
  }

  /** After "unsat", in a search that was `logging`. */
  refutation(): Refutation {
    return new Refutation(this.sat, this.emptyClause!, this.encoder.connectives, this);
  }

  statistics(): Record<string, number> {
    const own = {
      conflicts: this.learner.conflicts,
      decisions: this.decisions,
      propagations: this.sat.propagations,
      restarts: this.restarts.count,
      finalChecks: this.finalChecks,
      variables: this.sat.variables,
      lemmas: this.lemmas.count,
      nodes: this.graph.nodeCount,
      merges: this.graph.merges,
      ...this.inprocessor.statistics(),
    };
    return Object.assign(
      own,
      this.moreStatistics?.(),
      ...this.solvers.map((solver) => solver.statistics?.()),
    );
  }

  get variables(): number {
    return this.sat.variables;
  }

  get level(): number {
    return this.sat.level;
  }

  get relevancyFiltering(): boolean {
    return this.relevancy.relevancyFiltering;
  }

  get inConflict(): boolean {
    return this.sat.conflict !== NO_CLAUSE;
  }

  get generation(): number {
    return this.encoder.generation;
  }

  set generation(generation: number) {
    this.encoder.generation = generation;
  }

  literal(formula: Term): Literal {
    const literal = this.encoder.literal(formula);
    // Whoever asks for it may look at its value.
    this.inprocessor.eliminator.freeze(variableOf(literal));
    return literal;
  }

  findLiteral(formula: Term): Literal {
    return this.encoder.find(signed(formula, true));
  }

  atom(literal: Literal): Term {
    return this.encoder.atom(literal);
  }

  value(literal: Literal): Truth {
    return this.sat.value(literal);
  }

  isRelevant(literal: Literal): boolean {
    return this.relevancy.isRelevant(variableOf(literal));
  }

  makeRelevant(literal: Literal): void {
    this.relevancy.mark(variableOf(literal));
  }

  conflict(premises: readonly Literal[], justify: Justification): void {
    this.sat.contradict(premises, { refute: justify });
  }

  propagate(literal: Literal, explainer: Explainer, hint: number): void {
    this.sat.imply(literal, explainer, hint);
  }

  lemma(
    premises: readonly Literal[],
    conclusion: Term,
    justify: Justification,
    options?: LemmaOptions,
  ): Lemma {
    const clauses = this.encoder.lemma(premises, conclusion, justify, options);
    return this.lemmas.add(clauses, premises.length, !options?.scoped, this.generation);
  }

  activate(lemma: Lemma): boolean {
    return this.lemmas.activate(lemma);
  }

  isActive(lemma: Lemma): boolean {
    return this.lemmas.has(lemma);
  }

  hasHelped(lemma: Lemma): boolean {
    return this.lemmas.hasHelped(lemma, this.sat.order.activity);
  }

  split(literal: Literal): void {
    this.makeRelevant(literal);
    this.brancher.request(literal);
  }

  addTerm(term: Term): void {
    this.newTerms.push(term, this.generation);
  }

  witness(forall: Term): Term {
    return this.witnesses.constant(forall);
  }

  poll(work = 1): void {
    this.deadline.poll(work);
  }

  enter(variable: Variable): void {
    const { claims, solvers } = this;
    this.equality.enterAtom(variable, this.encoder.generations[variable]);
    while (claims.length <= variable) claims.push(UNCLAIMED);
    if (claims[variable] !== UNCLAIMED) return;
    const literal = positive(variable);
    const outer = this.generation;
    claims[variable] = 0;
    this.generation = this.encoder.generations[variable];
    for (let i = 0; i < solvers.length; i++) {
      if (solvers[i].claim?.(this.atom(literal), literal)) claims[variable] |= 1 << i;
    }
    this.generation = outer;
  }

  hold(literal: Literal): void {
    this.equality.assignAtom(literal);
    for (let i = 0, mask = this.claims[variableOf(literal)]; mask !== 0; i++, mask >>= 1) {
      if ((mask & 1) !== 0) this.solvers[i].assign?.(literal);
    }
  }

  foresees(variable: Variable): boolean {
    this.poll();
    return this.equality.decides(this.encoder.atoms[variable]);
  }

  private startTheories(setting: Setting): void {
    const { theories, inUse } = this.logic;
    for (const theory of theories) {
      const solver = inUse.has(theory) ? theory.solver(this, setting) : idle(theory);
      if (solver) this.solvers.push(solver);
      if (solver && inUse.has(theory)) this.byTheory.set(theory, solver);
    }
  }

  private advice(literal: Literal): Truth {
    const variable = variableOf(literal);
    const mask = variable < this.claims.length ? this.claims[variable] : 0;
    return mask > 0 ? (this.solvers[31 - Math.clz32(mask & -mask)].phase?.(literal) ?? 0) : 0;
  }

  /** Propagates to a fixpoint or a conflict, unless `until` comes first. The cheaper a step is, the sooner it runs. */
  private propagateAll(until: number): boolean {
    const { propagators } = this;
    for (let next = 0; ;) {
      if (this.propagateCore()) next = 0;
      if (this.inConflict) return true;
      if (next === 0 && this.deadline.work > until) return false;
      if (next === propagators.length) return true;
      propagators[next++].propagate!();
    }
  }

  /** Returns whether there was anything to do. */
  private propagateCore(): boolean {
    const { sat, relevancy, graph, newTerms } = this;
    for (let worked = false; ; worked = true) {
      this.poll();
      if (this.inConflict) return worked;
      if (!sat.isSettled) this.propagateClauses();
      else if (!relevancy.isSettled) relevancy.propagate();
      else if (this.relayed < sat.trailSize) {
        while (this.relayed < sat.trailSize) this.equality.assignNodes(sat.trail[this.relayed++] as Literal);
      } else if (!graph.isSettled) {
        for (; !graph.isSettled && !this.inConflict; this.poll()) graph.step();
      } else if (newTerms.length > 0) {
        const added = newTerms.splice(0);
        for (let i = 0; i < added.length; i += 2) this.equality.enterTerm(added[i], added[i + 1]);
      } else return worked;
    }
  }

  /** The larger the search, the more rarely, so that it costs a bounded part of the time. */
  private checkInvariants(): void {
    if (this.deadline.work < this.nextAudit) return;
    this.nextAudit = this.deadline.work + this.graph.nodeCount + this.variables;
    this.equality.checkInvariants();
    for (const solver of this.solvers) solver.checkInvariants?.();
  }

  private propagateClauses(): void {
    const { sat } = this;
    const before = sat.propagations;
    sat.propagate();
    this.poll((sat.propagations - before) >> 2);
  }

  private decide(literal: Literal): void {
    this.decisions++;
    this.trail.push();
    this.relevancy.push();
    this.sat.decide(literal);
    this.observer?.decision?.(literal, this.level);
  }

  private backtrack(level: number): void {
    if (level >= this.level) return;
    const before = this.sat.trailSize;
    this.sat.backtrack(level);
    this.relayed = this.sat.trailSize;
    this.newTerms.length = 0;
    this.trail.backtrack(level);
    this.brancher.backtrack(level);
    this.relevancy.backtrack(level);
    for (const solver of this.solvers) solver.backtrack?.();
    this.lemmas.revive(level < this.guards.length);
    this.deadline.work += (before - this.sat.trailSize) >> 2;
  }

  private resolveConflict(): void {
    const { sat, learner } = this;
    const level = learner.levelOf(sat.conflict);
    const base = this.guards.length;
    if (level <= base) return this.refute(level, learner.refutation(sat.conflict));
    const backjump = learner.analyse(sat.conflict, level);
    this.poll(CONFLICT_WORK + learner.learned.size);
    if (learner.level === 0) return this.refute(0, learner.entry);
    if (learner.level <= base)
      return this.refute(learner.level, sat.log?.open(NO_LITERALS, 0, undefined, learner.entry) ?? 0);
    const target = this.chronological ? learner.level - 1 : Math.max(base, backjump);
    this.observer?.conflict?.(level, target, learner.learned.toArray());
    this.backtrack(target);
    learner.learn(target > backjump);
    this.restarts.conflict(learner.glue);
  }

  private refute(scope: number, emptyClause: Entry): void {
    this.refutedScope = scope;
    this.emptyClause = emptyClause;
  }

  private restart(): void {
    this.observer?.restart?.();
    this.backtrack(this.guards.length);
    // It propagates clauses alone, and undoes its own decisions. The theories hear only of what it leaves.
    if (this.inprocessor.isDue(this.learner.conflicts)) this.inprocessor.run(this.learner.conflicts);
  }

  /** Whether it is a gate or a Boolean constant, which no theory hears of. Relevancy filtering needs them all. */
  private mayEliminate(variable: Variable): boolean {
    const atom = this.encoder.atoms[variable];
    if (this.relevancyFiltering || atom === TRUE) return false;
    return this.encoder.gates[variable] !== Gate.Atom || this.terms.arity(atom) === 0;
  }

  /** Decides the eliminated variables. Returns false if that changed anything. */
  private completeAssignment(): boolean {
    return this.inprocessor.eliminator.complete((literal) => {
      this.decide(literal);
      this.propagateAll(Infinity);
      return !this.inConflict;
    });
  }

  /** Returns whether some theory had more to say. They take turns at the last resort, so that none starves the others. */
  private finalCheck(): boolean {
    const { solvers } = this;
    this.poll(this.graph.active.length >> 2);
    if (this.equality.finalCheck()) return true;
    this.finalChecks++;
    if (solvers.some((solver) => (this.deadline.check(), solver.finalCheck?.()))) return true;
    const resorts = solvers.filter((solver) => solver.lastResort);
    const isImpatient = ++this.lastResorts % heuristics.search.explorationPeriod === 0;
    const start = isImpatient ? resorts.length - 1 : this.lastResorts - 1;
    for (let i = 0; i < resorts.length; i++) {
      const solver = resorts[(start + i) % resorts.length];
      if (solver.lastResort!() || (isImpatient && solver.explore?.())) return true;
    }
    return solvers.some((solver) => solver.explore?.());
  }
}
