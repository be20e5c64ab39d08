import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import type { Deadline } from "./deadline.js";
import type { Logic } from "./logic.js";
import { Premise } from "./premises.js";
import { skolemize } from "./skolemization/skolemize.js";
import { recursiveDefinition } from "./syntax.js";

/** What the choice of searches depends on. */
export interface Traits {
  /** Of all subterms, and of those in the bodies of the recursive functions that they call. */
  readonly heads: ReadonlySet<Op>;
  /** There is a written trigger for every other quantifier, or more. */
  readonly hasTriggers: boolean;
}

export const hasQuantifier = (heads: ReadonlySet<Op>): boolean =>
  heads.has(Op.Forall) || heads.has(Op.Exists);

/** Premises that enter a search together. */
export class Batch implements Traits {
  readonly premises: readonly Premise[];
  readonly heads = new Set<Op>();
  readonly hasTriggers: boolean;
  /** How many subterms they have. */
  readonly size: number;

  /** `indices` has the place of each of the `formulas`. */
  constructor(logic: Logic, formulas: readonly Term[], indices: readonly number[], deadline: Deadline) {
    const { terms, query } = logic;
    const parts = addHeads(terms, formulas, this.heads);
    this.size = parts.size;
    deadline.poll(parts.size >> 2);
    for (const op of this.heads) {
      if (terms.symbols[op].definition) addHeads(terms, [recursiveDefinition(terms, op)!.body], this.heads);
    }
    const isQuantified = hasQuantifier(this.heads);
    this.hasTriggers = isQuantified && mostHaveTriggers(query, parts);
    const skolemized = isQuantified ? skolemize(logic, formulas, deadline) : [];
    this.premises = formulas.map((formula, i) => new Premise(indices[i], formula, skolemized[i]));
  }
}

/** Adds the heads of all subterms, and returns those subterms. */
function addHeads(terms: Terms, roots: readonly Term[], heads: Set<Op>): Set<Term> {
  const reached = new Set(roots);
  for (const term of reached) {
    heads.add(terms.op(term));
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
