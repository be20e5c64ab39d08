import { INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { bitVectorLiteral } from "../../checker/smtlib/bit-vectors.js";
import { elaborate } from "../../checker/smtlib/elaborate.js";
import { theorySymbol } from "../../checker/smtlib/extensions.js";
import { literalValue, widthOf } from "../../checker/theories/bit-vectors.js";
import { fromExact, neg, type Rational, toExact } from "../../solver/arithmetic/rational.js";
import { Evaluator } from "../../solver/model/evaluate.js";
import type { Model } from "../../solver/model/model.js";
import { incomplete, Stop } from "../../solver/reasons.js";
import type { Solution } from "../../solver/solver.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { leastCost } from "./descent.js";
import type { Objective } from "./objectives.js";

/** An objective's best value. That of a bit-vector is its unsigned number. */
export interface Optimum {
  readonly name: string;
  readonly value: Term;
}

/** Improves a model by further checks with bounds on the objectives, each of which keeps the earlier ones at their best. */
export class Optimizer {
  private readonly settled: Term[] = [];

  constructor(
    private readonly query: AnnotatedQuery,
    /** It has a model, which is optimal once `optimize` has returned. */
    public best: Solution,
    /** Solves what the script asserts and assumes at the moment. */
    private readonly check: () => Solution,
  ) {}

  /** Throws `Stop` unless it has shown that there is no better model. */
  optimize(objective: Objective): Optimum {
    const { terms } = this.query;
    const { name, term, isMaximum } = objective;
    const isReal = terms.sort(term) === REAL;
    const least = leastCost(this.costIn(this.best.model!, objective), isReal, (bound, isStrict) =>
      this.probe(objective, this.limit(objective, bound, isStrict)),
    );
    if (typeof least === "string")
      throw new Stop(incomplete(`no optimal model was found: it seems that ${titleOf(objective)} ${least}`));
    this.settled.push(this.limit(objective, least, false));
    return { name, value: terms.numeral(toExact(isMaximum ? neg(least) : least), isReal ? REAL : INT) };
  }

  private probe(objective: Objective, limit: Term): Rational | undefined {
    const { script } = this.query;
    const { assumptions } = script;
    script.assumptions = [...assumptions, ...this.settled, limit];
    let solution;
    try {
      solution = this.check();
    } finally {
      script.assumptions = assumptions;
    }
    const { answer, model, cause, reason } = solution;
    if (answer === "unknown")
      throw new Stop({ cause: cause!, reason: `${reason}, while optimizing ${titleOf(objective)}` });
    if (model) this.best = solution;
    return model && this.costIn(model, objective);
  }

  /** The cost is what is to be made least: the value, or its negation. */
  private costIn(model: Model, objective: Objective): Rational {
    const { terms } = this.query;
    const value = new Evaluator(model, { exact: true }).evaluate(objective.term);
    const number =
      value && (terms.op(value) === Op.Numeral ? terms.value(value) : literalValue(terms, value));
    if (!number) throw new Stop(incomplete(`${titleOf(objective)} has no rational value in a model`));
    return objective.isMaximum ? neg(fromExact(number)) : fromExact(number);
  }

  /** The formula that says that the cost is below the bound, or at it unless `isStrict`. */
  private limit({ term, isMaximum }: Objective, bound: Rational, isStrict: boolean): Term {
    const { terms, scope } = this.query;
    const [sort, value] = [terms.sort(term), toExact(isMaximum ? neg(bound) : bound)];
    const ordered = (constant: Term): Term[] => (isMaximum ? [constant, term] : [term, constant]);
    if (sort === INT || sort === REAL)
      return terms.make(isStrict ? Op.Lt : Op.Le, ...ordered(terms.numeral(value, sort)));
    const width = widthOf(terms, term);
    if (BigInt.asUintN(width, value.num) !== value.num) return value.num < 0n === isMaximum ? TRUE : FALSE;
    const comparison = theorySymbol(scope, isStrict ? "bvult" : "bvule");
    return elaborate(terms, comparison, ordered(bitVectorLiteral(terms, value.num, width)));
  }
}

const titleOf = ({ name }: Objective): string => name || "the weight of the soft assertions";
