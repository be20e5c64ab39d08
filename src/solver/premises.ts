// The assertions of a check as the search takes them, and how a proof gets back to them.
import { Op } from "../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import type { Deadline } from "./deadline.js";
import { isWholeSymbol } from "./arrays/families.js";
import { recursiveDefinition } from "./definitions/definition.js";
import type { Justification, Proof } from "./proof/builder.js";
import type { Refutation } from "./proof/refutation.js";
import { AssertionSource } from "./proof/sources.js";
import { ProofWriter } from "./proof/writer.js";
import { skolemize, type Skolemized } from "./skolemization/skolemize.js";
import type { Witnesses } from "./witnesses.js";

/** A closed formula for the search to assert. `justify` proves it, from no literal. */
export interface Fact {
  readonly formula: Term;
  readonly justify: Justification;
  readonly origin?: unknown;
}

/** A live assertion or an assumption, skolemized. */
export class Premise implements Fact {
  readonly formula: Term;
  readonly justify: Justification = (proof) => proof.recall(this)!;

  constructor(
    /** Its place among the assertions, which the assumptions follow. */
    readonly index: number,
    readonly written: Term,
    readonly skolemized: Skolemized | undefined,
  ) {
    this.formula = skolemized?.formula ?? written;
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

/** Writes nothing, and notes the premises that are cited. */
class Rehearsal extends ProofWriter {
  readonly isRehearsal = true;
  readonly cited = new Set<Premise>();

  override term(): Proof {
    return "";
  }

  override recall(key: object): Proof | undefined {
    if (!(key instanceof Premise)) return super.recall(key);
    this.cited.add(key);
    return "";
  }
}

/** The premises that a refutation rests on, in order. */
export function premisesOf(
  refutation: Refutation,
  query: AnnotatedQuery,
  witnesses: Witnesses,
  deadline: Deadline,
): Premise[] {
  const rehearsal = new Rehearsal(query, witnesses, () => {}, deadline);
  const asserted = refutation.sources(deadline).filter((source) => source instanceof AssertionSource);
  for (const justify of new Set(asserted.map((source) => source.justify)))
    rehearsal.scope(() => justify(rehearsal));
  return [...rehearsal.cited].sort((a, b) => a.index - b.index);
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
