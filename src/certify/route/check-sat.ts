import type { Term } from "../../checker/kernel/terms.js";
import { type Outcome, piecesOf, type WriteProof, writerOf } from "../../import/outcome.js";
import type { Ledger } from "../../input/ledger.js";
import { Deadline } from "../../solver/deadline.js";
import { incomplete, INTERRUPTED, Stop, type Unknown } from "../../solver/reasons.js";
import type { Solution, SolveOptions, Solver } from "../../solver/solver.js";
import type { Interruption } from "../../system/interruption.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import type { Candidate } from "../answers/candidate.js";
import { contained } from "../faults.js";
import type { HornEvidence } from "../horn/clauses.js";
import type { Objectives } from "../optimization/objectives.js";
import { Optimizer, type Optimum } from "../optimization/optimizer.js";
import type { ProofSink } from "./proof-sinks.js";
import { type Prover, type Schedule, type Turn, turnsOf } from "./prover.js";

/** Looks on while a search runs. */
export interface Watcher {
  /** Runs `search`, with an observer of its own choosing. */
  watch(checkSat: CheckSat, search: (observe: SolveOptions["observe"]) => Solution): Solution;
  /** Called often, with the time. */
  tick(now: number): void;
}

export interface CheckSatOptions {
  /** For our own solver. */
  readonly search?: Pick<SolveOptions, "matcher" | "instantiate" | "strategies" | "observe" | "patience">;
  readonly sinks?: readonly ProofSink[];
  /** Whether the proof, or what it uses, may be asked for afterwards. */
  readonly keepProof?: boolean;
  /** Whether a candidate model may be asked for, so that a good one should be kept when the search meets it. */
  readonly keepCandidate?: boolean;
  /** Called now and then. It may throw a `Refusal` with a limit, which ends a prover's turn. */
  readonly guard?: (now: number) => void;
  readonly watcher?: Watcher;
  /** With this, SIGINT ends the check, and not the process. */
  readonly Interruption?: typeof Interruption;
}

/** What one check may take, and what it must leave. */
export interface Limits extends Pick<SolveOptions, "workLimit" | "patience" | "isHurried"> {
  /** On the clock of `performance.now`. */
  readonly end?: number;
  /** Whether questions may follow, so that both the proof and a candidate are wanted. */
  readonly isQuestioned?: boolean;
  /** How several objectives are to be weighed, if not in their order: z3's `:opt.priority`. */
  readonly priority?: string;
}

/** What a conversation has come to. */
interface State extends Pick<CheckSat, "query" | "solver" | "horn"> {
  readonly ledger: Ledger;
  readonly objectives?: Objectives;
}

/** What the shares of a schedule divide when there is no time limit. The last turn then has none. */
const NOMINAL_MILLISECONDS = 60_000;

/** One check-sat, from its live assertions to an answer that may be given out. It is good until the assertions change. */
export class CheckSat {
  readonly query: AnnotatedQuery;
  readonly solver: Solver;
  /** If the assertions are Horn clauses. */
  readonly horn?: HornEvidence;
  /** Until the check is answered. */
  interruption?: Interruption;
  solution: Outcome = { answer: "unknown", cause: "timeout", reason: "timeout" };
  /** The prover that decided. */
  prover?: Prover;
  /** The search in `solution` ended in "unsat", though the answer may not be that for want of a proof. */
  isRefuted = false;
  candidate?: Candidate;
  /** The best value of each objective. Absent if there are objectives, and no model is known to be optimal. */
  optima?: readonly Optimum[];
  /** What our solver counted, over all its turns. */
  work = 0;
  hasFaulted = false;
  /** For the user. Bytes, one to a character. */
  readonly notes: string[] = [];

  private readonly ledger: Ledger;
  private readonly objectives?: Objectives;
  /** The script forgets them at the next declaration. */
  private readonly assumptions: readonly Term[];
  private conjunction?: Term;
  private readonly measures: Record<string, number> = { searchSeconds: 0, proofSeconds: 0, proofBytes: 0 };

