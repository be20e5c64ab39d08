// Assertions that merely define a function. A model can take such a definition as it stands.
import { Binders } from "../../checker/kernel/binders.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { components } from "../../terms/components.js";
import { meaningfulSubterms } from "../../terms/walks.js";
import type { Model } from "../model/model.js";
import type { Definitions } from "../model/semantics.js";
import { addTo } from "../multimap.js";
import { incomplete, type Unknown } from "../reasons.js";
import { type Definition, recursiveDefinition } from "../syntax.js";
import { type Reading, readings } from "./readings.js";
import { Termination } from "./termination.js";

/** Each two pieces of an array are compared. */
const MAX_PIECES = 32;

/** The definitions among `conjuncts`, and every `define-fun-rec` in scope, which is an assertion too. */
export function definitionsAmong(
  terms: Terms,
  conjuncts: readonly Term[],
  poll: () => void,
  model?: Model,
): Definitions | Unknown {
  const candidates = new Map<Op, Definition>();
  const sources = new Map<Op, Term[]>();
  const pieces = new Map<Op, Reading[]>();
  terms.symbols.forEach(
    ({ definition }, op) => definition && candidates.set(op, recursiveDefinition(terms, op)!),
  );
  const binders = new Binders(terms);
  for (const conjunct of conjuncts) {
    poll();
    const found = readings(terms, binders, conjunct).find(({ op, isPointwise }) =>
      isPointwise
        ? model && !candidates.has(op) && (pieces.get(op)?.length ?? 0) < MAX_PIECES
        : !candidates.has(op) && !pieces.has(op),
    );
    if (!found) continue;
    addTo(sources, found.op, conjunct);
    if (found.isPointwise) addTo(pieces, found.op, found);
    else candidates.set(found.op, found);
  }
  for (const [op, all] of pieces) candidates.set(op, pieced(model!, op, all));
  const byFunction = new Map<Op, Definition>();
  const settled = new Set<Term>();
  const conditions: Term[] = [];
  for (const component of groupsOf(terms, candidates, poll)) {
    // Axioms that lean on each other are left to evaluation.
    const kept = component.length > 1 ? component.filter((op) => !sources.has(op)) : component;
    const group = new Map(kept.map((op) => [op, candidates.get(op)!]));
    if (!new Termination(terms, group, poll).isProved()) {
      if (!sources.has(kept[0]))
        return incomplete(`the definition of ${terms.symbols[kept[0]].name} is not known to terminate`);
      continue;
    }
    for (const [op, definition] of group) {
      byFunction.set(op, definition);
      for (const source of sources.get(op) ?? []) settled.add(source);
      if (pieces.has(op)) conditions.push(...agreements(terms, op, pieces.get(op)!));
    }
  }
  return { byFunction, settled, conditions };
}

/** The functions that call each other, each group after those that it uses. */
export function groupsOf(terms: Terms, definitions: ReadonlyMap<Op, Definition>, poll: () => void): Op[][] {
  const uses = new Map<Op, Op[]>();
  for (const [op, { body, guard = TRUE }] of definitions) {
    const heads = Array.from(meaningfulSubterms(terms, [body, guard]), (part) => (poll(), terms.op(part)));
    uses.set(
      op,
      [...new Set(heads)].filter((head) => definitions.has(head)),
    );
  }
  return components(uses);
}

/** An array that is given piece by piece. Where no guard holds, it keeps its value in the model. */
function pieced(model: Model, op: Op, pieces: readonly Reading[]): Definition {
  const { terms } = model.universe;
  const { result: sort } = terms.symbols[op];
  const [indices] = terms.sorts.info(sort).args;
  const element = pieces.reduce(
    (rest, { guard, body }) => (guard ? terms.make(Op.Ite, guard, body, rest) : body),
    terms.make(Op.Select, model.apply(op, [], sort), terms.variable(0, indices)),
  );
  return { body: terms.member(familyOp("array.lambda"), [terms.lambda(indices, element)], sort) };
}

/** That each two pieces of an array agree wherever both apply. */
function agreements(terms: Terms, op: Op, pieces: readonly Reading[]): Term[] {
  const [indices] = terms.sorts.info(terms.symbols[op].result).args;
  return pieces.flatMap((a, i) =>
    pieces.slice(0, i).map((b) => {
      const overlap = terms.make(Op.And, a.guard ?? TRUE, b.guard ?? TRUE);
      const agrees = terms.make(Op.Implies, overlap, terms.make(Op.Eq, a.body, b.body));
      return terms.make(Op.Forall, terms.lambda(indices, agrees));
    }),
  );
}
