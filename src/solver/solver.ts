import { type Cause, incomplete, type Unknown, unknownFrom } from "./reasons.js";
import { Refusal } from "../checker/kernel/refusal.js";
import type { Term } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import type { Attempt } from "./portfolio/member.js";
import { Deadline, SPENT, Timeout } from "./deadline.js";
import { type EntrantOptions, freshEntrants } from "./portfolio/plans.js";
import type { SearchState } from "./model/build.js";
import type { Model } from "./model/model.js";
import { type Entrant, takeTurns } from "./portfolio/turns.js";
import { Batch, type Premise, premisesOf, writePremises } from "./premises.js";
import type { Sink } from "./proof/output.js";
import { ProofWriter } from "./proof/writer.js";
import { STRATEGIES, type Strategy } from "./portfolio/strategies.js";
import { Resident } from "./incremental.js";
import type { Search } from "./search.js";
import { heuristics } from "./heuristics.js";

export { MAX_JOBS } from "./portfolio/plans.js";

export interface SolveOptions extends EntrantOptions {
  readonly deadline?: Deadline;
  /** The most work that the search may count. See `WORK_PER_SECOND`. */
  readonly workLimit?: number;
  /** The places of the only premises to use, in ascending order. A model is then one of these alone. */
  readonly only?: readonly number[];
}

/** It is good until the solver is next called, or the script next declares or pops. */
export interface Solution {
  readonly answer: "unsat" | "sat" | "unknown";
  /** After "unknown": see `Unknown`. */
  readonly cause?: Cause;
  readonly reason?: string;
  /** The work that the search counted. */
  readonly work?: number;
  /** After "sat": a model in which the formula was evaluated, and holds. */
  readonly model?: Model;
  /** The search as it ended. Absent if the time ran out before it began. */
  readonly search?: Search;
  /** What a candidate model is read from, while that search is at a full assignment. */
  readonly state?: () => SearchState;
  /** That search's strategy, if the query has quantifiers. */
  readonly strategy?: Strategy;
  /** After "unsat", if `proof` was set: the places, from 0, of the assertions and assumptions that it uses. */
  readonly premises?: () => number[];
  /** After "unsat", if `proof` was set. Returns the proof's size in bytes. Throws `Timeout` at the deadline. */
  readonly writeProof?: (sink: Sink, deadline?: Deadline) => number;
}

/** About what it takes to try a model, or instances that no trigger asks for, for each subterm of the premises. */
const WORK_PER_SUBTERM = 10;

/**
 * Answers the checks of one script. The first is searched from nothing, by all strategies. A later one that shares
 * assertions with the one before goes to the resident search, and the others join in only if that is slow.
 */
export class Solver {
  private readonly resident: Resident;
  /** How many assertions there were at each `push` or `pop` that still stands, in ascending order. */
  private readonly marks: number[] = [];
  /** How many of the last check's assertions are still live. */
  private shared = 0;
  private sorts = 0;
  private mostTerms = Infinity;

  constructor(private readonly query: AnnotatedQuery) {
    this.resident = new Resident(query);
  }

  /** Whether most of the term store is dead, so that it pays to read the live commands into a new one. */
  get isWorn(): boolean {
    return this.load > this.mostTerms;
  }

  /** Call it after each `push`, `pop` and reset. */
  scopeChanged(): void {
    const { marks, query } = this;
    const count = query.script.assertions.length;
    while (marks.length > 0 && marks.at(-1)! >= count) marks.pop();
    marks.push(count);
    this.shared = Math.min(this.shared, count);
    this.resident.retract(count);
    // Old lemmas stay in the search, and a proof has no name for a sort that is gone.
    if (query.scope.sorts.size < this.sorts) this.resident.discard();
    this.sorts = Math.min(this.sorts, query.scope.sorts.size);
  }

