// Assertions that merely define a function. A model can take such a definition as it stands.
import { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { components } from "../../terms/components.js";
import { isAnnotation, meaningfulSubterms } from "../../terms/walks.js";
import type { Definitions } from "../model/semantics.js";
import { incomplete, type Unknown } from "../reasons.js";
import { type Definition, recursiveDefinition } from "../syntax.js";
import { Termination } from "./termination.js";

/** The definitions among `conjuncts`, and every `define-fun-rec` in scope, which is an assertion too. */
export function definitionsAmong(
  terms: Terms,
  conjuncts: readonly Term[],
  poll: () => void,
): Definitions | Unknown {
  const candidates = new Map<Op, Definition>();
  const sources = new Map<Op, Term>();
  terms.symbols.forEach(
    ({ definition }, op) => definition && candidates.set(op, recursiveDefinition(terms, op)!),
  );
  const binders = new Binders(terms);
  for (const conjunct of conjuncts) {
    poll();
    const found = readings(terms, binders, conjunct).find(([op]) => !candidates.has(op));
    if (!found) continue;
    candidates.set(...found);
    sources.set(found[0], conjunct);
  }
  const uses = new Map<Op, Op[]>();
  for (const [op, { body, guard = TRUE }] of candidates) {
    const heads = Array.from(meaningfulSubterms(terms, [body, guard]), (part) => (poll(), terms.op(part)));
    uses.set(
      op,
      [...new Set(heads)].filter((head) => candidates.has(head)),
    );
  }
  const byFunction = new Map<Op, Definition>();
  const settled = new Set<Term>();
  for (const component of components(uses)) {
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
      if (sources.has(op)) settled.add(sources.get(op)!);
    }
  }
  return { byFunction, settled };
}

/** The ways to read a formula as `forall x... GUARD => f(x...) = BODY`. With no variables, the body is a lambda. */
function readings(terms: Terms, binders: Binders, formula: Term): [Op, Definition][] {
  let count = 0;
  let guard: Term | undefined;
  for (;;) {
    const [op, [a, b]] = [terms.op(formula), terms.args(formula)];
    if (isAnnotation(terms, op)) formula = a;
    else if (op === Op.Forall) {
      [formula, guard] = [terms.arg(a, 0), guard && binders.shift(guard, 1)];
      count++;
    } else if (op === Op.Implies || op === Op.Or) {
      const condition = op === Op.Or ? terms.make(Op.Not, a) : a;
      [formula, guard] = [b, guard ? terms.make(Op.And, guard, condition) : condition];
    } else break;
  }
  const [a, b] = terms.args(formula);
  const op = terms.op(formula);
  const sides =
    op === Op.Eq
      ? [
          [a, b],
          [b, a],
        ]
      : [op === Op.Not ? [a, FALSE] : [formula, TRUE]];
  return sides.flatMap(([call, body]): [Op, Definition][] => {
    const args = terms.args(call);
    const takesAll = args.length === count && new Set(args).size === count;
    if (terms.symbols[terms.op(call)].kind !== "query" || !takesAll) return [];
    if (args.some((arg) => terms.op(arg) !== Op.Variable)) return [];
    if (count === 0 && terms.familyName(body) !== "array.lambda") return [];
    const parameters: Term[] = [];
    args.forEach(
      (arg, i) => (parameters[count - 1 - terms.index(arg)] = terms.variable(count - 1 - i, terms.sort(arg))),
    );
    const renamed = (term: Term): Term => binders.instantiate(term, parameters);
    return [[terms.op(call), { body: renamed(body), guard: guard && renamed(guard) }]];
  });
}
