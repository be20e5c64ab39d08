import { Binders } from "../../checker/kernel/binders.js";
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isAnnotation } from "../../terms/walks.js";
import { Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import type { Definition } from "../syntax.js";
import type { Model } from "./model.js";
import { type Samples, samplesFor } from "./sampling.js";
import type { Evaluation } from "./semantics.js";
import { Foreignness } from "./survey.js";
import { truth, type Value } from "./values.js";

export interface EvaluatorOptions {
  readonly deadline?: Deadline;
  /** Gives no value to a term whose meaning the model does not follow, such as a string. Else it is uninterpreted. */
  readonly exact?: boolean;
  /** For a candidate model: the truth to take for a formula, or `null` for none. If undefined, it is computed. */
  readonly assumed?: (formula: Term) => boolean | null | undefined;
}

const not = (value: Value | undefined): Value | undefined => value && truth(value === FALSE);

/**
 * Computes the values of closed terms in a model. A quantifier whose domain cannot be covered has no value,
 * and nor has a term that depends on it. The rules for one term are a generator that yields the terms whose
 * values it needs, so that the nesting lives on the heap.
 */
export class Evaluator {
  readonly terms: Terms;
  readonly deadline: Deadline;
  private readonly binders: Binders;
  private readonly values = new Map<Term, Value | undefined>();
  /** Why terms have no value. */
  private readonly obstacles = new Map<Term, string>();
  private readonly foreignness?: Foreignness;
  private spareTerms = heuristics.models.terms;

  constructor(
    readonly model: Model,
    private readonly options: EvaluatorOptions = {},
  ) {
    this.terms = model.universe.terms;
    this.deadline = options.deadline ?? new Deadline();
    this.binders = new Binders(this.terms);
    if (options.exact) this.foreignness = new Foreignness(model.universe.logic);
  }

  evaluate(root: Term): Value | undefined {
    const open: [Term, Evaluation][] = [];
    let value = this.values.get(root);
    if (!this.values.has(root)) open.push([root, this.compute(root)]);
    while (open.length > 0) {
      this.deadline.poll();
      const [term, evaluation] = open[open.length - 1];
      const step = evaluation.next(value);
      if (step.done) {
        this.values.set(term, (value = step.value));
        open.pop();
        if (value === undefined && open.length > 0) this.block(open.at(-1)![0], this.obstacle(term));
      } else if (this.values.has(step.value)) {
        value = this.values.get(step.value);
        if (value === undefined) this.block(term, this.obstacle(step.value));
      } else open.push([step.value, this.compute(step.value)]);
    }
    return value;
  }

  /** Why a term that was evaluated has no value. */
  obstacle(term: Term): string {
    return this.obstacles.get(term) ?? "a quantifier ranges over too many values to evaluate";
  }

  /** Whether it has made as many instances as it may. */
  get isSpent(): boolean {
    return this.spareTerms <= 0;
  }

  hasEvaluated(term: Term): boolean {
    return this.values.has(term);
  }

  /** Notes why a term has no value. */
  block(term: Term, obstacle: string): undefined {
    if (!this.obstacles.has(term)) this.obstacles.set(term, obstacle);
    return undefined;
  }

  private *compute(term: Term): Evaluation {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Numeral || term === TRUE || term === FALSE || this.model.universe.isMade(term)) return term;
    const args = terms.args(term);
    if (isAnnotation(terms, op)) return yield args[0];
    const assumed = terms.sort(term) === BOOL ? this.options.assumed?.(term) : undefined;
    if (assumed !== undefined) return assumed === null ? undefined : truth(assumed);
    const foreign = this.foreignness?.ofTerm(term);
    if (foreign) return this.block(term, `${foreign} is treated as uninterpreted`);
    const semantics = this.model.universe.logic.semanticsOf(op);
    const evaluation = semantics?.evaluate?.(this, term);
    if (evaluation) return yield* evaluation;
    switch (op) {
      case Op.And:
      case Op.Or:
      case Op.Implies: {
        const decisive = truth(op !== Op.And);
        const left = op === Op.Implies ? not(yield args[0]) : yield args[0];
        if (left === decisive) return decisive;
        const right = yield args[1];
        return right === decisive ? decisive : left && right;
      }
      case Op.Ite: {
        const condition = yield args[0];
        if (condition !== undefined) return yield args[condition === TRUE ? 1 : 2];
        const either = yield args[1];
        return either === (yield args[2]) ? either : undefined;
      }
      case Op.Distinct:
        return yield* this.allDiffer(args[0]);
      case Op.Forall:
      case Op.Exists:
        return yield* this.quantify(term);
    }
    for (let i = 0; i < args.length; i++) {
      const value = yield args[i];
      if (value === undefined) return undefined;
      args[i] = value;
    }
    const definition = this.model.definitions.get(op);
    if (definition) return yield* this.call(term, definition, args);
    return semantics?.apply ? semantics.apply(this, term, args) : this.apply(term, args);
  }

  private *call(term: Term, { body, guard }: Definition, args: Value[]): Evaluation {
    const { name } = this.terms.symbols[this.terms.op(term)];
    if (this.isSpent) return this.block(term, `${name} takes too many steps to evaluate`);
    const applies = guard === undefined ? TRUE : yield this.instance(guard, args);
    if (applies === undefined) return undefined;
    return applies === TRUE ? yield this.instance(body, args) : this.apply(term, args);
  }

  instance(body: Term, values: readonly Value[]): Term {
    const { terms } = this;
    const [size, steps] = [terms.size, terms.budget.steps];
    const instance = this.binders.instantiate(body, values);
    this.spareTerms -= 1 + terms.size - size;
    this.deadline.poll((terms.budget.steps - steps) >> 1);
    return instance;
  }

  private apply(term: Term, args: Value[]): Value {
    const op = this.terms.op(term);
    if (op === Op.Not) return truth(args[0] === FALSE);
    if (op === Op.Eq) return truth(args[0] === args[1]);
    if (op === Op.Xor) return truth(args[0] !== args[1]);
    return this.model.apply(op, args, this.terms.sort(term));
  }

  private *allDiffer(list: Term): Evaluation {
    const seen = new Set<Value | undefined>();
    for (const item of this.terms.listed(list)) {
      const value = yield item;
      if (value !== undefined && seen.has(value)) return FALSE;
      seen.add(value);
    }
    return seen.has(undefined) ? undefined : TRUE;
  }

  /** One instance can decide a quantifier. To decide it the other way, the instances must cover its domain. */
  private *quantify(quantifier: Term): Evaluation {
    const { terms } = this;
    if (this.isSpent) return undefined;
    const decisive = truth(terms.op(quantifier) === Op.Exists);
    const lambda = terms.arg(quantifier, 0);
    const foreign =
      !terms.isClosed(terms.arg(lambda, 0)) && this.foreignness?.ofSort(terms.boundSort(lambda));
    if (foreign) return this.block(quantifier, `${foreign} is treated as uninterpreted`);
    for (const { judge } of this.model.universe.logic.semantics) {
      const judged = judge && (yield* judge(this, quantifier));
      if (judged !== undefined) return judged;
    }
    const verdict = yield* this.sample(lambda, decisive, yield* samplesFor(this.model, quantifier));
    if (verdict !== undefined || this.isSpent) return verdict;
    for (const semantics of this.model.universe.logic.semantics) {
      const samples = semantics.decide && (yield* semantics.decide(this, quantifier));
      if (samples) return yield* this.sample(lambda, decisive, samples);
    }
    return undefined;
  }

  private *sample(lambda: Term, decisive: Value, samples: Samples): Evaluation {
    const { terms } = this;
    let covered = samples.exhaustive;
    for (const value of samples.values) {
      if (this.isSpent) return undefined;
      const result = yield this.instance(terms.arg(lambda, 0), [value]);
      if (result === decisive) return decisive;
      if (result === undefined) covered = false;
    }
    return covered ? not(decisive) : undefined;
  }
}
