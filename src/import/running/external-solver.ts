import type { Term } from "../../checker/kernel/terms.js";
import { InputError } from "../../input/error.js";
import type { Deadline } from "../../solver/deadline.js";
import { type Exit, run as runProgram } from "../../system/processes.js";
import { installedSolver, whyNotInstalled } from "../../system/solvers.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { ImportFailure } from "../failure.js";
import { MAX_PROOF_BYTES } from "../formats/recognize.js";
import { claimOf, coreIn, isBareRefutation, isUndecided } from "./reply.js";
import {
  coreRequest,
  type Invocation,
  mentions,
  placesLeftUnnamed,
  proofRequest,
  type Run,
  type SolverName,
} from "./request.js";

/** With quantifiers, z3's time swings widely with its random seed, so a slow run is worth a few short fresh starts. */
const RESTARTS: readonly Run[] = [
  { seconds: 7 },
  { seconds: 1.5, seed: 1 },
  { seconds: 1.5, seed: 2, untuned: true, plain: true },
  { seconds: Infinity },
];
/** For finding an unsat core on the way to a proof, and for the proof from that core. */
const CORE_SECONDS = 3;

/** The last unsat core that z3 found for each query, and the formula that it belongs to. */
const cores = new WeakMap<AnnotatedQuery, { formula: Term; places: readonly number[] }>();

/** An installed solver, with the time that it may take over one query. */
export class ExternalSolver {
  /** How long it has run. */
  seconds = 0;
  private readonly isQuantified: boolean;

  constructor(
    readonly solver: SolverName,
    private readonly program: string,
    private readonly query: AnnotatedQuery,
    private readonly deadline: Deadline,
    private readonly limit = Infinity,
  ) {
    this.isQuantified = mentions(query, /\(\s*(forall|exists)\b/);
  }

  /** The places of the assertions in z3's unsat core, if it has given one. */
  get core(): readonly number[] | undefined {
    const found = cores.get(this.query);
    return found?.formula === this.query.script.formula() ? found.places : undefined;
  }

  /** Starts the solver afresh until it has a proof or a model, or the time is up. Returns how it last ended. */
  async askForProof(): Promise<Exit> {
    if (this.solver === "cvc5") return this.proof({ seconds: Infinity });
    if (!this.isQuantified) {
      // z3's tactics for bit-vectors name the bits with constants that the proof never defines.
      const plain = mentions(this.query, /\bBitVec\b/);
      const exit = await this.proof({ seconds: Infinity, plain });
      return isUndecided(exit) && !exit.limit ? this.proof({ seconds: Infinity, plain: !plain }) : exit;
    }
    return (
      (await this.proofFromCore()) ??
      this.restarting(async (run) => {
        const exit = await this.proof(run);
        // Recording a proof changes z3's search, and may lead it astray among axioms that it does not need.
        if (run !== RESTARTS[0] || !exit.limit || this.core || this.secondsLeft === 0) return exit;
        await this.unsatCore({ seconds: CORE_SECONDS });
        return (await this.proofFromCore()) ?? exit;
      })
    );
  }

  /** The same for z3's unsat core, which is then in `core`. */
  askForCore(): Promise<Exit> {
    return this.isQuantified
      ? this.restarting((run) => this.unsatCore(run))
      : this.unsatCore({ seconds: Infinity });
  }

  private get secondsLeft(): number {
    return Math.max(0, Math.min(this.limit - this.seconds, (this.deadline.end - performance.now()) / 1000));
  }

  private async restarting(ask: (run: Run) => Promise<Exit>): Promise<Exit> {
    let exit!: Exit;
    for (const run of RESTARTS) {
      const isLast = run.seconds >= this.secondsLeft;
      exit = await ask(run);
      if (!isUndecided(exit) || (exit.limit && (isLast || this.secondsLeft === 0))) break;
    }
    return exit;
  }

  private async proof(run: Run): Promise<Exit> {
    const exit = await this.once(run, (timed) => proofRequest(this.solver, this.query, timed));
    return isBareRefutation(exit) && !run.plain ? this.proof({ ...run, plain: true }) : exit;
  }

  private async proofFromCore(): Promise<Exit | undefined> {
    const exit = this.core && (await this.proof({ seconds: CORE_SECONDS, only: this.core }));
    return exit && claimOf(exit) === "unsat" && !isUndecided(exit) ? exit : undefined;
  }

  private async unsatCore(run: Run): Promise<Exit> {
    const { query } = this;
    const exit = await this.once(run, (timed) => coreRequest(query, timed));
    if (claimOf(exit) !== "unsat" || isUndecided(exit)) return exit;
    const places = [...coreIn(exit), ...placesLeftUnnamed(query)];
    const count = query.script.assertions.length + query.script.assumptions.length;
    cores.set(query, {
      formula: query.script.formula(),
      places: [...new Set(places.filter((place) => place < count))].sort((a, b) => a - b),
    });
    return exit;
  }

  private async once(run: Run, request: (run: Run) => Invocation): Promise<Exit> {
    const { program } = this;
    const { path, env } = installedSolver(program) ?? {};
    if (!path)
      throw new InputError(
        program,
        `this solver ${whyNotInstalled(program)}: install it, or give its path with --solver-path`,
      );
    const start = performance.now();
    const seconds = Math.min(run.seconds, this.secondsLeft);
    const { args, input } = request({ ...run, seconds });
    const exit = await runProgram(path, args, { env, input, seconds, maxBytes: MAX_PROOF_BYTES });
    this.seconds += (performance.now() - start) / 1000;
    if (exit.limit !== "maxBytes") return exit;
    throw new ImportFailure("solver", `${program} printed more than ${MAX_PROOF_BYTES >> 20} MB`);
  }
}
