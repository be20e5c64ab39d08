import { Refusal } from "../checker/kernel/refusal.js";
import type { Term } from "../checker/kernel/terms.js";
import type { SortDefinition } from "../checker/smtlib/scope.js";
import type { AnnotatedQuery } from "../terms/query.js";
import { Batch } from "./batch.js";
import { Deadline, SPENT, Timeout } from "./deadline.js";
import { heuristics } from "./heuristics.js";
import { IncrementalSearch } from "./incremental.js";
import type { Logic } from "./logic.js";
import type { Model } from "./model/model.js";
import type { Member } from "./portfolio/member.js";
import { freshPlans, type PlanOptions } from "./portfolio/plans.js";
import { ProcedureMember } from "./portfolio/procedure.js";
import { STRATEGIES, type Strategy, WARY } from "./portfolio/strategies.js";
import { type Plan, Portfolio } from "./portfolio/turns.js";
import { type Premise, premisesOf, writePremises } from "./premises.js";
import type { Sink } from "./proof/output.js";
import { ProofWriter } from "./proof/writer.js";
import { type Cause, incomplete, type Unknown, unknownFrom } from "./reasons.js";
import type { Search } from "./search.js";
import { logicOf } from "./theories.js";

export { MAX_JOBS } from "./portfolio/plans.js";

export interface SolveOptions extends PlanOptions {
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
  /** The search as it ended. Absent if the time ran out before it began, or if its state is in doubt. */
  readonly search?: Search;
  /** What has broken strategies of the search, whatever the answer is. Each is a bug, or a want of memory. */
  readonly faults?: readonly string[];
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
 * assertions with the one before goes to the incremental search, and the others join in only if that is slow.
 */
export class Solver {
  private readonly logic: Logic;
  private readonly incremental: IncrementalSearch;
  /** How many assertions there were at each `push` or `pop` that still stands, in ascending order. */
  private readonly marks: number[] = [];
  /** The assertions of the last check, and how many of them have been live ever since. */
  private readonly asserted: Term[] = [];
  private untouched = 0;
  /** The sorts that were declared then. */
  private sorts: SortDefinition[] = [];
  private mostTerms = Infinity;
  /** The work of the last check that a theory's own procedure decided, with the incremental search's part. */
  private procedureWork?: number;

  constructor(private readonly query: AnnotatedQuery) {
    this.logic = logicOf(query);
    this.incremental = new IncrementalSearch(this.logic);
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
    this.untouched = Math.min(this.untouched, count);
  }

  /** Solves the live assertions and the assumptions. */
  check(options: SolveOptions = {}): Solution {
    const { deadline = new Deadline(), workLimit = Infinity } = options;
    const begun = deadline.work;
    // A verifier that has pushed its goal will ask again if that fails, and may send the same prelude with the next.
    const isOneOfMany = this.catchUp() > 0 || (!!options.isHurried && this.marks.some((mark) => mark > 0));
    const staysOn = isOneOfMany && !options.observe && !options.only && !options.job;
    if (this.mostTerms === Infinity) this.mostTerms = 2 * this.load + heuristics.incremental.spareTerms;
    const portfolio = new Portfolio(deadline);
    let solution: Solution;
    try {
      const found = deadline.within(workLimit, () => this.solve(portfolio, options, deadline, staysOn));
      if (found === SPENT) throw new Timeout(deadline, "resource limit");
      solution = found;
    } catch (error) {
      if (staysOn) this.incremental.discard();
      // A few products can make a number of any size, in a model or in an instance.
      const isHuge = error instanceof Refusal && error.facts.limit === "digits";
      const why = isHuge ? incomplete(error.message) : unknownFrom(error);
      solution = unknown(why, isHuge || error instanceof Timeout ? portfolio.first : undefined);
    } finally {
      deadline.onEnd = undefined;
    }
    if (portfolio.faults.length > 0) this.incremental.discard();
    return { ...solution, work: deadline.work - begun, faults: portfolio.faults.map(({ reason }) => reason) };
  }

  /** Retracts what is gone since the last check. Returns how many assertions the two checks share. */
  private catchUp(): number {
    const { asserted, incremental } = this;
    const { script, scope } = this.query;
    let shared = this.untouched;
    while (shared < asserted.length && asserted[shared] === script.assertions[shared]) shared++;
    incremental.retract(shared, this.untouched === 0);
    asserted.length = shared;
    while (asserted.length < script.assertions.length) asserted.push(script.assertions[asserted.length]);
    this.untouched = asserted.length;
    // Old lemmas stay in the search, and a proof has no name for a sort that is gone.
    const sorts = [...scope.sorts.values()];
    if (this.sorts.some((sort, i) => sort !== sorts[i])) incremental.discard();
    this.sorts = sorts;
    return shared;
  }

