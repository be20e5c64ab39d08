import type { Term } from "../../checker/kernel/terms.js";
import { buildModel } from "../../solver/model/build.js";
import type { Model } from "../../solver/model/model.js";
import type { Search } from "../../solver/search.js";
import { isQuantifier } from "../../terms/operators.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { meaningfulSubterms } from "../../terms/walks.js";
import { assignedIn, assignmentOf, labelsOf } from "./labels.js";

/** What a search believed at one moment. It stays as it is when the search goes on. */
export interface Candidate {
  readonly model: Model;
  readonly labels: readonly string[];
  /** The truth that the search gave to each quantifier of the query, if any. */
  readonly quantifiers: ReadonlyMap<Term, boolean | undefined>;
}

export function candidateIn(search: Search, query: AnnotatedQuery, formula: Term): Candidate {
  const { terms } = query;
  const quantifiers = [...meaningfulSubterms(terms, [formula])].filter(
    (term) => isQuantifier(terms.op(term)) && terms.isClosed(term),
  );
  return {
    model: buildModel(search, formula),
    labels: labelsOf(query, formula, assignmentOf(search)),
    quantifiers: new Map(quantifiers.map((term) => [term, assignedIn(search, term)])),
  };
}
