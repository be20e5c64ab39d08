import { Binders } from "../../checker/kernel/binders.js";
import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { isCore, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import type { Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import type { Logic } from "../logic.js";
import type { Evaluator } from "../model/evaluate.js";
import type { Model } from "../model/model.js";
import type { Evaluation } from "../model/semantics.js";
import { truth } from "../model/values.js";
import { conjunction } from "../premises.js";
import { TooLarge } from "../preprocess/simplifier.js";
import { bodyOf } from "../syntax.js";
import { EagerSolver } from "./eager.js";
import { modelInIntegers } from "./int-blasting/variant.js";
import { BitVectorTerms } from "./terms.js";

/** A formula `forall OUTER. exists INNER. BODY`, whose variables occur only in formulas and operators on bit-vectors. */
export interface Prenex {
  readonly outer: readonly Sort[];
  readonly inner: readonly Sort[];
  readonly body: Term;
  /** The greatest closed bit-vectors and formulas in the body. */
  readonly parameters: readonly Term[];
  /** Skolem functions of the variables get any values, so a counterexample is then only a guess. */
  readonly hasSkolems: boolean;
}

/** Reads what holds for all values of `sorts` in that form, if it has it. A negated `body` has its quantifiers turned round. */
export function prenexOf(
  terms: Terms,
  sorts: readonly Sort[],
  body: Term,
  isNegated = false,
): Prenex | undefined {
  const bv = new BitVectorTerms(terms);
  const enter = (binder: Op): Sort[] => {
    const bound: Sort[] = [];
    for (; terms.op(body) === binder; body = bodyOf(terms, body))
      bound.push(terms.boundSort(terms.arg(body, 0)));
    return bound;
  };
  // A long run of binders is several quantifiers, and the first must choose for the sake of all.
  const outer = [...sorts, ...enter(isNegated ? Op.Exists : Op.Forall)];
  const inner = enter(isNegated ? Op.Forall : Op.Exists);
  const isWide = (sort: Sort): boolean => terms.sorts.width(sort) > 0;
  const isPlain = (sort: Sort): boolean => sort === BOOL || isWide(sort);
  const all = [...outer, ...inner];
  if (!all.some(isWide) || !all.every(isPlain)) return undefined;
  const parts = subterms(terms, [body], (part) => !terms.isClosed(part));
  const hasCircuit = (part: Term): boolean => {
    const op = terms.op(part);
    if (!isPlain(terms.sort(part))) return op === Op.Cons;
    return op === Op.Variable || op === Op.Distinct || isCore(op) || bv.operator(part) !== "";
  };
  const foreign = parts.filter((part) => !terms.isClosed(part) && !hasCircuit(part));
  const isSkolem = (part: Term): boolean =>
    terms.symbols[terms.op(part)].kind === "skolem" && isPlain(terms.sort(part));
  if (!foreign.every(isSkolem)) return undefined;
  const parameters = parts.filter(
    (part) => terms.isClosed(part) && isPlain(terms.sort(part)) && !bv.isLiteral(part),
  );
  return {
    outer,
    inner,
    body: isNegated ? terms.make(Op.Not, body) : body,
    parameters,
    hasSkolems: foreign.length > 0,
  };
}

/** Finds values of the outer variables at which a `Prenex` fails, by circuits for one level of quantifiers at a time. */
export class Counterexamples {
  private readonly terms: Terms;
  private readonly binders: Binders;
  /** The constants that stand for the variables. */
  private readonly outer: Term[];
  private readonly inner: Term[];
  /** What a new counterexample satisfies: the body fails, also at the inner values seen so far, and it is new. */
  private readonly demands: Term[];
  /** Until a circuit finds values that the integers have missed. */
  private triesIntegers = true;

  constructor(
    private readonly logic: Logic,
    readonly prenex: Prenex,
  ) {
    const terms = (this.terms = logic.terms);
    const constant = (result: Sort): Term =>
      terms.make(terms.declare({ name: "x", kind: "query", params: [], result }));
    this.binders = new Binders(terms);
    this.outer = prenex.outer.map(constant);
    this.inner = prenex.inner.map(constant);
    this.demands = [terms.make(Op.Not, this.at(this.outer, this.inner))];
  }

  /** One that it has not given before, where the `pins` hold. It gives up after so many `guesses` that the inner variables answer. */
  next(pins: readonly Term[], guesses: number, deadline: Deadline): Term[] | "none" | "unknown" {
    const { terms, outer, inner, demands } = this;
    for (let guess = 0; guess < guesses; guess++) {
      const values = this.satisfy([...pins, ...demands], outer, deadline);
      if (typeof values === "string") return values;
      const answers =
        inner.length === 0 ? "none" : this.satisfy([...pins, this.at(values, inner)], inner, deadline);
      if (answers === "unknown") return answers;
      if (answers === "none") {
        const equations = values.map((value, i) => terms.make(Op.Eq, outer[i], value));
        demands.push(terms.make(Op.Not, conjunction(terms, equations)));
        return values;
      }
      // An answer that copies an outer value is likely to serve as a copy at all others.
      const copies = answers.map((answer) => outer[values.indexOf(answer)] ?? answer);
      for (const demand of new Set([this.at(outer, answers), this.at(outer, copies)]))
        demands.push(terms.make(Op.Not, demand));
    }
    return "unknown";
  }

  private at(outer: readonly Term[], inner: readonly Term[]): Term {
    return this.binders.instantiate(this.prenex.body, [...outer, ...inner]);
  }

  /** Values for the constants at which the formulas hold, if the matter is soon decided. */
  private satisfy(
    formulas: readonly Term[],
    constants: readonly Term[],
    deadline: Deadline,
  ): Term[] | "none" | "unknown" {
    const { terms } = this;
    const valuesIn = (model: Model): Term[] =>
      constants.map((constant) => model.apply(terms.op(constant), [], terms.sort(constant)));
    const early = this.triesIntegers && modelInIntegers(this.logic, formulas, deadline);
    if (early) return valuesIn(early);
    const facts = formulas.map((formula) => ({ formula, proof: "" }));
    const eager = new EagerSolver(terms, facts, false, (work) => deadline.poll(work));
    let status = eager.step();
    for (let step = 1; step < heuristics.bitvectors.instanceSteps && status === "unknown"; step++)
      status = eager.step();
    if (status !== "sat") return status === "unsat" ? "none" : status;
    this.triesIntegers = false;
    return valuesIn(eager.model(this.logic, deadline));
  }
}

/** The truth of a closed quantifier in a model, if it is a `Prenex` or the negation of one, and circuits soon decide it. */
export function* judge(evaluator: Evaluator, quantifier: Term): Evaluation {
  const { terms, deadline } = evaluator;
  const { logic } = evaluator.model.universe;
  const isNegated = terms.op(quantifier) === Op.Exists;
  const prenex = prenexOf(terms, [], logic.query.annotations.strip(quantifier), isNegated);
  if (!prenex || prenex.hasSkolems) return undefined;
  const parts = subterms(terms, [prenex.body], (part) => !terms.isClosed(part) || terms.op(part) === Op.Cons);
  const valued = new Map<Term, Term>();
  deadline.poll(parts.length);
  for (const part of parts) {
    let value: Term | undefined = part;
    // A closed list is part of a `distinct` that is not.
    if (terms.op(part) === Op.Cons || (!terms.isClosed(part) && terms.arity(part) > 0))
      value = terms.make(terms.op(part), ...terms.args(part).map((arg) => valued.get(arg)!));
    else if (terms.isClosed(part) && terms.op(part) !== Op.Nil) value = yield part;
    if (value === undefined) return undefined;
    valued.set(part, value);
  }
  try {
    const search = new Counterexamples(logic, { ...prenex, body: valued.get(prenex.body)! });
    const found = search.next([], heuristics.bitvectors.verdictGuesses, deadline);
    return found === "unknown" ? undefined : truth((found === "none") !== isNegated);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return undefined;
  }
}
