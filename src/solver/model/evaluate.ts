import { Binders } from "../../checker/kernel/binders.js";
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isAnnotation } from "../../terms/walks.js";
import { evaluateWord } from "../bitvectors/semantics.js";
import { Counterexamples } from "../arithmetic/quantified/counterexamples.js";
import { arithmeticalSamples } from "../arithmetic/quantified/samples.js";
import { roleOf } from "../anatomy.js";
import type { Definition } from "../definitions/definition.js";
import { orderKind } from "../orders/solver.js";
import { ARITHMETIC } from "../arithmetic/semantics.js";
import { type Evaluation, type Samples, samplesFor, samplesOfLambda } from "./sampling.js";
import type { Model } from "./model.js";
import { type Order, orderFrom } from "../orders/semantics.js";
import { Foreignness } from "./survey.js";
import type { Value } from "./values.js";
import { heuristics } from "../heuristics.js";

export interface EvaluatorOptions {
  /** Called often; it may throw to end the work. */
  readonly poll?: (work?: number) => void;
  /** Gives no value to a term whose meaning the model does not follow, such as a string. Else it is uninterpreted. */
  readonly exact?: boolean;
  /** For a candidate model: the truth to take for a formula, or `null` for none. If undefined, it is computed. */
  readonly assumed?: (formula: Term) => boolean | null | undefined;
}

const truth = (holds: boolean): Value => (holds ? TRUE : FALSE);
const not = (value: Value | undefined): Value | undefined => value && truth(value === FALSE);

/**
 * Computes the values of closed terms in a model. A quantifier whose domain cannot be covered has no value,
 * and nor has a term that depends on it. The rules for one term are a generator that yields the terms whose
 * values it needs, so that the nesting lives on the heap.
 */
export class Evaluator {
  private readonly terms: Terms;
  private readonly binders: Binders;
  private readonly values = new Map<Term, Value | undefined>();
  /** Why terms have no value. */
  private readonly obstacles = new Map<Term, string>();
  private readonly orders = new Map<Op, Order | undefined>();
  private readonly foreignness?: Foreignness;
  private counterexamples?: Counterexamples;
  private spareTerms = heuristics.models.terms;

  constructor(
    readonly model: Model,
    private readonly options: EvaluatorOptions = {},
  ) {
    this.terms = model.universe.terms;
    this.binders = new Binders(this.terms);
    if (options.exact) this.foreignness = new Foreignness(this.terms);
  }

