// A junction is a true `and`, a false `or` or a false `=>`: a conjunction of two claims, however it is written.
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { conjunct, formulaOf, holds, isConjunction, type Signed, signed } from "../../terms/signs.js";
import { isAnnotation } from "../../terms/walks.js";
import { by, type Fact, shared } from "./node.js";

/** The rules for `A & B`. */
export interface JunctionRules {
  /** From A and B. */
  readonly introduce: string;
  /** To A, and to B. */
  readonly project: readonly [string, string];
  /** From its negation and B to the negation of A; from its negation and A to the negation of B. */
  readonly remainder: readonly [string, string];
}

// prettier-ignore
export const JUNCTIONS: ReadonlyMap<Op, JunctionRules> = new Map([
  [Op.And, { introduce: "and_intro", project: ["elim_and1", "elim_and2"], remainder: ["nand2", "nand1"] }],
  [Op.Or, { introduce: "nor_intro", project: ["nor1", "nor2"], remainder: ["res2", "res"] }],
  [Op.Implies, { introduce: "nimp_intro", project: ["nimp1", "nimp2"], remainder: ["mt", "mp"] }],
]);

/** A formula with its outermost `not`, if it has one, as a sign. */
export const claimOf = (terms: Terms, formula: Term): Signed =>
  terms.op(formula) === Op.Not ? signed(terms.arg(formula, 0), false) : signed(formula, true);

export const formulaFor = (terms: Terms, claim: Signed): Term =>
  holds(claim) ? formulaOf(claim) : terms.make(Op.Not, formulaOf(claim));

/** What follows at once from a junction or a double negation: formulas, and the rule for each. */
export function partsOf(terms: Terms, formula: Term): [formula: Term, rule: string][] {
  const claim = claimOf(terms, formula);
  const op = terms.op(formulaOf(claim));
  if (op === Op.Not) return [[terms.arg(formulaOf(claim), 0), "elim_notnot"]];
  const rules = isConjunction(terms, claim) ? JUNCTIONS.get(op)!.project : [];
  return rules.map((rule, side) => [formulaFor(terms, conjunct(terms, claim, side)), rule]);
}

/** Takes the facts apart into their conjuncts, in order and each once. */
export function conjunctsOf(terms: Terms, facts: readonly Fact[]): Fact[] {
  const conjuncts: Fact[] = [];
  const seen = new Set([TRUE]);
  for (const pending = facts.toReversed(); pending.length > 0;) {
    let { formula, proof } = pending.pop()!;
    while (isAnnotation(terms, terms.op(formula))) formula = terms.arg(formula, 0);
    if (seen.size === seen.add(formula).size) continue;
    proof = shared(proof);
    const parts = partsOf(terms, formula);
    if (parts.length === 0) conjuncts.push({ formula, proof });
    for (const [part, rule] of parts.reverse()) pending.push({ formula: part, proof: by(rule, proof) });
  }
  return conjuncts;
}
