import type { Proof } from "../../solver/proof/builder.js";
import { type ProofNode, prove } from "../../solver/proof/node.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import type { Formulas } from "../formulas.js";
import type { Choices } from "../reading/choices.js";
import { Axioms } from "./axioms.js";
import { DirectProver } from "./direct-prover.js";
import { Effort } from "./effort.js";
import { SmallQueries } from "./small-queries.js";

/** What all the ways of proving a step share. Making it writes the start of the proof. */
export class Toolkit {
  readonly axioms: Axioms;
  readonly direct: DirectProver;
  readonly queries: SmallQueries;
  readonly effort: Effort;

  constructor(
    query: AnnotatedQuery,
    readonly formulas: Formulas,
    readonly choices: Choices,
    readonly writer: ProofWriter,
  ) {
    this.effort = new Effort(writer.deadline);
    this.queries = new SmallQueries(query, formulas, choices.witnesses, writer, this.effort);
    this.axioms = new Axioms(formulas, choices, writer);
    this.direct = new DirectProver(formulas, this.effort.poll);
  }

  /** Writes a proof that uses no hypothesis, and returns its name. */
  name(proof: ProofNode): Proof {
    return typeof proof === "string" ? proof : this.writer.define(() => prove(this.writer, proof));
  }
}
