// What a plain pair holds of the original.
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Script } from "../../checker/smtlib/script.js";
import { subterms } from "../../terms/walks.js";
import { reachable } from "../graphs.js";
import { withoutUnusedPremises } from "./premises.js";
import { type ProofGraph, termsOf, withoutUnusedSteps } from "./steps.js";

export interface Selection {
  readonly proof: ProofGraph;
  /** The proof's premises, and then those that must only be there. */
  readonly assertions: readonly Term[];
  /** The recursive functions that keep their definitions. */
  readonly defined: readonly Op[];
}

/** All that the shipped rules need: the premises that are used, and the definitions that the proof writes out. */
export function leanSelection(script: Script, whole: ProofGraph): Selection {
  const { terms } = script.scope;
  const proof = withoutUnusedPremises(script.scope, withoutUnusedSteps(whole));
  const written = new Set(subterms(terms, termsOf(proof.steps)));
  const defined = [...symbolsOf(terms, written)].filter((op) => written.has(terms.symbols[op].definition!));
  return withArraysInSight(script, { proof, assertions: proof.premises, defined }, written);
}

/** For rules of a user's own, which may make other uses of a shipped rule's name, or work out what they ask about. */
export function cautiousSelection(script: Script, whole: ProofGraph): Selection {
  const { terms } = script.scope;
  const proof = withoutUnusedSteps(whole);
  const assertions = proof.initial ? proof.premises : [];
  const seen = throughDefinitions(terms, [...assertions, ...termsOf(proof.steps)]);
  const selection = {
    proof: { ...proof, premises: assertions },
    assertions,
    defined: definedIn(terms, seen),
  };
  return withArraysInSight(script, selection, seen);
}

/** A rule can read a constant or lambda array only if an assertion, which need be no premise, leads to one of its sort. */
function withArraysInSight(script: Script, selection: Selection, written: Iterable<Term>): Selection {
  const { terms } = script.scope;
  const isWholeArray = (op: Op): boolean =>
    terms.symbols[op].family !== undefined && /^array\.(const|lambda)$/.test(terms.symbols[op].name);
  const unseen = new Set([...symbolsOf(terms, written)].filter(isWholeArray));
  if (unseen.size === 0) return selection;
  for (const part of subterms(terms, selection.assertions)) unseen.delete(terms.op(part));

  const [assertions, defined] = [[...selection.assertions], new Set(selection.defined)];
  const seen = new Set<Term>();
  for (const assertion of [...selection.assertions, ...script.assertions, ...script.assumptions]) {
    if (unseen.size === 0) break;
    const fresh = [...throughDefinitions(terms, [assertion], seen)];
    for (const part of fresh) seen.add(part);
    if (fresh.filter((part) => unseen.delete(terms.op(part))).length === 0) continue;
    if (!assertions.includes(assertion)) assertions.push(assertion);
    for (const op of definedIn(terms, throughDefinitions(terms, [assertion]))) defined.add(op);
  }
  return { proof: selection.proof, assertions, defined: [...defined] };
}

const symbolsOf = (terms: Terms, parts: Iterable<Term>): Set<Op> =>
  new Set(Array.from(parts, (part) => terms.op(part)));

const definedIn = (terms: Terms, parts: Iterable<Term>): Op[] =>
  [...symbolsOf(terms, parts)].filter((op) => terms.symbols[op].definition !== undefined);

/** The subterms of `roots` and of the definitions that they lead to, as far as what is `seen`. */
function throughDefinitions(terms: Terms, roots: Term[], seen?: ReadonlySet<Term>): Set<Term> {
  return reachable(roots, (term) =>
    seen?.has(term) ? [] : [...terms.args(term), terms.symbols[terms.op(term)].definition ?? term],
  );
}
