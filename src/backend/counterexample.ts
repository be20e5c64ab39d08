import { BOOL } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../checker/kernel/terms.js";
import { quote } from "../smtlib/printer.js";
import type { AnnotatedQuery } from "../smtlib/query.js";
import { Arithmetic } from "../solver/arithmetic/theory.js";
import { Arrays } from "../solver/arrays/arrays.js";
import {
  conjunct,
  formulaOf,
  holds,
  isConjunction,
  opposite,
  type Signed,
  signed,
} from "../solver/formulas.js";
import { buildModel } from "../solver/model/build.js";
import { Evaluator } from "../solver/model/evaluate.js";
import type { Model } from "../solver/model/model.js";
import { ModelPrinter } from "../solver/model/print.js";
import { survey } from "../solver/model/survey.js";
import { NO_LITERAL } from "../solver/sat/literal.js";
import type { Search } from "../solver/search.js";
import type { Inquiry } from "./inquiry.js";

const isJunction = (op: Op): boolean => op === Op.And || op === Op.Or || op === Op.Implies;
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
      isQuantifier(terms.op(term)) ? this.assigned(term) : undefined;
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

  /**
   * Boogie's labels, as the reply to `labels`: each `:lblpos` whose formula is true and each `:lblneg` whose
   * formula is false, among those that the truth of the query rests on. Of a true disjunction that is one side
   * only, so the labels trace a single path through the program.
   */
  labels(): string {
    const { terms, annotations } = this.query;
    const judge = this.isCandidate ? this.assignment() : this.values;
    const truthOf = (part: Signed): boolean | undefined => {
      const value = judge.evaluate(formulaOf(part));
      return value === undefined ? undefined : value === (holds(part) ? TRUE : FALSE);
    };
    const asItIs = (formula: Term): Signed[] =>
      [true, false].map((sign) => signed(formula, sign)).filter(truthOf);

    const labels = new Set<string>();
    const facts = new Set([signed(this.formula, true)]);
    for (const fact of facts) {
      const formula = formulaOf(fact);
      const [op, args, annotation] = [terms.op(formula), terms.args(formula), annotations.of(formula)];
      let grounds: Signed[] = [];
      if (annotation?.kind === "attribute" && annotation.keyword === (holds(fact) ? ":lblpos" : ":lblneg"))
        labels.add(annotation.value);
      if (annotation || op === Op.Not) grounds = [signed(args[0], holds(fact) !== (op === Op.Not))];
      else if (isJunction(op)) {
        if (isConjunction(terms, fact)) grounds = [0, 1].map((side) => conjunct(terms, fact, side));
        else {
          grounds = [0, 1].map((side) => opposite(conjunct(terms, opposite(fact), side)));
          const side = grounds.find(truthOf) ?? grounds.find((part) => truthOf(part) === undefined);
          grounds = side === undefined ? [] : [side];
        }
      } else if (op === Op.Ite) {
        grounds = asItIs(args[0]).flatMap((test) => [test, signed(args[holds(test) ? 1 : 2], holds(fact))]);
      } else if ((op === Op.Eq || op === Op.Xor) && terms.sort(args[0]) === BOOL)
        grounds = args.flatMap(asItIs);
      for (const ground of grounds) facts.add(ground);
    }
    const written = [...labels].map((label) => (/^@\w+$/.test(label) ? label : quote(label)));
    return `(${["labels", ...written].join(" ")})`;
  }

  /** Judges formulas by the search's own assignment, in which what it had no need of has no value. */
  private assignment(): Evaluator {
    const { terms } = this.query;
    const assumed = (formula: Term): boolean | null | undefined => {
      const op = terms.op(formula);
      return this.assigned(formula) ?? (isJunction(op) || op === Op.Not ? undefined : null);
    };
    return new Evaluator(this.model, { assumed });
  }

  private assigned(formula: Term): boolean | undefined {
    const { search } = this;
    const literal = search.findLiteral(formula);
    if (literal === NO_LITERAL || !search.isRelevant(literal) || search.value(literal) === 0)
      return undefined;
    return search.value(literal) > 0;
  }
}

function candidateIn(search: Search, formula: Term): Model {
  const arithmetic = search.theories.find((theory) => theory instanceof Arithmetic)!;
  const arrays = search.theories.find((theory) => theory instanceof Arrays)!;
  const state = { core: search, numberOf: arithmetic.values(), comparedArrays: arrays.comparedAsWholes() };
  return buildModel(state, survey(search.terms, formula));
}