  constructor(
    state: State,
    readonly options: CheckSatOptions,
    readonly limits: Limits,
  ) {
    ({ query: this.query, solver: this.solver, horn: this.horn } = state);
    ({ ledger: this.ledger, objectives: this.objectives } = state);
    if (!this.objectives || this.objectives.isEmpty) this.optima = [];
    this.assumptions = this.query.script.assumptions;
  }

  /** It costs as much as the whole prelude, so only models and reports ask for it. */
  get formula(): Term {
    const { script } = this.query;
    return (this.conjunction ??= script.formula([...script.assertions, ...this.assumptions]));
  }

  get wantsProof(): boolean {
    const { keepProof, sinks = [] } = this.options;
    return (
      keepProof || this.limits.isQuestioned || sinks.length > 0 || this.ledger.options.rules !== undefined
    );
  }

  readonly tick = (now: number): void => {
    this.options.guard?.(now);
    this.options.watcher?.tick(now);
  };

  async run(schedule: Schedule): Promise<void> {
    const { Interruption } = this.options;
    this.interruption = Interruption && new Interruption(new Stop(INTERRUPTED));
    try {
      await this.takeTurns(schedule);
      if (this.solution.model && !this.optima) this.optimize();
    } finally {
      this.interruption?.release();
    }
  }

  /** For long work that does not wait. If it is interrupted, it throws `Stop`, and the solver and the terms are lost. */
  interruptibly<T>(work: () => T): T {
    return this.interruption ? this.interruption.during(work) : work();
  }

  /** Tells of a failure that cost no answer. */
  warn(where: string, { cause, reason }: Unknown): void {
    this.hasFaulted ||= cause === "fault";
    this.notes.push(`warning: ${where}: ${reason}`);
  }

  statistics(): Record<string, number> {
    return { ...this.measures, ...this.solution.statistics, ...this.solution.search?.statistics() };
  }

  private async takeTurns(schedule: Schedule): Promise<void> {
    const failures = new Map<Prover, Outcome>();
    const { end = Infinity } = this.limits;
    const milliseconds = end === Infinity ? NOMINAL_MILLISECONDS : end - performance.now();
    const turns = turnsOf(schedule, milliseconds / 1000);
    for (const [place, { prover }] of turns.entries()) {
      if (failures.has(prover) && failures.get(prover)!.cause !== "timeout") continue;
      const outcome = await this.turn(prover, new Deadline(this.endOfTurn(turns.slice(place)), this.tick));
      if (outcome.answer !== "unknown") return this.decide(prover, outcome, failures);
      this.hasFaulted ||= outcome.cause === "fault";
      if (outcome.cause === "interrupted") return void (this.solution = outcome);
      failures.set(prover, outcome);
      if (performance.now() >= end) break;
    }
    this.solution = summary(failures);
  }

  /** Makes the model optimal, or takes the answer back. */
  private optimize(): void {
    const { query, solver, options } = this;
    const { end, workLimit = Infinity, patience, priority = "lex" } = this.limits;
    const [start, deadline] = [performance.now(), new Deadline(end, this.tick)];
    const optimizer = new Optimizer(query, this.solution, () =>
      solver.check({
        patience,
        ...options.search,
        deadline,
        workLimit: workLimit - this.work - deadline.work,
      }),
    );
    try {
      const objectives = this.objectives!.read(query.scope);
      if (objectives.length > 1 && priority !== "lex")
        throw new Stop(incomplete(`objectives are optimized in their order only, and not by ${priority}`));
      this.optima = this.interruptibly(() => objectives.map((objective) => optimizer.optimize(objective)));
      this.solution = optimizer.best;
    } catch (error) {
      this.solution = { answer: "unknown", ...contained(error) };
      this.hasFaulted ||= this.solution.cause === "fault";
    }
    this.work += deadline.work;
    this.measure("searchSeconds", start);
  }

  private endOfTurn(turns: readonly Turn[]): number {
    const { end = Infinity } = this.limits;
    const [{ share }] = turns;
    if (share === undefined || turns.length === 1) return end;
    const now = performance.now();
    if (end === Infinity) return now + (NOMINAL_MILLISECONDS * share) / 100;
    return now + ((end - now) * share) / turns.reduce((sum, turn) => sum + (turn.share ?? 0), 0);
  }

