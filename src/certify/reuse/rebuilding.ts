// Reuses a proof whose premises have changed in what it does not depend on: in numerals that only count things, or
// in the members of a conjunction or a `distinct`. Its instances are kept, and the ground steps between them are redone.
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { WriteProof } from "../../import/outcome.js";
import { Batch } from "../../solver/batch.js";
import type { Deadline } from "../../solver/deadline.js";
import type { Logic } from "../../solver/logic.js";
import { Premise, premisesOf, writePremises } from "../../solver/premises.js";
import { ProofWriter } from "../../solver/proof/writer.js";
import { Search } from "../../solver/search.js";
import { logicOf } from "../../solver/theories.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { formulaOf, junctionParts, signed } from "../../terms/signs.js";
import { Correspondence } from "./correspondence.js";
import { instancesOf } from "./instances.js";
import type { Skeleton } from "./lender.js";

const conjunctsOf = (terms: Terms, formula: Term): Term[] =>
  junctionParts(terms, signed(formula, true), true).map(formulaOf);

/** Nothing if the counterparts of the premises and instances leave `query` open. No other instance is tried. */
export function rebuilt(
  { initial, steps }: Skeleton,
  before: Terms,
  query: AnnotatedQuery,
  deadline: Deadline,
): WriteProof | undefined {
  const logic = logicOf(query);
  const correspondence = new Correspondence(before, query.terms, () => deadline.poll());
  const premises = counterparts(initial, correspondence, logic, deadline);
  const search = new Search(logic, { deadline, logging: true, relevancyFiltering: steps.length > 0 });
  const instances = instancesOf(steps, correspondence, query.scope, search.witnesses);
  for (const { formula, proof } of [...premises, ...instances]) search.assert(formula, proof);
  if (search.run() !== "unsat") return undefined;
  return (sink) => {
    const refutation = search.refutation();
    const writer = new ProofWriter(query, search.witnesses, sink, deadline);
    writePremises(writer, premisesOf(refutation, deadline));
    writer.finish(refutation.write(writer));
    return writer.bytes;
  };
}

/** The premises that hold some conjunct of `initial`. Each is skolemized, unless the earlier proof took it as it was. */
function counterparts(
  initial: Term,
  correspondence: Correspondence,
  logic: Logic,
  deadline: Deadline,
): Premise[] {
  const { terms, script, annotations } = logic.query;
  const formulas = [...script.assertions, ...script.assumptions].map((formula) => annotations.strip(formula));
  const { premises } = new Batch(logic, formulas, [...formulas.keys()], deadline);
  const plain = premises.flatMap(({ index, written, skolemized }) =>
    skolemized ? new Premise(index, written, undefined) : [],
  );
  const owners = new Map<Term, Premise>();
  for (const premise of [...premises, ...plain])
    for (const conjunct of conjunctsOf(terms, premise.formula)) owners.set(conjunct, premise);
  const found = correspondence.match(conjunctsOf(correspondence.before, initial), [...owners.keys()]);
  const chosen = new Map<number, Premise>();
  for (const conjunct of found.values()) {
    const premise = owners.get(conjunct)!;
    if (!chosen.get(premise.index)?.skolemized) chosen.set(premise.index, premise);
  }
  return [...chosen.values()].sort((a, b) => a.index - b.index);
}
