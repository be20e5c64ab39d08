// The assertions of a check as the search takes them, and how a proof gets back to them.
import { Op } from "../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import type { Deadline } from "./deadline.js";
import { isWholeSymbol } from "./arrays/families.js";
import { recursiveDefinition } from "./definitions/definition.js";
import type { Proof } from "./proof/builder.js";
import { type Fact, type Inference, traverse } from "./proof/node.js";
import type { Refutation } from "./proof/refutation.js";
import type { ProofWriter } from "./proof/writer.js";
import { skolemize, type Skolemized } from "./skolemization/skolemize.js";

/** A live assertion or an assumption, skolemized. It is a leaf of the proof graph, which `writePremises` names. */
export class Premise implements Fact, Inference {
  readonly formula: Term;
  readonly proof = this;
  readonly isShared = true;
  readonly args = [];

  constructor(
    /** Its place among the assertions, which the assumptions follow. */
    readonly index: number,
    readonly written: Term,
    readonly skolemized: Skolemized | undefined,
  ) {
    this.formula = skolemized?.formula ?? written;
  }

  rule(): never {
    throw new Error("a proof uses an assertion that is not among its premises");
  }
}

/** What the choice of searches depends on. */
export interface Traits {
  readonly isQuantified: boolean;
  /** There is a written trigger for every other quantifier, or more. */
  readonly hasTriggers: boolean;
}

/** Premises that enter a search together. */
export class Batch implements Traits {
  readonly premises: readonly Premise[];
  /** The heads of all their subterms. */
  readonly operators = new Set<Op>();
  /** They call a recursive function, whose body counts among their subterms. */
  readonly recurses: boolean;
  readonly hasTriggers: boolean;
  readonly hasWholeArrays: boolean;
  /** How many subterms they have. */
  readonly size: number;

  /** `indices` has the place of each of the `formulas`. */
  constructor(
    query: AnnotatedQuery,
    formulas: readonly Term[],
    indices: readonly number[],
    deadline: Deadline,
  ) {
    const { terms, annotations } = query;
    const parts = addOperators(terms, formulas, this.operators);
    this.size = parts.size;
    deadline.poll(parts.size >> 2);
    for (const op of this.operators) {
      if (terms.symbols[op].definition)
        addOperators(terms, [recursiveDefinition(terms, op)!.body], this.operators);
    }
    this.recurses = [...this.operators].some((op) => terms.symbols[op].definition);
    this.hasTriggers = this.isQuantified && mostHaveTriggers(query, parts);
    this.hasWholeArrays = [...this.operators].some((op) => isWholeSymbol(terms, op));
    const skolemized = this.isQuantified ? skolemize(terms, annotations, formulas, deadline) : [];
    this.premises = formulas.map((formula, i) => new Premise(indices[i], formula, skolemized[i]));
  }

  get isQuantified(): boolean {
    return this.operators.has(Op.Forall) || this.operators.has(Op.Exists);
  }
}

/** Adds the heads of all subterms, and returns those subterms. */
function addOperators(terms: Terms, roots: readonly Term[], operators: Set<Op>): Set<Term> {
  const reached = new Set(roots);
  for (const term of reached) {
    operators.add(terms.op(term));
    for (let i = terms.arity(term) - 1; i >= 0; i--) reached.add(terms.arg(term, i));
  }
  return reached;
}

function mostHaveTriggers({ annotations }: AnnotatedQuery, parts: Iterable<Term>): boolean {
  let balance = 0;
  for (const part of parts) {
    const annotation = annotations.of(part);
    if (annotation?.kind === "quantifier") balance--;
    else if (annotation?.keyword === ":pattern") balance += 2;
  }
  return balance > 0;
}

/** Nested to the right, as the checker has it. */
export const conjunction = (terms: Terms, formulas: readonly Term[]): Term =>
  formulas.length === 0 ? TRUE : formulas.reduceRight((rest, formula) => terms.make(Op.And, formula, rest));

/** The premises that a refutation rests on, in order. */
export function premisesOf(refutation: Refutation, deadline: Deadline): Premise[] {
  const roots = refutation.sources(deadline).flatMap(({ assertion }) => assertion ?? []);
  const { order } = traverse(roots);
  return order.filter((node) => node instanceof Premise).sort((a, b) => a.index - b.index);
}

/** Opens a proof from these premises alone, and names the theorem of each. */
export function writePremises(writer: ProofWriter, premises: readonly Premise[]): void {
  const skolems = premises.flatMap(({ skolemized }) => skolemized?.skolems ?? []);
  const stepsOf = ({ skolemized }: Premise): Proof => skolemized?.steps(writer) ?? writer.rule("id");
  const changed = premises.slice(0, 1 + premises.findLastIndex(({ skolemized }) => skolemized));
  writer.narrow(premises.map(({ index }) => index));
  writer.begin(skolems, () => {
    const [last, others] =
      changed.length === premises.length
        ? [stepsOf(changed.at(-1)!), changed.slice(0, -1)]
        : [writer.rule("id"), changed];
    return others.reduceRight((rest, premise) => writer.rule("rec_and", stepsOf(premise), rest), last);
  });
  let rest = writer.rule("initial");
  premises.forEach((premise, i) => {
    if (i === premises.length - 1) return void writer.remember(premise, () => rest);
    writer.remember(premise, () => writer.rule("elim_and1", rest));
    const next = writer.rule("elim_and2", rest);
    rest = i === premises.length - 2 ? next : writer.define(() => next);
  });
}
