// `--jobs`: the solver's strategies on threads of their own.
import { once } from "node:events";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { packageFile } from "../../input/files.js";
import { Deadline } from "../../solver/deadline.js";
import { MAX_JOBS, type Solution, type SolveOptions } from "../../solver/solver.js";
import type { Replay } from "../../terms/live-commands.js";
import type { Inquiry } from "./inquiry.js";
import { search } from "./own-prover.js";
import { type Outcome, type Prover, writerOf } from "./prover.js";

/** What a helper is started with. */
export interface Errand {
  readonly question: Replay;
  readonly seconds: number;
  readonly options: SolveOptions;
  readonly port: MessagePort;
}

/** What it sends back. A model cannot leave its thread. */
export interface Finding {
  readonly answer: Solution["answer"];
  readonly index: number;
  readonly proof: string[];
  readonly premises: number[];
}

/** Most checks are over before a thread could start. */
const MILLISECONDS_ALONE = 50;
const MILLISECONDS_BETWEEN_LOOKS = 5;

/** The jobs after the first, for one check. */
class Helpers {
  private readonly running: { worker: Worker; port: MessagePort; exit: Promise<unknown> }[] = [];
  private nextLook = performance.now() + MILLISECONDS_ALONE;
  decision?: Finding;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly count: number,
    private readonly end: number,
  ) {}

  /** Called often while the first job searches. */
  tick(now: number): void {
    if (now < this.nextLook) return;
    this.nextLook = now + MILLISECONDS_BETWEEN_LOOKS;
    this.look();
  }

  /** Until one decides, or all have given up. */
  async wait(): Promise<void> {
    this.look();
    const exits = new Set(this.running.map(({ exit }) => exit));
    for (const exit of exits) void exit.then(() => exits.delete(exit));
    for (; exits.size > 0 && !this.decision; this.look()) await Promise.race(exits);
  }

  stop(): void {
    for (const { worker } of this.running) void worker.terminate();
  }

  private look(): void {
    while (this.running.length < this.count - 1) this.start(this.running.length + 1);
    for (const { port } of this.running) {
      const finding: Finding | undefined = receiveMessageOnPort(port)?.message;
      if (finding && finding.answer !== "unknown") this.decision ??= finding;
    }
  }

  private start(index: number): void {
    const { query, limits, options, wantsProof } = this.inquiry;
    const { matcher, instantiate } = options.search ?? {};
    const { workLimit, patience } = limits;
    const { port1, port2 } = new MessageChannel();
    const errand: Errand = {
      question: query.script.live.question(),
      seconds: (this.end - performance.now()) / 1000,
      options: {
        matcher,
        instantiate,
        workLimit,
        patience,
        proof: wantsProof,
        job: { index, count: this.count },
      },
      port: port2,
    };
    const worker = new Worker(packageFile("dist/search-worker.js"), {
      workerData: errand,
      transferList: [port2],
    });
    // One that fills its heap has merely given up.
    this.running.push({ worker, port: port1, exit: once(worker, "exit").catch(() => {}) });
  }
}

/** The first job runs here, where its models and its profile are wanted. The first decision counts. */
export function sideBySide(jobs: number): Prover {
  const count = Math.min(jobs, MAX_JOBS);
  async function prove(inquiry: Inquiry, deadline: Deadline): Promise<Outcome> {
    const helpers = new Helpers(inquiry, count, deadline.end);
    const shared: Deadline = new Deadline(deadline.end, (now) => {
      inquiry.tick(now);
      helpers.tick(now);
      if (helpers.decision) shared.end = 0;
    });
    let first: Solution;
    try {
      first = search(inquiry, shared, { index: 0, count });
      if (first.answer !== "unknown" || first.reason === "interrupted") return first;
      if (performance.now() < deadline.end) await helpers.wait();
    } finally {
      helpers.stop();
    }
    const { decision } = helpers;
    if (!decision) return first;
    // The search goes by counted work, so it finds the same model again.
    if (decision.answer === "sat") return search(inquiry, deadline, { index: decision.index, count });
    return { answer: "unsat", writeProof: writerOf(decision.proof), premises: () => decision.premises };
  }
  return { name: "find-proof", prove };
}
