// Tries the proofs that are on offer, while a verifier waits for the answer.
import type { RuleSet } from "../../checker/check.js";
import { type Outcome, piecesOf, type WriteProof } from "../../import/outcome.js";
import type { Command } from "../../input/commands.js";
import { candidatesAmong, type Likened, Likenesses } from "../bundle/likeness.js";
import { Adapter } from "../reuse/adapter.js";
import { premisesIn } from "../reuse/renaming.js";
import { storedProver } from "../reuse/stored-prover.js";
import type { ProofSink } from "../route/proof-sinks.js";
import { type Prover, type Schedule, turnsOf } from "../route/prover.js";
import { markTaken } from "./offer.js";

/** A check with less time than this needs it all for the search. */
const LEAST_SECONDS = 1;

export class Borrower implements ProofSink {
  private readonly likenesses = new Likenesses();
  private readonly candidatesFor: (check: Likened) => string[];
  private readonly adapter: Adapter;
  /** For the check in hand. */
  private candidates: string[] = [];
  private borrowed?: Outcome;

  constructor(
    private readonly bundle: string,
    offered: readonly Likened[],
    rules: RuleSet,
  ) {
    this.candidatesFor = candidatesAmong(offered);
    this.adapter = new Adapter(rules);
  }

  accepted(command: Command, name?: string): void {
    const likenesses = this.likenesses.note(command, name);
    if (likenesses) this.candidates = this.candidatesFor({ likenesses });
  }

  proved(_check: number, _write: WriteProof, outcome: Outcome): void {
    if (outcome === this.borrowed) markTaken(this.bundle);
  }

  /** No proof is rebuilt, since that would hold back the news of a failing check by seconds. */
  before(schedule: Schedule): Schedule {
    return (seconds) => {
      const paths = seconds < LEAST_SECONDS ? [] : this.candidates;
      const provers = [
        ...paths.map(storedProver),
        ...paths.slice(0, 1).map((path) => this.adapter.renaming(path)),
      ];
      return [...provers.map((prover) => ({ prover: this.withCore(prover) })), ...turnsOf(schedule, seconds)];
    };
  }

  /** The verifier may go on to ask for an unsat core. */
  private withCore(prover: Prover): Prover {
    const prove: Prover["prove"] = async (checkSat, deadline) => {
      const outcome = await prover.prove(checkSat, deadline);
      const { assertions, assumptions } = checkSat.query.script;
      const count = assertions.length + assumptions.length;
      const premises = (): number[] =>
        premisesIn(piecesOf(outcome.writeProof!).join("")) ??
        Array.from({ length: count }, (_, place) => place);
      return (this.borrowed = { ...outcome, premises });
    };
    return { ...prover, prove };
  }
}
