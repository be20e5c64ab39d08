import type { AnnotatedQuery } from "../../terms/query.js";
import type { Deadline } from "../deadline.js";
import { conjunctsOf } from "../proof/junctions.js";
import type { Fact } from "../proof/node.js";
import { EquationSolver } from "./equations.js";
import { type Assertions, type SimplifierFactory, TooLarge } from "./simplifier.js";

export interface Preprocessed extends Assertions {
  /** Whether all this is equivalent to what was given. If not, it only follows from that, and is to be added to it. */
  readonly isRewritten: boolean;
}

/** Runs the passes of all theories on facts without quantifiers. Gives `undefined` if none does anything. */
export function preprocess(
  { terms, annotations }: AnnotatedQuery,
  given: readonly Fact[],
  deadline: Deadline,
  factories: readonly SimplifierFactory[],
): Preprocessed | undefined {
  const poll = (work: number): void => deadline.poll(work);
  const stripped = given.map(({ formula, proof }) => ({ formula: annotations.strip(formula), proof }));
  const simplifiers = factories.map((factory) => factory(terms, poll));
  const original = conjunctsOf(terms, stripped);
  let assertions: Assertions = { facts: original, definitions: [] };
  try {
    const { solve } = new EquationSolver(terms, simplifiers, poll);
    for (const pass of [solve, ...simplifiers.flatMap(({ passes = [] }) => passes)])
      assertions = pass(assertions);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
  const { facts, definitions } = assertions;
  const isRewritten = original.some(({ formula }, i) => formula !== facts[i]?.formula);
  if (!isRewritten && facts.length === original.length) return undefined;
  return { isRewritten, facts: isRewritten ? facts : facts.slice(original.length), definitions };
}