  /** Solves the live assertions and the assumptions. */
  check(options: SolveOptions = {}): Solution {
    const { deadline = new Deadline(), workLimit = Infinity } = options;
    const { resident, query } = this;
    const begun = deadline.work;
    const attempts: Attempt[] = [];
    const staysOn = this.shared > 0 && !options.observe && !options.only && !options.job;
    if (this.mostTerms === Infinity) this.mostTerms = 2 * this.load + heuristics.incremental.spareTerms;
    this.shared = query.script.assertions.length;
    this.sorts = query.scope.sorts.size;
    let isLate = false;
    const unknown = (why: Unknown): Solution => {
      const { search, strategy, state } = attempts[0] ?? {};
      return { answer: "unknown", ...why, search, strategy, state, work: deadline.work - begun };
    };
    // A search that is cut short is lost. Verifiers give some checks ten milliseconds, so the resident one may pause.
    if (staysOn) deadline.onEnd = () => ((isLate = true), attempts[0]?.search.pause());
    try {
      const entrants = this.entrants(options, deadline, staysOn).map((entrant) => ({
        ...entrant,
        start: () => {
          if (attempts.length > 0) deadline.onEnd = undefined;
          return attempts[attempts.push(entrant.start()) - 1];
        },
      }));
      const last = deadline.within(workLimit, () =>
        takeTurns(entrants, deadline, {
          patience: options.patience,
          leastEffort: staysOn ? WORK_PER_SUBTERM * resident.size : 0,
          isOver: () => isLate,
        }),
      );
      if (last === SPENT) throw new Timeout(deadline, "resource limit");
      if (isLate) return unknown(new Timeout(deadline).why);
      return { ...this.solutionOf(last, options.proof, deadline), work: deadline.work - begun };
    } catch (error) {
      if (staysOn) resident.discard();
      // A few products can make a number of any size, in a model or in an instance.
      const isHuge = error instanceof Refusal && error.facts.limit === "digits";
      if (!(error instanceof Timeout || isHuge)) throw error;
      return unknown(isHuge ? incomplete(error.message) : unknownFrom(error));
    } finally {
      deadline.onEnd = undefined;
    }
  }

  private get load(): number {
    return this.query.terms.size + this.query.terms.symbols.length;
  }

  private entrants(options: SolveOptions, deadline: Deadline, staysOn: boolean): Entrant<Attempt>[] {
    const { query, marks } = this;
    let made: Batch | undefined;
    const whole = (): Batch => (made ??= this.wholeBatch(options.only, deadline));
    if (!staysOn) return freshEntrants(query, whole, whole(), options, deadline);
    const [strategy] = options.strategies ?? STRATEGIES;
    const resident = this.resident.prepare(marks, { ...options, proof: true }, deadline, strategy);
    return [
      { share: heuristics.incremental.share, lead: heuristics.incremental.lead, start: () => resident },
      ...freshEntrants(query, whole, this.resident.traits, options, deadline),
    ];
  }

  private wholeBatch(only: readonly number[] | undefined, deadline: Deadline): Batch {
    const { assertions, assumptions } = this.query.script;
    const all: Term[] = [...assertions, ...assumptions];
    const indices = only ?? all.map((_, index) => index);
    return new Batch(
      this.query,
      indices.map((index) => all[index]),
      indices,
      deadline,
    );
  }

  private solutionOf(attempt: Attempt, hasProof: boolean | undefined, deadline: Deadline): Solution {
    const { query } = this;
    const { search, strategy, state } = attempt;
    const model = attempt.modelCheck?.model;
    if (model) return { answer: "sat", model, search, strategy, state };
    if (!attempt.isRefuted)
      return { answer: "unknown", cause: "incomplete", reason: attempt.reason, search, strategy, state };
    if (!hasProof) return { answer: "unsat", search, strategy, state };
    const refutation = search.refutation();
    let cited: Premise[] | undefined;
    const used = (limit: Deadline): Premise[] => (cited ??= premisesOf(refutation, limit));
    const writeProof = (sink: Sink, limit = deadline): number => {
      const writer = new ProofWriter(query, search.witnesses, sink, limit);
      writePremises(writer, used(limit));
      writer.finish(refutation.write(writer));
      return writer.bytes;
    };
    const premises = (): number[] => used(new Deadline()).map(({ index }) => index);
    return { answer: "unsat", search, strategy, state, premises, writeProof };
  }
}
