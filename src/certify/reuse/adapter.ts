// Fits the proof of a check to what an edit of the program has made of that check.
import { basename, dirname, join } from "node:path";
import type { RuleSet } from "../../checker/check.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { type WriteProof, writerOf } from "../../import/outcome.js";
import { readStored } from "../../import/stored.js";
import { TRANSCRIPT_FILE } from "../../input/bundle.js";
import { InputError } from "../../input/error.js";
import { type Deadline, SPENT, WORK_PER_SECOND } from "../../solver/deadline.js";
import { incomplete } from "../../solver/reasons.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import type { Prover, Schedule } from "../route/prover.js";
import { Lender } from "./lender.js";
import { rebuilt } from "./rebuilding.js";
import { renamed } from "./renaming.js";

/** One attempt may take a second, and more for each byte of the proof. Past that, a new search is the better bet. */
const [LEAST_WORK, WORK_PER_BYTE] = [WORK_PER_SECOND, 10];

/** Going back in a transcript means reading it anew. So many checks may be read again, and more for each attempt. */
const [FIRST_CREDIT, CREDIT_PER_ATTEMPT] = [200, 8];

type Adapt = (
  proof: string[],
  lender: Lender,
  query: AnnotatedQuery,
  deadline: Deadline,
) => WriteProof | undefined;

const byRenaming: Adapt = (proof, { script }, query, deadline) => {
  const text = renamed(proof.join(""), script, query, deadline);
  return text === undefined ? undefined : writerOf([text]);
};

const byRebuilding: Adapt = (proof, lender, query, deadline) =>
  lender.withSkeleton(
    proof,
    () => deadline.check(),
    (skeleton) => rebuilt(skeleton, lender.scope.terms, query, deadline),
  );

/** It reads each earlier transcript once, if the proofs are asked for in order. */
export class Adapter {
  private lender?: Lender;
  private readonly opened = new Set<string>();
  private credit = FIRST_CREDIT;

  constructor(private readonly rules: RuleSet) {}

  /** The provers that work from the proof at `path`, in a bundle. The cheaper comes first. */
  schedule(path: string): Schedule {
    return [byRenaming, byRebuilding].map((adapt) => ({ prover: this.prover(path, adapt) }));
  }

  renaming(path: string): Prover {
    return this.prover(path, byRenaming);
  }

  private prover(path: string, adapt: Adapt): Prover {
    const attempt = (query: AnnotatedQuery, deadline: Deadline): WriteProof | undefined => {
      const { pieces } = readStored(path, deadline);
      const lender = this.lenderOf(path);
      const work = pieces.reduce((sum, piece) => sum + WORK_PER_BYTE * piece.length, LEAST_WORK);
      const write = lender && deadline.within(work, () => adapt(pieces, lender, query, deadline));
      return write === SPENT ? undefined : write;
    };
    return {
      name: path,
      prove({ query }, deadline) {
        try {
          const writeProof = attempt(query, deadline);
          return writeProof
            ? { answer: "unsat", writeProof }
            : { answer: "unknown", ...incomplete("it does not fit") };
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          return { answer: "unknown", ...incomplete(error.message) };
        }
      },
    };
  }

  /** The transcript beside a proof, at the check that it proves. Nothing if that is damaged, or too dear to reach. */
  private lenderOf(proof: string): Lender | undefined {
    const [path, check] = [join(dirname(proof), TRANSCRIPT_FILE), parseInt(basename(proof))];
    this.credit += CREDIT_PER_ATTEMPT;
    if (this.lender?.path !== path || this.lender.checks > check) {
      const cost = this.opened.has(path) ? check : 0;
      if (cost > this.credit) return undefined;
      this.credit -= cost;
      this.opened.add(path);
      this.close();
      this.lender = new Lender(path, this.rules);
    }
    try {
      if (this.lender.reach(check)) return this.lender;
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof InputError)) throw error;
    }
    return void this.close();
  }

  private close(): void {
    this.lender?.close();
    this.lender = undefined;
  }
}