  evaluate(root: Term): Value | undefined {
    const open: [Term, Evaluation<Value | undefined>][] = [];
    let value = this.values.get(root);
    if (!this.values.has(root)) open.push([root, this.compute(root)]);
    while (open.length > 0) {
      this.options.poll?.();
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

  private block(term: Term, obstacle: string): undefined {
    if (!this.obstacles.has(term)) this.obstacles.set(term, obstacle);
    return undefined;
  }

  private *compute(term: Term): Evaluation<Value | undefined> {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Numeral || term === TRUE || term === FALSE || this.model.universe.isMade(term)) return term;
    const args = terms.args(term);
    if (isAnnotation(terms, op)) return yield args[0];
    const assumed = terms.sort(term) === BOOL ? this.options.assumed?.(term) : undefined;
    if (assumed !== undefined) return assumed === null ? undefined : truth(assumed);
    const foreign = this.foreignness?.ofTerm(term);
    if (foreign) return this.block(term, `${foreign} is treated as uninterpreted`);
    if (terms.familyName(term) === "array.lambda") return yield* this.tabulated(term);
    switch (op) {
      case Op.Select:
        return yield* this.read(args[0], args[1]);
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
      case Op.Store:
        return yield* this.written(term);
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
    return op > Op.Skol ? this.applyDeclared(term, args) : this.apply(term, args);
  }

  private *call(term: Term, { body, guard }: Definition, args: Value[]): Evaluation<Value | undefined> {
    const { name } = this.terms.symbols[this.terms.op(term)];
    if (this.spareTerms <= 0) return this.block(term, `${name} takes too many steps to evaluate`);
    const applies = guard === undefined ? TRUE : yield this.instance(guard, args);
    if (applies === undefined) return undefined;
    return applies === TRUE ? yield this.instance(body, args) : this.applyDeclared(term, args);
  }

  private instance(body: Term, values: readonly Value[]): Term {
    const { terms } = this;
    const [size, steps] = [terms.size, terms.budget.steps];
    const instance = this.binders.instantiate(body, values);
    this.spareTerms -= 1 + terms.size - size;
    this.options.poll?.((terms.budget.steps - steps) >> 1);
    return instance;
  }

  private applyDeclared(term: Term, args: Value[]): Value | undefined {
    const { terms, model, orders } = this;
    const [op, sort, role, family] = [
      terms.op(term),
      terms.sort(term),
      roleOf(terms, term),
      terms.familyName(term),
    ];
    if (role?.kind === "constructor") return terms.tryMake(op, args);
    const isOwn = role && roleOf(terms, args[0])?.tag === role.tag;
    if (role?.kind === "tester") return truth(isOwn!);
    if (isOwn) return terms.arg(args[0], role.field!);
    if (family === "array.const") return model.universe.array(sort, new Map(), args[0]);
    if (family?.startsWith("bv.")) return evaluateWord(terms, term, args);
    if (!orderKind(terms, op)) return model.apply(op, args, sort);
    if (!orders.has(op)) orders.set(op, orderFrom(terms, op, model.rows(op), this.options.poll));
    const holds = orders.get(op)?.(args[0], args[1]);
    return holds === undefined
      ? this.block(term, "the candidate model breaks the laws of an order")
      : truth(holds);
  }

  private apply(term: Term, args: Value[]): Value {
    const { terms, model } = this;
    const [op, sort] = [terms.op(term), terms.sort(term)];
    if (op === Op.Not) return truth(args[0] === FALSE);
    if (op === Op.Eq) return truth(args[0] === args[1]);
    if (op === Op.Xor) return truth(args[0] !== args[1]);
    const result = ARITHMETIC.get(op)?.(terms.value(args[0]), terms.value(args[1] ?? args[0]));
    if (result === undefined) return model.apply(op, args, sort);
    return typeof result === "boolean" ? truth(result) : terms.numeral(result, sort);
  }

  /** An array that has a lambda in it may have no value, and yet have one at each index. */
  private *read(array: Term, at: Term): Evaluation<Value | undefined> {
    const { terms, model } = this;
    const index = yield at;
    while (index !== undefined) {
      const [a, b, c] = terms.args(array);
      if (terms.familyName(array) === "array.lambda" && this.spareTerms > 0)
        return yield this.instance(terms.arg(a, 0), [index]);
      const whole = yield array;
      if (whole !== undefined) {
        const { entries, otherwise } = model.universe.contents(whole);
        return entries.get(index) ?? otherwise;
      }
      const op = terms.op(array);
      if (op === Op.Store || op === Op.Ite) {
        const test = yield op === Op.Store ? b : a;
        if (test === undefined) break;
        if (op === Op.Store && test === index) return yield c;
        array = op === Op.Store ? a : test === TRUE ? b : c;
      } else {
        const definition = terms.arity(array) === 0 && model.definitions.get(op);
        if (!definition || definition.guard) break;
        array = definition.body;
      }
    }
    return undefined;
  }

  /** A lambda has a value if it gives one element at all but a few indices. */
  private *tabulated(array: Term): Evaluation<Value | undefined> {
    const { terms, model } = this;
    const lambda = terms.arg(array, 0);
    const samples = this.spareTerms > 0 ? yield* samplesOfLambda(model, lambda) : undefined;
    if (!samples) return this.block(array, "a lambda takes too many values to compare");
    const entries = new Map<Value, Value>();
    for (const index of [...samples.points, ...samples.others]) {
      const element = yield this.instance(terms.arg(lambda, 0), [index]);
      if (element === undefined) return undefined;
      entries.set(index, element);
    }
    const rest = new Set(samples.others.map((index) => entries.get(index)!));
    if (rest.size > 1) return this.block(array, "a lambda takes too many values to compare");
    return model.universe.array(terms.sort(array), entries, [...rest, ...entries.values()][0]);
  }

  /** Takes a chain of stores at once: a value for each link would cost the square of its length. */
  private *written(store: Term): Evaluation<Value | undefined> {
    const { terms } = this;
    const { universe } = this.model;
    const writes = new Map<Value, Value>();
    let array = store;
    for (; terms.op(array) === Op.Store && !this.values.has(array); array = terms.arg(array, 0)) {
      const [index, element] = [yield terms.arg(array, 1), yield terms.arg(array, 2)];
      if (index === undefined || element === undefined) return undefined;
      if (!writes.has(index)) writes.set(index, element);
    }
    const base = yield array;
    if (base === undefined) return undefined;
    const { entries, otherwise } = universe.contents(base);
    return universe.array(terms.sort(store), new Map([...entries, ...writes]), otherwise);
  }

  private *allDiffer(list: Term): Evaluation<Value | undefined> {
    const seen = new Set<Value | undefined>();
    for (const item of this.terms.listed(list)) {
      const value = yield item;
      if (value !== undefined && seen.has(value)) return FALSE;
      seen.add(value);
    }
    return seen.has(undefined) ? undefined : TRUE;
  }

  /** One instance can decide a quantifier. To decide it the other way, the instances must cover its domain. */
  private *quantify(quantifier: Term): Evaluation<Value | undefined> {
    const { terms } = this;
    if (this.spareTerms <= 0) return undefined;
    const decisive = truth(terms.op(quantifier) === Op.Exists);
    const lambda = terms.arg(quantifier, 0);
    const foreign =
      !terms.isClosed(terms.arg(lambda, 0)) && this.foreignness?.ofSort(terms.boundSort(lambda));
    if (foreign) return this.block(quantifier, `${foreign} is treated as uninterpreted`);
    const verdict = yield* this.sample(lambda, decisive, yield* samplesFor(this.model, quantifier));
    if (verdict !== undefined || this.spareTerms <= 0) return verdict;
    this.counterexamples ??= new Counterexamples(terms);
    const solved = yield* arithmeticalSamples(
      this.counterexamples,
      quantifier,
      this.options.poll ?? (() => {}),
    );
    return solved && (yield* this.sample(lambda, decisive, solved));
  }

  private *sample(lambda: Term, decisive: Value, samples: Samples): Evaluation<Value | undefined> {
    const { terms } = this;
    let covered = samples.exhaustive;
    for (const value of samples.values) {
      if (this.spareTerms <= 0) return undefined;
      const result = yield this.instance(terms.arg(lambda, 0), [value]);
      if (result === decisive) return decisive;
      if (result === undefined) covered = false;
    }
    return covered ? not(decisive) : undefined;
  }
}
