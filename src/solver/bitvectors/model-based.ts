import { Binders } from "../../checker/kernel/binders.js";
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import { truthIn } from "../model/build.js";
import { conjunction } from "../premises.js";
import { TooLarge } from "../preprocess/simplifier.js";
import { bodyOf } from "../syntax.js";
import type { Core, Instantiator, Universal } from "../theory.js";
import { EagerSolver } from "./eager.js";
import { BitVectorTerms } from "./terms.js";

/** A quantifier's body at constants of its own: `outer` for its variables, and `inner` for those of an `exists` in it. */
interface Question {
  readonly body: Term;
  readonly outer: readonly Term[];
  readonly inner: readonly Term[];
  /** What a new counterexample satisfies: the body fails, also at the inner values seen so far, and it is new. */
  readonly demands: Term[];
  /** The greatest closed bit-vectors and formulas in the body. */
  readonly parameters: readonly Term[];
}

/**
 * Model-based instantiation (Wintersteiger, Hamadi and de Moura, "Efficiently Solving Quantified Bit-Vector Formulas"),
 * for quantifiers over bit-vectors and formulas that no trigger can serve: those whose variables are no declared
 * function's arguments. A circuit finds values at which the body fails, given the search's own values.
 */
export class ModelBasedInstantiation implements Instantiator {
  private readonly bv: BitVectorTerms;
  private readonly binders: Binders;
  private readonly questions = new Map<Universal, Question | undefined>();

  constructor(
    private readonly core: Core,
    private readonly valueOf: (vector: Term) => bigint | undefined,
  ) {
    this.bv = new BitVectorTerms(core.terms);
    this.binders = new Binders(core.terms);
  }

  offer<U extends Universal>(
    universals: readonly U[],
    add: (universal: U, values: readonly Term[]) => boolean,
  ): boolean {
    let hasAdded = false;
    for (const quantifier of universals) {
      if (!this.questions.has(quantifier)) this.questions.set(quantifier, this.ask(quantifier));
      const question = this.questions.get(quantifier);
      try {
        const values = question && this.answer(question);
        if (values && add(quantifier, values.slice(0, quantifier.sorts.length))) hasAdded = true;
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
        this.questions.set(quantifier, undefined);
      }
    }
    return hasAdded;
  }

  private ask(quantifier: Universal): Question | undefined {
    const { bv, core } = this;
    const { terms } = core;
    const { patterns } = quantifier;
    const sorts = [...quantifier.sorts];
    let { body } = quantifier;
    const enter = (binder: Op): number => {
      for (; terms.op(body) === binder; body = bodyOf(terms, body))
        sorts.push(terms.boundSort(terms.arg(body, 0)));
      return sorts.length;
    };
    // A long run of binders is several quantifiers, and the first must choose for the sake of all.
    const universals = enter(Op.Forall);
    enter(Op.Exists);
    const isWide = (sort: number): boolean => terms.sorts.width(sort) > 0;
    const isPlain = (sort: number): boolean => sort === BOOL || isWide(sort);
    if (patterns.length > 0 || !sorts.some(isWide) || !sorts.every(isPlain)) return undefined;
    const parts = subterms(terms, [body], (part) => !terms.isClosed(part));
    const isForeign = (part: Term): boolean =>
      !isPlain(terms.sort(part))
        ? terms.op(part) !== Op.Cons
        : terms.symbols[terms.op(part)].kind === "query";
    if (parts.some((part) => !terms.isClosed(part) && isForeign(part))) return undefined;
    const constants = sorts.map((result) =>
      terms.make(terms.declare({ name: "x", kind: "query", params: [], result })),
    );
    core.poll(parts.length);
    return {
      body,
      outer: constants.slice(0, universals),
      inner: constants.slice(universals),
      demands: [terms.make(Op.Not, this.binders.instantiate(body, constants))],
      parameters: parts.filter(
        (part) => terms.isClosed(part) && isPlain(terms.sort(part)) && !bv.isLiteral(part),
      ),
    };
  }

  private answer({ body, outer, inner, demands, parameters }: Question): Term[] | undefined {
    const { terms } = this.core;
    const at = (...values: Term[]): Term => this.binders.instantiate(body, values);
    const pins = parameters.map((parameter) => terms.make(Op.Eq, parameter, this.current(parameter)));
    for (let guess = 0; guess < heuristics.bitvectors.instanceGuesses; guess++) {
      const values = this.satisfy([...pins, ...demands], outer);
      if (!values) break;
      const answers =
        inner.length === 0 ? undefined : this.satisfy([...pins, at(...values, ...inner)], inner);
      if (answers) {
        demands.push(terms.make(Op.Not, at(...outer, ...answers)));
        continue;
      }
      const equations = values.map((value, i) => terms.make(Op.Eq, outer[i], value));
      demands.push(terms.make(Op.Not, conjunction(terms, equations)));
      return values;
    }
    return undefined;
  }

  /** Values for the constants at which the formulas hold, if some are soon found. */
  private satisfy(formulas: readonly Term[], constants: readonly Term[]): Term[] | undefined {
    const { core } = this;
    const { terms } = core;
    const facts = formulas.map((formula) => ({ formula, proof: "" }));
    const eager = new EagerSolver(terms, facts, false, (work) => core.poll(work));
    let status = eager.step();
    for (let step = 1; step < heuristics.bitvectors.instanceSteps && status === "unknown"; step++)
      status = eager.step();
    const model = status === "sat" ? eager.model(core.logic, core.deadline) : undefined;
    return model && constants.map((constant) => model.apply(terms.op(constant), [], terms.sort(constant)));
  }

  /** The search's value for a term, or else the term itself. */
  private current(parameter: Term): Term {
    const { core, bv } = this;
    const width = bv.width(parameter);
    if (width === 0) return truthIn(core, parameter) ?? parameter;
    const value = this.valueOf(parameter);
    return value === undefined ? parameter : bv.literal(value, width);
  }
}
