import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Logic } from "../../solver/logic.js";
import { checkModel } from "../../solver/model/check.js";
import { Model } from "../../solver/model/model.js";
import { STRATEGIES, type Strategy } from "../../solver/portfolio/strategies.js";
import { conjunction } from "../../solver/premises.js";
import { type Fact, type ProofNode, prove } from "../../solver/proof/node.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import { Stop } from "../../solver/reasons.js";
import { Search } from "../../solver/search.js";
import { logicOf } from "../../solver/theories.js";
import type { Witnesses } from "../../solver/witnesses.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import type { Formulas } from "../formulas.js";
import { Abstraction } from "./abstraction.js";
import type { Effort } from "./effort.js";

/** What it takes to set up a search. */
const STARTING_WORK = 100;

interface Outcome {
  readonly refutation?: ProofNode;
  readonly model?: () => Model | undefined;
}

/** Runs our own solver on the facts of one step. Quantified formulas are atoms to it, except in `refuteByInstances`. */
export class SmallQueries {
  count = 0;
  readonly abstraction: Abstraction;
  private readonly logic: Logic;

  constructor(
    query: AnnotatedQuery,
    private readonly formulas: Formulas,
    private readonly witnesses: Witnesses,
    private readonly writer: ProofWriter,
    private readonly effort: Effort,
  ) {
    this.logic = logicOf(query);
    this.abstraction = new Abstraction(formulas);
  }

  refute(facts: readonly Fact[]): ProofNode | undefined {
    return this.solve(facts).refutation;
  }

  /** Tries with the common parts of the facts hidden. Does nothing if they have none. */
  refuteAbstractly(facts: readonly Fact[]): ProofNode | undefined {
    const { writer } = this;
    const { formulas, hidden } = this.abstraction.hide(facts.map(({ formula }) => formula));
    const refutation =
      hidden.size > 0 && this.refute(facts.map(({ proof }, i) => ({ formula: formulas[i], proof })));
    if (!refutation) return undefined;
    return () => {
      for (const [term, standIn] of hidden) writer.alias(this.formulas.terms.op(standIn), term);
      return prove(writer, refutation);
    };
  }

  /** For many facts that a theory decides by a procedure of its own, such as bit-blasting. Does nothing with other facts. */
  refuteByProcedure(facts: readonly Fact[]): ProofNode | undefined {
    const { writer } = this;
    const { terms } = this.logic;
    const parts = this.formulas.subterms(facts.map(({ formula }) => formula));
    const heads = new Set(Array.from(parts, (part) => terms.op(part)));
    const [plan] = heads.has(Op.Lambda) ? [] : this.logic.procedures(heads);
    if (!plan) return undefined;
    this.count++;
    return unlessGivenUp(() => {
      const procedure = plan.start(facts, true, (work) => this.effort.deadline.poll(work), this.witnesses);
      let status;
      do status = procedure.step();
      while (status === "unknown");
      return status === "unsat" ? () => writer.nested(() => prove(writer, procedure.refutation)) : undefined;
    });
  }

  /** It need not end. */
  refuteByInstances(facts: readonly Fact[]): ProofNode | undefined {
    return unlessGivenUp(() => this.solve(facts, STRATEGIES[0]).refutation);
  }

  /** A model in which all the formulas were evaluated, and hold. With quantifiers, that can take for ever. */
  satisfy(formulas: readonly Term[]): Model | undefined {
    return this.solve(formulas.map((formula) => ({ formula, proof: "" }))).model?.();
  }

  private solve(facts: readonly Fact[], strategy?: Strategy): Outcome {
    const { logic, writer, witnesses } = this;
    const { deadline } = this.effort;
    this.count++;
    deadline.poll(STARTING_WORK);
    const search = new Search(logic, { strategy, logging: true, deadline, witnesses });
    for (const { formula, proof } of facts) search.assert(formula, proof);
    if (search.run() === "unsat") {
      // The refutation is written after the attempt, and must not be cut short by its allowance.
      search.deadline = writer.deadline;
      return { refutation: () => writer.nested(() => search.refutation().write(writer)) };
    }
    const formulas = facts.map(({ formula }) => formula);
    const model = (): Model | undefined => {
      const found = checkModel(search, conjunction(logic.terms, formulas));
      return found instanceof Model ? found : undefined;
    };
    return { model };
  }
}

function unlessGivenUp<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Stop && error.why.cause === "gave up") return undefined;
    throw error;
  }
}
