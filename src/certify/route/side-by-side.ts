// `--jobs`: the solver's strategies on threads of their own.
import { type Outcome, writerOf } from "../../import/outcome.js";
import { thread, Worker } from "../../input/pool.js";
import { Deadline } from "../../solver/deadline.js";
import type { Unknown } from "../../solver/reasons.js";
import { MAX_JOBS, type SolveOptions } from "../../solver/solver.js";
import type { Replay } from "../../terms/live-commands.js";
import { contained } from "../faults.js";
import type { CheckSat } from "./check-sat.js";
import { ownProver, search } from "./own-prover.js";
import type { Prover } from "./prover.js";

export interface Job {
  readonly question: Replay;
  readonly seconds: number;
  readonly options: SolveOptions;
  readonly heuristics: Readonly<Record<string, number>>;
  /** Shared with the first job, which hears no message while it searches. */
  readonly isDecided: Int32Array;
}

/** A model cannot leave its thread. */
export interface JobResult {
  readonly answer: Outcome["answer"];
  readonly proof: string[];
  readonly premises: number[];
  readonly faults: readonly string[];
}

/** Most checks are over before a thread could start. */
const MILLISECONDS_ALONE = 50;

/** The jobs after the first, for one check. */
class OtherJobs {
  private readonly isDecided = new Int32Array(new SharedArrayBuffer(4));
  private readonly workers: Worker<Job, JobResult>[] = [];
  private readonly running = new Map<number, Promise<[index: number, result: JobResult | Error]>>();

  constructor(
    private readonly checkSat: CheckSat,
    private readonly count: number,
    private readonly heuristics: Job["heuristics"],
  ) {}

  get hasDecision(): boolean {
    return Atomics.load(this.isDecided, 0) === 1;
  }

  /** Unless they have been started. */
  start(end: number): void {
    const { checkSat, count, heuristics, isDecided } = this;
    for (let index = this.workers.length + 1; index < count; index++) {
      const { matcher, instantiate } = checkSat.options.search ?? {};
      const { workLimit, patience, isHurried } = checkSat.limits;
      const [proof, job] = [checkSat.wantsProof, { index, count }];
      const options = { matcher, instantiate, workLimit, patience, isHurried, proof, job };
      const [question, seconds] = [checkSat.query.script.live.question(), (end - performance.now()) / 1000];
      const worker = new Worker<Job, JobResult>(thread("dist/search-worker.js", {}));
      const asked = worker.ask({ question, seconds, options, heuristics, isDecided });
      this.workers.push(worker);
      this.running.set(
        index,
        asked.then((result) => [index, result]),
      );
    }
  }

  /** The first job to decide, unless all give up or die. Throws `Stop` if the check is interrupted. */
  async decision(): Promise<[index: number, result: JobResult] | []> {
    const { interruption } = this.checkSat;
    while (this.running.size > 0) {
      const [index, result] = await Promise.race([
        ...this.running.values(),
        ...(interruption ? [interruption.rejection()] : []),
      ]);
      this.running.delete(index);
      const warn = (why: Unknown): void => this.checkSat.warn(`job ${index + 1}`, why);
      // One that fills its heap has merely given up.
      if (result instanceof RangeError) continue;
      if (result instanceof Error) warn(contained(result));
      else {
        for (const reason of result.faults) warn({ cause: "fault", reason });
        if (result.answer !== "unknown") return [index, result];
      }
    }
    return [];
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }
}

/** The first job runs here, where its models and its profile are wanted. The first decision counts. */
export function sideBySide(jobs: number, heuristics: Job["heuristics"] = {}): Prover {
  const count = Math.min(jobs, MAX_JOBS);
  async function prove(checkSat: CheckSat, deadline: Deadline): Promise<Outcome> {
    if (checkSat.horn) return ownProver.prove(checkSat, deadline);
    const others = new OtherJobs(checkSat, count, heuristics);
    const alone = performance.now() + MILLISECONDS_ALONE;
    const shared: Deadline = new Deadline(deadline.end, (now) => {
      checkSat.tick(now);
      if (now >= alone) others.start(deadline.end);
      if (others.hasDecision) shared.end = 0;
    });
    try {
      const first = firstJob(checkSat, shared, count);
      const isLate = performance.now() >= deadline.end && !others.hasDecision;
      if (first.answer !== "unknown" || first.cause === "interrupted" || isLate) return first;
      others.start(deadline.end);
      const [index = 0, result] = await others.decision();
      others.stop();
      // The search goes by counted work, so it finds the same model again.
      if (result?.answer === "sat") return search(checkSat, deadline, { job: { index, count } });
      return result
        ? { answer: "unsat", writeProof: writerOf(result.proof), premises: () => result.premises }
        : first;
    } finally {
      others.stop();
    }
  }
  return { name: "find-proof", prove };
}

function firstJob(checkSat: CheckSat, deadline: Deadline, count: number): Outcome {
  try {
    return search(checkSat, deadline, { job: { index: 0, count } });
  } catch (error) {
    const why = contained(error);
    if (why.cause === "fault") checkSat.warn("job 1", why);
    return { answer: "unknown", ...why };
  }
}
