// The assertions of a check as the search takes them, and how a proof gets back to them.
import { Op } from "../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import type { Deadline } from "./deadline.js";
import type { Proof } from "./proof/builder.js";
import { type Fact, type Inference, traverse } from "./proof/node.js";
import type { Refutation } from "./proof/refutation.js";
import type { ProofWriter } from "./proof/writer.js";
import type { Skolemized } from "./skolemization/skolemize.js";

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
      changed.length === premises.length && changed.length > 0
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
