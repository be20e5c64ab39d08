// The instances and witnesses of an earlier proof, as facts about the quantifiers of the new query.
import { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { by, type Fact, type ProofNode, supposing } from "../../solver/proof/node.js";
import { bodyOf } from "../../solver/syntax.js";
import type { Witnesses } from "../../solver/witnesses.js";
import type { Correspondence } from "./correspondence.js";
import type { Specialization } from "./lender.js";
import { Translation } from "./translation.js";

/** Values for the outermost variables of a `forall`, or of an `exists` that is denied. */
interface Chain {
  readonly quantifier: Term;
  readonly values: readonly Term[];
  readonly instance: Term;
}

/** Those that cannot be carried over are left out. */
export function instancesOf(
  steps: readonly Specialization[],
  correspondence: Correspondence,
  scope: Scope,
  witnesses: Witnesses,
): Fact[] {
  const { after: terms } = correspondence;
  const constants = new Set(steps.filter(({ rule }) => rule === "witness").map(({ value }) => value));
  const translation = new Translation(correspondence, scope, constants);
  const binders = new Binders(terms);
  const chains = new Chains(terms);
  const facts: Fact[] = [];
  for (const step of steps) {
    const quantifier = translation.term(step.quantifier);
    if (quantifier === 0) continue;
    const value = step.rule === "witness" ? witnesses.constant(quantifier) : translation.term(step.value);
    if (value === 0 || terms.sort(value) !== terms.boundSort(terms.arg(quantifier, 0))) continue;
    const instance = binders.instantiate(bodyOf(terms, quantifier), [value]);
    if (step.rule === "witness") {
      correspondence.pair(step.value, value);
      facts.push(...aboutWitness(terms, quantifier, value, instance));
    } else chains.add(quantifier, value, instance);
    correspondence.pair(step.instance, instance);
  }
  return [...facts, ...chains.facts()];
}

/** A proof gives a quantifier's variables their values one by one. The formulas in between need not be stated. */
class Chains {
  /** By their instance and the kind of their quantifier. */
  private readonly ends = new Map<string, Chain>();
  private readonly unextended = new Set<Chain>();

  constructor(private readonly terms: Terms) {}

  add(quantifier: Term, value: Term, instance: Term): void {
    const kind = this.terms.op(quantifier);
    const start = this.ends.get(`${kind} ${quantifier}`);
    const chain = {
      quantifier: start?.quantifier ?? quantifier,
      values: [...(start?.values ?? []), value],
      instance,
    };
    if (start) this.unextended.delete(start);
    this.unextended.add(chain);
    this.ends.set(`${kind} ${instance}`, chain);
  }

  facts(): Fact[] {
    const { terms } = this;
    return [...this.unextended].map(({ quantifier, values, instance }) => {
      const isExists = terms.op(quantifier) === Op.Exists;
      const [premise, conclusion] = [quantifier, instance].map((part) =>
        isExists ? terms.make(Op.Not, part) : part,
      );
      const rule = isExists ? "inst_not_exists" : "inst";
      return implication(terms, premise, conclusion, (hypothesis) =>
        values.reduce((theorem: ProofNode, value) => by(rule, value, theorem), hypothesis),
      );
    });
  }
}

/** The witness of `forall x. not p(x)` also serves `exists x. p(x)`. */
function aboutWitness(terms: Terms, forall: Term, constant: Term, instance: Term): Fact[] {
  const proof: ProofNode = (writer) => writer.witness(constant);
  const facts: Fact[] = [{ formula: terms.make(Op.Implies, instance, forall), proof }];
  const body = bodyOf(terms, forall);
  if (terms.op(body) !== Op.Not) return facts;
  const exists = terms.make(Op.Exists, terms.lambda(terms.sort(constant), terms.arg(body, 0)));
  const derive = (hypothesis: ProofNode): ProofNode => by("mt", proof, by("elim_exists", hypothesis));
  return [...facts, implication(terms, exists, terms.make(Op.Not, instance), derive)];
}

const implication = (
  terms: Terms,
  premise: Term,
  conclusion: Term,
  derive: (hypothesis: ProofNode) => ProofNode,
): Fact => ({
  formula: terms.make(Op.Implies, premise, conclusion),
  proof: supposing("assume", premise, derive),
});
