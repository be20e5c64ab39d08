import { Formulas } from "../../import/formulas.js";
import { type Outcome, writerOf } from "../../import/outcome.js";
import { Choices } from "../../import/reading/choices.js";
import { Premises } from "../../import/replay/premises.js";
import { Toolkit } from "../../import/replay/toolkit.js";
import type { Hint } from "../../import/step.js";
import type { Deadline } from "../../solver/deadline.js";
import { Evaluator } from "../../solver/model/evaluate.js";
import { ProofWriter } from "../../solver/proof/writer.js";
import { Witnesses } from "../../solver/witnesses.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { derivationIn, quantifierOf, Unrolling } from "./unrolling.js";

/**
 * Looks ever deeper for a derivation of false, and refutes the instances that it consists of. Only the deadline ends
 * the search if there is none. Gives nothing for one with a value that no term spells, such as an array.
 */
export function refuteByUnrolling(query: AnnotatedQuery, deadline: Deadline): Outcome | undefined {
  const { terms } = query;
  const poll = (): void => deadline.poll();
  const proof: string[] = [];
  const formulas = new Formulas(terms);
  const choices = new Choices(formulas, new Witnesses(terms), poll);
  const writer = new ProofWriter(query, choices.witnesses, (piece) => proof.push(piece), deadline);
  const kit = new Toolkit(query, formulas, choices, writer);
  const premises = new Premises(query, kit);
  const unrolling = new Unrolling(formulas, premises.assertions, poll);

  for (let depth = 1; ; depth *= 2) {
    const { goals, formulas: unrolled } = unrolling.to(depth);
    const model = kit.queries.satisfy(unrolled);
    if (!model) continue;
    const evaluator = new Evaluator(model, { deadline });
    const derivation = derivationIn(goals, (term) => evaluator.evaluate(term));
    const hints = derivation.flatMap(({ clause, variables }): Hint[] => {
      const quantifier = quantifierOf(terms, clause);
      const values = variables.map((variable) => evaluator.evaluate(variable)!);
      return quantifier ? [{ kind: "instance", quantifier, values }] : [];
    });
    const parts = formulas.subterms(hints.flatMap(({ values }) => values));
    if ([...parts].some((part) => model.universe.isMade(part))) return undefined;
    const clauses = [...new Set(derivation.map(({ clause }) => clause))];
    const facts = [...clauses.map((clause) => premises.fact(clause)!), ...kit.axioms.of(hints)];
    const refutation = kit.queries.refute(facts);
    if (!refutation) return undefined;
    writer.finish(kit.name(refutation));
    return { answer: "unsat", writeProof: writerOf(proof), premises: () => premises.used() };
  }
}