  private async turn(prover: Prover, deadline: Deadline): Promise<Outcome> {
    const start = performance.now();
    let outcome: Outcome | undefined;
    try {
      try {
        outcome = await prover.prove(this, deadline);
      } finally {
        this.measure("searchSeconds", start);
      }
      this.work += outcome.work ?? 0;
      this.notes.push(...(outcome.notes ?? []));
      for (const reason of outcome.faults ?? []) this.warn(prover.name, { cause: "fault", reason });
      if (outcome.search) this.isRefuted = outcome.answer === "unsat";
      // A proof that has been found is worth more than the later turns.
      deadline.end = this.limits.end ?? Infinity;
      return outcome.answer === "unsat" && this.wantsProof ? this.certified(outcome, deadline) : outcome;
    } catch (error) {
      const { cause, reason } = contained(error);
      const stage = outcome && cause === "timeout" ? ", while writing or checking the proof" : "";
      return retracted(outcome, { cause, reason: reason + stage });
    }
  }

  /** Has the proof checked, and kept. */
  private certified(outcome: Outcome, deadline: Deadline): Outcome {
    const { ledger } = this;
    const { sinks = [] } = this.options;
    let write: WriteProof = (sink) => {
      const start = performance.now();
      this.measures.proofBytes = outcome.writeProof!(sink, deadline);
      this.measure("proofSeconds", start);
      return this.measures.proofBytes;
    };
    const pieces = ledger.options.rules || sinks.length > 1 ? piecesOf(write) : undefined;
    if (pieces) write = writerOf(pieces);
    if (ledger.options.rules) {
      const start = performance.now();
      const objection = this.objectionTo(pieces!, deadline);
      this.measure("verifySeconds", start);
      if (objection) return { ...retracted(outcome, objection), isFaulty: outcome.claimed !== undefined };
    }
    for (const sink of sinks) sink.proved(ledger.checks, write, outcome);
    return outcome;
  }

  private objectionTo(proof: readonly string[], deadline: Deadline): Unknown | undefined {
    const { ledger } = this;
    // Reading that is cut short could not be taken up again, so only the proof is under the deadline.
    ledger.reach(ledger.checks);
    ledger.poll = () => deadline.check();
    try {
      const verdict = ledger.verdictOn(proof);
      if (verdict.word === "valid" || (verdict.word === "incomplete" && ledger.options.allowHoles))
        return undefined;
      const why = "refusal" in verdict ? verdict.refusal.message : "it has trust steps";
      return { cause: "incomplete", reason: `the checker's verdict on the proof is ${verdict.word}: ${why}` };
    } finally {
      ledger.poll = undefined;
    }
  }

  private decide(prover: Prover, outcome: Outcome, failures: ReadonlyMap<Prover, Outcome>): void {
    this.prover = prover;
    this.solution = outcome;
    for (const [{ name }, { claimed, cause, reason }] of failures) {
      if (cause === "fault") this.warn(name, { cause, reason: reason! });
      if (claimed === "unsat" && outcome.answer === "sat")
        this.notes.push(`warning: CONTRADICTION: ${name} said unsat, but the query holds in a model`);
    }
  }

  private measure(name: string, start: number): void {
    const milliseconds = 1000 * (this.measures[name] ?? 0) + performance.now() - start;
    this.measures[name] = Math.round(milliseconds) / 1000;
  }
}

const retracted = (outcome: Outcome | undefined, why: Unknown): Outcome => ({
  ...outcome,
  ...why,
  answer: "unknown",
  writeProof: undefined,
});

/** Our own search's ending, where there is one, with a line for each other prover. */
function summary(failures: ReadonlyMap<Prover, Outcome>): Outcome {
  const outcomes = [...failures.values()];
  const main = outcomes.find(({ search }) => search) ?? outcomes.at(-1)!;
  const others = [...failures].filter(([, outcome]) => outcome !== main);
  const lines = others.map(([{ name }, { reason }]) => `  ${name}: ${reason!.replaceAll("\n", "\n  ")}`);
  return {
    ...main,
    reason: [main.reason, ...lines].join("\n"),
    isFaulty: others.length === 0 && main.isFaulty,
  };
}
