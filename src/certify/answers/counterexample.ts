import { BOOL } from "../../checker/kernel/sorts.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { subterms } from "../../terms/walks.js";
import { Evaluator } from "../../solver/model/evaluate.js";
import type { Model } from "../../solver/model/model.js";
import { ModelPrinter } from "../../solver/model/print.js";
import { survey } from "../../solver/model/survey.js";
import type { Value } from "../../solver/model/values.js";
import { type Candidate, candidateIn } from "./candidate.js";
import type { CheckSat } from "../route/check-sat.js";
import { labelsOf, spelled } from "./labels.js";

/**
 * After `sat`, the model. After `unknown`, a candidate: the first assignment that no theory or trigger objected
 * to, or failing that the state in which the search stopped. All text is bytes, one to a character.
 */
export class Counterexample {
  readonly printer: ModelPrinter;
  private readonly values: Evaluator;
  /** A constant for each abstract value that has been asked about. */
  private readonly standIns = new Map<Value, Op>();
  /** How many symbols `adoptDefinitions` has looked at. */
  private symbolsSeen = 0;
  /** The functions defined since the check whose definitions may have no solution. */
  private readonly doubtful = new Set<Op>();

  /** Undefined after `unsat`, if the time ran out before the search began, or if it would not be optimal. */
  static of(checkSat: CheckSat): Counterexample | undefined {
    const { query, solution } = checkSat;
    if (checkSat.isRefuted || !solution.search || !checkSat.optima) return undefined;
    if (solution.model) return new Counterexample(query, checkSat.formula, solution.model);
    const candidate = checkSat.candidate ?? candidateIn(solution.search, query, checkSat.formula);
    return new Counterexample(query, checkSat.formula, candidate.model, candidate);
  }

  private constructor(
    readonly query: AnnotatedQuery,
    private readonly formula: Term,
    readonly model: Model,
    private readonly candidate?: Candidate,
  ) {
    this.printer = new ModelPrinter(model, query.scope);
    this.values = new Evaluator(model, { assumed: (term) => candidate?.quantifiers.get(term) });
  }

  get isCandidate(): boolean {
    return this.candidate !== undefined;
  }

  /** The reply to `get-model`. */
  text(): string {
    this.adoptDefinitions();
    return this.printer.whole();
  }

  /** Undefined if it hangs on a quantifier that cannot be evaluated, or on a symbol with a meaning of its own. */
  valueOf(term: Term): string | undefined {
    if (!this.isCandidate && survey(this.model.universe.logic, term).opaque) return undefined;
    this.adoptDefinitions();
    const { terms } = this.query;
    if (this.doubtful.size > 0 && subterms(terms, [term]).some((part) => this.doubtful.has(terms.op(part))))
      return undefined;
    const value = this.values.evaluate(term);
    return value === undefined ? undefined : this.printer.value(value);
  }

  /** Whether the term is a Boolean constant that the search gave no value. */
  leavesOpen(term: Term): boolean {
    const { terms } = this.query;
    const op = terms.op(term);
    const isProposition =
      terms.symbols[op].kind === "query" && terms.arity(term) === 0 && terms.sort(term) === BOOL;
    return isProposition && this.model.rows(op).length === 0;
  }

  /** Runs `read` with a meaning for each abstract value in `text`, such as `@U_0`. Its declarations are taken back. */
  withValuesIn<T>(text: string, read: () => T): T {
    const { scope } = this.query;
    const { mark, names } = scope;
    try {
      for (const element of text.includes("@") ? [...this.model.universe.elements.values()].flat() : []) {
        const name = `@${this.abstractName(element, "_")}`;
        if (text.includes(name) && !names.isTaken(names.of(name)))
          scope.bindSymbol(names.of(name), this.standIn(element, name));
      }
      return read();
    } finally {
      scope.restore(mark);
    }
  }

  /** An element of an uninterpreted sort, by that sort and its place in it. */
  abstractName(element: Value, separator: string): string {
    const { terms } = this.query;
    return terms.sorts.info(terms.sort(element)).name + separator + this.model.universe.position(element);
  }

  /** The reply to `labels`. */
  labels(): string {
    const labels = this.candidate?.labels ?? labelsOf(this.query, this.formula, this.values);
    return `(${["labels", ...labels.map(spelled)].join(" ")})`;
  }

  /** Gives the model the recursive definitions that the search never met. */
  private adoptDefinitions(): void {
    const { model } = this;
    const { terms, logic } = model.universe;
    const unmet: Op[] = [];
    for (; this.symbolsSeen < terms.symbols.length; this.symbolsSeen++) {
      const op = this.symbolsSeen;
      if (terms.symbols[op].definition && !model.definitions.has(op) && model.rows(op).length === 0)
        unmet.push(op);
    }
    if (unmet.length === 0) return;
    const definer = logic.semantics.find((semantics) => semantics.definitions)!;
    const found = definer.definitions!(terms, [], () => {});
    if ("cause" in found) for (const op of unmet) this.doubtful.add(op);
    else model.definitions = new Map([...model.definitions, ...found.byFunction]);
  }

  private standIn(element: Value, name: string): Op {
    const { terms } = this.query;
    if (!this.standIns.has(element)) {
      const op = terms.declare({ name, kind: "query", params: [], result: terms.sort(element) });
      this.model.define(op, [], element);
      this.standIns.set(element, op);
    }
    return this.standIns.get(element)!;
  }
}
