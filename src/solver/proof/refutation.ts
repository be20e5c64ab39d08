import { TRUE } from "../../checker/kernel/terms.js";
import { signed } from "../../terms/signs.js";
import type { Deadline } from "../deadline.js";
import { ENTRY } from "../sat/clauses.js";
import { type Literal, positive } from "../sat/literal.js";
import type { Entry, Source } from "../sat/log.js";
import type { Propagator } from "../sat/propagator.js";
import type { Proof } from "./builder.js";
import type { Connectives } from "./connectives.js";
import { Dependencies } from "./dependencies.js";
import { ResolutionWriter } from "./resolution.js";
import type { ProofWriter } from "./writer.js";

/** A proof that has fewer clauses than this part of the variables does not pay for tables over all of them. */
const SPARSENESS = 16;

/** A search's derivation of the empty clause. */
export class Refutation {
  /** Writing uses it up. */
  private unwritten?: Dependencies;

  constructor(
    private readonly sat: Propagator,
    private readonly emptyClause: Entry,
    private readonly connectives: Connectives,
    private readonly deadline: Pick<Deadline, "poll">,
  ) {}

  /** What the refutation rests on: a source for each clause that it uses and that was not learned. */
  sources(deadline = this.deadline): Source[] {
    return this.dependencies(deadline).sources();
  }

  /** The origins of the assertions and lemmas that it uses, each once. */
  origins(): unknown[] {
    const origins = new Set(this.sources().map((source) => source.origin));
    return [...origins].filter((origin) => origin !== undefined);
  }

  /** Writes the steps, and returns a proof of `false`. */
  write(writer: ProofWriter): Proof {
    const { sat, connectives } = this;
    const dependencies = this.dependencies(writer.deadline);
    this.unwritten = undefined;
    const atom = (literal: Literal): Proof => writer.term(connectives.atoms.atom(literal));
    const room = sat.variables < SPARSENESS * dependencies.planned.length ? sat.variables : 0;
    const resolution = new ResolutionWriter(dependencies, atom, writer, room);
    const outer = writer.assumptions;
    writer.assumptions = {
      premise: (literal) => resolution.premise(literal),
      fact: (formula) => connectives.fact(writer, signed(formula, true)),
    };
    try {
      return resolution.write(this.emptyClause);
    } finally {
      writer.assumptions = outer;
    }
  }

  private dependencies(deadline: Pick<Deadline, "poll">): Dependencies {
    if (this.unwritten) return this.unwritten;
    const { sat } = this;
    const dependencies = new Dependencies(sat.log!, (variable) => {
      if (this.connectives.atoms.atom(positive(variable)) === TRUE) return undefined;
      const reason = sat.reason(variable);
      return sat.clauses.arena[reason + ENTRY];
    });
    dependencies.plan(this.emptyClause, deadline);
    return (this.unwritten = dependencies);
  }
}