  private solve(portfolio: Portfolio, options: SolveOptions, deadline: Deadline, staysOn: boolean): Solution {
    let isLate = false;
    // A search that is cut short is lost. Verifiers give some checks ten milliseconds, so the incremental one may pause.
    if (staysOn) deadline.onEnd = () => ((isLate = true), portfolio.first?.search.pause());
    const { patience, isHurried } = options;
    let made: Batch | undefined;
    const whole = (): Batch => (made ??= this.wholeBatch(options.only, deadline));
    const plans = this.plans(whole, options, deadline, staysOn);
    const size = staysOn ? this.incremental.size : isHurried ? whole().size : 0;
    const ending = { patience, isHurried, leastEffort: WORK_PER_SUBTERM * size, isOver: () => isLate };
    const begun = deadline.work;
    const decider = portfolio.run(plans, ending);
    if (decider instanceof ProcedureMember) this.procedureWork = deadline.work - begun;
    if (isLate) return unknown(new Timeout(deadline).why, portfolio.first);
    if (decider) return this.decision(decider, options.proof, deadline);
    const member = (isHurried && portfolio.saturated) || portfolio.first;
    return unknown(
      portfolio.faults[0] ?? member?.why ?? incomplete("no search has a share of the work"),
      member,
    );
  }

  private get load(): number {
    return this.query.terms.size + this.query.terms.symbols.length;
  }

  private plans(whole: () => Batch, options: SolveOptions, deadline: Deadline, staysOn: boolean): Plan[] {
    const { logic, incremental } = this;
    if (!staysOn) return freshPlans(logic, whole, whole(), options, deadline);
    incremental.update(this.marks, deadline, options.isHurried);
    const [strategy] = options.strategies ?? STRATEGIES;
    const start = (): Member => incremental.start({ ...options, proof: true }, deadline, strategy);
    // Once another member has begun, the one that is running at the end may not be the one that can pause.
    const later = (strategies = options.strategies): Plan[] =>
      freshPlans(logic, whole, incremental.traits, { ...options, strategies }, deadline).map((plan) => ({
        ...plan,
        start: () => ((deadline.onEnd = undefined), plan.start()),
      }));
    const { share, lead, hurriedLead } = heuristics.incremental;
    if (!options.isHurried || !incremental.traits.hasTriggers) {
      const fresh = later();
      const alone = fresh.find(({ fallback }) => fallback);
      if (!alone || this.procedureWork === undefined) return [{ share, lead, start }, ...fresh];
      // The two start level, and the search gets about the work in which the procedure last did all from nothing.
      const firstTurn = Math.min(lead, this.procedureWork / 2);
      return [{ share, lead: (share * (alone.lead ?? 0)) / alone.share, firstTurn, start }, ...fresh];
    }
    // A fresh search by the same strategy would go the same way, so one that is warier of loops joins it first.
    const [wary, ...others] = later([WARY, ...(options.strategies ?? STRATEGIES).slice(1)]);
    const { trustedTurn } = heuristics.portfolio;
    return [
      { share: wary.share, lead: trustedTurn, start },
      { ...wary, lead: trustedTurn - hurriedLead },
      ...others,
    ];
  }

  private wholeBatch(only: readonly number[] | undefined, deadline: Deadline): Batch {
    const { assertions, assumptions } = this.query.script;
    const all: Term[] = [...assertions, ...assumptions];
    const indices = only ?? all.map((_, index) => index);
    return new Batch(
      this.logic,
      indices.map((index) => all[index]),
      indices,
      deadline,
    );
  }

  private decision(member: Member, hasProof: boolean | undefined, deadline: Deadline): Solution {
    const { query } = this;
    const { search, strategy, model } = member;
    if (model) return { answer: "sat", model, search, strategy };
    if (!hasProof) return { answer: "unsat", search, strategy };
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
    return { answer: "unsat", search, strategy, premises, writeProof };
  }
}

const unknown = (why: Unknown, member?: Member): Solution => ({
  answer: "unknown",
  ...why,
  search: member?.search,
  strategy: member?.strategy,
});
