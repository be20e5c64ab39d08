// Case splits that make products right. They need no proof.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { isDeclared } from "../../../terms/operators.js";
import { type ENode, NO_NODE } from "../../equality/view.js";
import type { Core } from "../../theory.js";
import { type Field, isRational, type Real } from "../algebraic/field.js";
import { compare } from "../rational.js";
import type { Monomial } from "./polynomial.js";
import { residues } from "./remainders.js";
import type { Snapshot } from "./snapshot.js";

/** Where monomials differ although their atoms have the same values, tries that those atoms are equal. */
export function equateFactors(core: Core, snapshot: Snapshot): boolean {
  const { valueOfTerm, ring } = snapshot;
  const byValue = ({ atoms }: Monomial): Term[] =>
    atoms.toSorted((a, b) => compare(valueOfTerm(a), valueOfTerm(b)));
  const holders = new Map<string, Monomial>();
  for (const monomial of snapshot.monomials) {
    const atoms = byValue(monomial);
    const key = atoms.map(valueOfTerm).join();
    const holder = holders.get(key) ?? monomial;
    holders.set(key, holder);
    // The planes at the signs see to a factor that is 0.
    if (atoms.some((atom) => valueOfTerm(atom) === 0)) continue;
    if (compare(valueOfTerm(ring.termOf(holder)), valueOfTerm(ring.termOf(monomial))) === 0) continue;
    const termOf = (atom: Term): Term => ring.termOf(monomial.of([atom]));
    const tried = byValue(holder).filter(
      (atom, i) => atom !== atoms[i] && tryEqual(core, termOf(atom), termOf(atoms[i])),
    );
    if (tried.length > 0) return true;
  }
  return false;
}

/** Where arguments of functions have one irrational value, which the simplex cannot see, tries that they are equal. */
export function equateIrrationals(core: Core, field: Field, solution: (term: Term) => Real): boolean {
  const { graph, terms } = core;
  const isFunction = (node: ENode): boolean => isDeclared(graph.op(node)) || graph.op(node) === Op.Divide;
  const irrationals = graph.active.flatMap((node) => {
    const member = graph.root(node) === node ? graph.arithmeticMember(node) : NO_NODE;
    if (member === NO_NODE || !graph.parents(node).some(isFunction)) return [];
    const value = solution(graph.term(member));
    return isRational(value) ? [] : { term: graph.term(member), value };
  });
  irrationals.sort((a, b) => field.compare(a.value, b.value));
  const tried = irrationals.slice(1).filter(({ term, value }, i) => {
    if (field.compare(value, irrationals[i].value) !== 0) return false;
    const equality = core.literal(terms.make(Op.Eq, irrationals[i].term, term));
    if (core.value(equality) !== 0 && core.isRelevant(equality)) return false;
    core.split(equality);
    return true;
  });
  return tried.length > 0;
}

/** Brings in the residues of factors, for the search to go through. */
export function addResidues(core: Core, snapshot: Snapshot): boolean {
  const absent = snapshot.isInteger
    ? residues(snapshot).filter((term) => core.graph.find(term) === NO_NODE)
    : [];
  for (const term of absent) core.addTerm(term);
  return absent.length > 0;
}

/** Has the search try `a <= b` and `a >= b`. Returns false if it has decided both. */
function tryEqual(core: Core, a: Term, b: Term): boolean {
  const literals = [Op.Le, Op.Ge].map((op) => core.literal(core.terms.make(op, a, b)));
  const open = literals.filter((literal) => core.value(literal) === 0 || !core.isRelevant(literal));
  for (const literal of open) core.split(literal);
  return open.length > 0;
}
