import { Op } from "../checker/kernel/symbols.js";
import type { Term } from "../checker/kernel/terms.js";
import { quote } from "../smtlib/printer.js";
import type { AnnotatedQuery } from "../smtlib/query.js";
import { Arithmetic } from "../solver/arithmetic/theory.js";
import { Arrays } from "../solver/arrays/arrays.js";
import { buildModel } from "../solver/model/build.js";
import { Evaluator } from "../solver/model/evaluate.js";
import type { Model } from "../solver/model/model.js";
import { ModelPrinter } from "../solver/model/print.js";
import { survey } from "../solver/model/survey.js";
import type { Search } from "../solver/search.js";
import type { Inquiry } from "./inquiry.js";
import { assignedIn, assignmentOf, labelsOf } from "./labels.js";

const isQuantifier = (op: Op): boolean => op === Op.Forall || op === Op.Exists;

/**
 * After `sat`, the model. After `unknown`, the candidate: the state in which the search stopped, which may
 * break a quantifier, or after a timeout any assertion. All text is bytes, one to a character.
 */
export class Counterexample {
  readonly model: Model;
  readonly isCandidate: boolean;
  private readonly printer: ModelPrinter;
  private readonly values: Evaluator;

  /** Undefined after `unsat`, or if the time ran out before the search began. */
  static of({ query, formula, solution, isRefuted }: Inquiry): Counterexample | undefined {
    const { search, model } = solution;
    if (isRefuted || !search) return undefined;
    return new Counterexample(query, formula!, search, model);
  }

  private constructor(
    private readonly query: AnnotatedQuery,
    private readonly formula: Term,
    private readonly search: Search,
    model: Model | undefined,
  ) {
    const { terms, scope } = query;
    this.isCandidate = model === undefined;
    this.model = model ?? candidateIn(search, formula);
    this.printer = new ModelPrinter(this.model, scope);
    const assumed = (term: Term): boolean | undefined =>
      isQuantifier(terms.op(term)) ? assignedIn(search, term) : undefined;
    this.values = new Evaluator(this.model, this.isCandidate ? { assumed } : {});
  }

  /** The reply to `get-model`. */
  text(): string {
    return this.printer.whole();
  }

  /** Undefined if it hangs on a quantifier that cannot be evaluated, or on a symbol with a meaning of its own. */
  valueOf(term: Term): string | undefined {
    if (!this.isCandidate && survey(this.query.terms, term).opaque) return undefined;
    const value = this.values.evaluate(term);
    return value === undefined ? undefined : this.printer.value(value);
  }

  /** The reply to `labels`. */
  labels(): string {
    const labels = labelsOf(
      this.query,
      this.formula,
      this.isCandidate ? assignmentOf(this.search) : this.values,
    );
    const written = labels.map((label) => (/^@\w+$/.test(label) ? label : quote(label)));
    return `(${["labels", ...written].join(" ")})`;
  }
}

function candidateIn(search: Search, formula: Term): Model {
  const arithmetic = search.theories.find((theory) => theory instanceof Arithmetic)!;
  const arrays = search.theories.find((theory) => theory instanceof Arrays)!;
  const state = { core: search, numberOf: arithmetic.values(), comparedArrays: arrays.comparedAsWholes() };
  return buildModel(state, survey(search.terms, formula));
}
