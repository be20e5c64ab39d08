import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Annotations } from "../../terms/annotations.js";
import { bodyOf } from "../syntax.js";
import type { Universal } from "../theory.js";

/** Further binders form a quantifier of their own, since choosing triggers takes the square of this. */
const MAX_VARIABLES = 256;
/** Greater weights count as this one. */
const MAX_WEIGHT = 1000;

/** What the query says about a quantifier, besides its meaning. */
interface Attributes {
  /** Of the variables. */
  names: string[];
  line?: number;
  qid?: string;
  weight: number;
  /** The terms of each `:pattern`, of `:no-pattern` and of `:ex_act`, without annotations. */
  patterns: Term[][];
  noPatterns: Term[];
  activations: Term[];
}

/**
 * A closed `forall`, or a closed `exists` read as the negation of a `forall`, with the binders of its own kind
 * that follow at once. Lists of variables and of their values run from the outermost binder inward.
 */
export interface Quantifier extends Universal, Readonly<Omit<Attributes, "patterns">> {
  /** Dense from 0 within one search. */
  readonly id: number;
  readonly isExists: boolean;
  /** The `body`, with the annotations of the quantifiers inside it. */
  readonly annotatedBody: Term;
  /** The generation of the instance that brought it in, or 0. */
  readonly generation: number;
}

export function readQuantifier(
  terms: Terms,
  annotations: Annotations,
  atom: Term,
  id: number,
  generation: number,
): Quantifier {
  const attributes: Attributes = { names: [], weight: 1, patterns: [], noPatterns: [], activations: [] };
  const sorts: Sort[] = [];
  const op = terms.op(atom);
  let body = atom;
  // The terms of an attribute count binders from where it stands, so the first to have any ends the block.
  const { patterns, noPatterns, activations } = attributes;
  const hasTerms = (): boolean => patterns.length + noPatterns.length + activations.length > 0;
  while (terms.op(body) === op && !hasTerms() && sorts.length < MAX_VARIABLES) {
    sorts.push(terms.boundSort(terms.arg(body, 0)));
    for (body = bodyOf(terms, body); annotations.of(body); body = terms.arg(body, 0)) {
      record(terms, annotations, body, attributes);
    }
  }
  patterns.reverse();
  const isExists = op === Op.Exists;
  const annotatedBody = isExists ? terms.make(Op.Not, body) : body;
  return {
    names: attributes.names,
    line: attributes.line,
    qid: attributes.qid,
    weight: attributes.weight,
    patterns,
    noPatterns,
    activations,
    id,
    atom,
    isExists,
    sorts,
    body: annotations.strip(annotatedBody),
    annotatedBody,
    generation,
  };
}

function record(terms: Terms, annotations: Annotations, node: Term, attributes: Attributes): void {
  const annotation = annotations.of(node)!;
  if (annotation.kind === "quantifier") {
    for (const name of annotation.variables) attributes.names.push(name);
    attributes.line ??= annotation.line;
    return;
  }
  const { keyword, value } = annotation;
  const values: Term[] = [];
  for (let i = 1; i < terms.arity(node); i++) values.push(annotations.strip(terms.arg(node, i)));
  if (keyword === ":pattern") attributes.patterns.push(values);
  else if (keyword === ":no-pattern") attributes.noPatterns.push(...values);
  else if (keyword === ":ex_act") attributes.activations.push(...values);
  else if (keyword === ":qid") attributes.qid ??= value;
  else if (keyword === ":weight" && /^\d+$/.test(value))
    attributes.weight = Math.min(Number(value), MAX_WEIGHT);
}
