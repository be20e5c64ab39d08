// Proofs under a hypothesis, which may fail.
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms } from "../../checker/kernel/terms.js";
import { by, type Fact, type ProofNode, supposing } from "../../solver/proof/node.js";

/** Proves `goal` by refuting its negation together with the facts. */
export function indirectly(
  terms: Terms,
  goal: Term,
  facts: readonly Fact[],
  refute: (facts: readonly Fact[]) => ProofNode | undefined,
): ProofNode | undefined {
  if (goal === FALSE) return refute(facts);
  return supposing("by", goal, (proof) => refute([{ formula: terms.make(Op.Not, goal), proof }, ...facts]));
}

/** Proves an equivalence, given a way to prove each side from the other. */
export function eachWay(
  terms: Terms,
  goal: Term,
  imply: (from: Fact, to: Term) => ProofNode | undefined,
): ProofNode | undefined {
  const [a, b] = terms.args(goal);
  return supposing("by", goal, (differ) => {
    const notA = supposing("refute", a, (proof) => {
      const forward = imply({ formula: a, proof }, b);
      return forward && by("contra", by("iff_both", proof, forward), differ);
    });
    const aFromB = notA && supposing("assume", b, (proof) => imply({ formula: b, proof }, a));
    return aFromB && by("contra", by("iff_neither", notA!, by("mt", aFromB, notA!)), differ);
  });
}
