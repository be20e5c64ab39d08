import { FALSE } from "../../checker/kernel/terms.js";
import type { Deadline } from "../deadline.js";
import type { Logic } from "../logic.js";
import { confirmModel } from "../model/check.js";
import { Model } from "../model/model.js";
import { conjunction } from "../premises.js";
import type { Fact, ProofNode } from "../proof/node.js";
import type { Witnesses } from "../witnesses.js";
import { Member, type Task } from "./member.js";
import type { Plan, Progress } from "./turns.js";

/** A theory's own way to decide a whole check, outside CDCL(T). */
export interface Procedure {
  /** Does a bounded share of the work. "unknown" asks for another step. It throws `Stop` to give up. */
  step(): "sat" | "unsat" | "unknown";
  /** After "unsat": proves `false`. */
  readonly refutation: ProofNode;
  /** After "sat": a candidate model, which is yet to be confirmed. */
  model(logic: Logic, deadline: Deadline): Model;
  /** That was no model. Returns whether further steps may do better. */
  resume?(): boolean;
  statistics(): Record<string, number>;
}

export interface ProcedurePlan extends Pick<Plan, "share" | "lead"> {
  /** Whether the searches begin only if it fails. At most one theory may say so of a check. */
  readonly goesAlone?: boolean;
  start(
    facts: readonly Fact[],
    isLogging: boolean,
    poll: (work?: number) => void,
    witnesses: Witnesses,
  ): Procedure;
}

/** Runs a procedure in the portfolio. Its search only takes in the refutation, so that all proofs are written alike. */
export class ProcedureMember extends Member {
  private procedure?: Procedure;

  constructor(
    logic: Logic,
    task: Task,
    private readonly plan: ProcedurePlan,
  ) {
    super(logic, task);
    this.search.moreStatistics = () => this.procedure?.statistics();
  }

  override advance(until: number): Progress {
    const { logic, witnesses } = this.search;
    const { options, deadline, premises } = this.task;
    this.procedure ??= this.plan.start(
      premises(),
      options.proof ?? false,
      (work) => deadline.poll(work),
      witnesses,
    );
    let status = this.procedure.step();
    while (status === "unknown" && deadline.work < until) status = this.procedure.step();
    if (status === "unknown") return "paused";
    if (status === "unsat") {
      this.add([{ formula: FALSE, proof: this.procedure.refutation }]);
      return super.advance(Infinity);
    }
    const formula = conjunction(
      logic.terms,
      premises().map(({ written }) => written),
    );
    const found = confirmModel(this.procedure.model(logic, deadline), deadline, formula);
    if (found instanceof Model) this.model = found;
    return this.model ? "decided" : this.procedure.resume?.() ? "paused" : "failed";
  }
}
