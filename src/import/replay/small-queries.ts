import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { Eager, isAboutWords } from "../../solver/bitvectors/eager.js";
import { checkModel } from "../../solver/model/check.js";
import type { Model } from "../../solver/model/model.js";
import { conjunction } from "../../solver/premises.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import { Flood } from "../../solver/quantifiers/instances.js";
import { STRATEGIES, styleOf } from "../../solver/portfolio/strategies.js";
import { Quantifiers } from "../../solver/quantifiers/solver.js";
import { Search } from "../../solver/search.js";
import { GroundTheories } from "../../solver/theories.js";
import type { Core, TheorySolver } from "../../solver/theory.js";
import type { Witnesses } from "../../solver/witnesses.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import type { Formulas } from "../formulas.js";
import { Abstraction } from "./abstraction.js";
import { type Fact, type ProofNode, prove } from "../../solver/proof/node.js";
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

  constructor(
    private readonly query: AnnotatedQuery,
    private readonly formulas: Formulas,
    private readonly witnesses: Witnesses,
    private readonly writer: ProofWriter,
    private readonly effort: Effort,
  ) {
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

  /** For many facts about bit-vectors alone, which it pays to blast at once. Does nothing with other facts. */
  refuteWords(facts: readonly Fact[]): ProofNode | undefined {
    const { writer } = this;
    const { terms } = this.query;
    const parts = this.formulas.subterms(facts.map(({ formula }) => formula));
    const heads = new Set(Array.from(parts, (part) => terms.op(part)));
    if (heads.has(Op.Lambda) || !isAboutWords(terms, heads)) return undefined;
    const eager = new Eager(terms, facts, true, (work) => this.effort.deadline.poll(work));
    this.count++;
    let status;
    do status = eager.step();
    while (status === "unknown");
    return status === "unsat" ? () => writer.nested(() => prove(writer, eager.refutation)) : undefined;
  }

  /** It need not end. */
  refuteByInstances(facts: readonly Fact[]): ProofNode | undefined {
    try {
      return this.solve(facts, true).refutation;
    } catch (error) {
      if (error instanceof Flood) return undefined;
      throw error;
    }
  }

  /** A model in which all the formulas were evaluated, and hold. With quantifiers, that can take for ever. */
  satisfy(formulas: readonly Term[]): Model | undefined {
    return this.solve(formulas.map((formula) => ({ formula, proof: "" }))).model?.();
  }

  private solve(facts: readonly Fact[], instantiate = false): Outcome {
    const { query, writer, witnesses } = this;
    const { deadline } = this.effort;
    const [strategy] = STRATEGIES;
    let ground!: GroundTheories;
    const theories = (core: Core): TheorySolver[] => [
      ...(ground = new GroundTheories(core, query, { isQuantified: instantiate })).all,
      ...(instantiate ? [new Quantifiers(core, query.annotations, { strategy })] : []),
    ];
    this.count++;
    deadline.poll(STARTING_WORK);
    const style = instantiate ? styleOf(strategy) : {};
    const search = new Search(query.terms, { ...style, theories, logging: true, deadline, witnesses });
    for (const { formula, proof } of facts) search.assert(formula, proof);
    if (search.run() === "unsat") {
      // The refutation is written after the attempt, and must not be cut short by its allowance.
      search.deadline = writer.deadline;
      return { refutation: () => writer.nested(() => search.refutation().write(writer)) };
    }
    const formulas = facts.map(({ formula }) => formula);
    return {
      model: () =>
        checkModel(ground.state(), conjunction(query.terms, formulas), () => deadline.poll()).model,
    };
  }
}
