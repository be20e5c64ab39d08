// Which atom to work on. No choice here bears on what is true.
import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { addTo } from "../../../multimap.js";
import type { Random } from "../../freedom.js";
import { abs, sub } from "../../rational.js";
import type { Fact, Inferences } from "./facts.js";
import { Projection } from "./projection.js";
import { shapeOf } from "./shape.js";
import type { System } from "./system.js";

/** For each atom that is a factor of some product, how often it is. */
function nonlinearity(facts: readonly Fact[]): Map<Term, number> {
  const counts = new Map<Term, number>();
  for (const { polynomial } of facts) {
    for (const { atoms } of polynomial.keys())
      if (atoms.length > 1) for (const atom of atoms) counts.set(atom, (counts.get(atom) ?? 0) + 1);
  }
  return counts;
}

/** One that a linear equation gives a value to, which is whole if it must be. */
export function definedAtom(infer: Inferences, facts: readonly Fact[]): Term | undefined {
  const equations = facts.filter((fact) => fact.isEquation && shapeOf(fact.polynomial).degree === 1);
  for (const { polynomial } of equations.sort((a, b) => a.polynomial.size - b.polynomial.size)) {
    const { atoms } = shapeOf(polynomial);
    const isUnit = (atom: Term): boolean => abs(polynomial.get(infer.one.of([atom]))!) === 1;
    const solvable = atoms.filter(atoms.every(infer.isInteger) ? isUnit : (atom) => !infer.isInteger(atom));
    if (solvable.length > 1) {
      const weights = nonlinearity(facts);
      solvable.sort((a, b) => (weights.get(a) ?? 0) - (weights.get(b) ?? 0));
    }
    if (solvable.length > 0) return solvable[0];
  }
  return undefined;
}

/** The atom whose elimination has the least weighted cost. Among those that cannot be, one of the lowest degree. */
export function cheapestProjection(
  infer: Inferences,
  system: System,
  weightOf: (atom: Term) => number,
): { projection?: Projection; cost: number } {
  const users = new Map<Term, Fact[]>();
  for (const fact of system.facts)
    for (const atom of shapeOf(fact.polynomial).atoms) addTo(users, atom, fact);
  let best: { projection?: Projection; cost: number } = { cost: Infinity };
  for (const [atom, facts] of users) {
    if (weightOf(atom) === Infinity || best.cost === 0) continue;
    const projection = new Projection(infer, system, atom, facts);
    const cost = projection.cost() * weightOf(atom);
    const isTied = cost === best.cost && projection.degree < (best.projection?.degree ?? Infinity);
    if (cost < best.cost || isTied) best = { projection, cost };
  }
  return best;
}

/** An atom of the `failing` constraints: a factor with few whole values, or else the one that has had the fewest `cuts`. */
export function atomToBisect(
  infer: Inferences,
  system: System,
  failing: readonly Fact[],
  cuts: ReadonlyMap<Term, number>,
): Term {
  const weights = nonlinearity(system.constraints);
  const score = (atom: Term): number => {
    const { lower, upper } = system.interval(atom);
    const width = lower && upper && infer.isInteger(atom) ? Number(sub(upper.value, lower.value)) : Infinity;
    const weight = weights.get(atom);
    if (weight && width <= heuristics.systems.shortRange) return -1 / width;
    return (cuts.get(atom) ?? 0) + (weight ? 1 / (1 + weight) : 2);
  };
  return failing
    .flatMap(({ polynomial }) => shapeOf(polynomial).atoms)
    .reduce((a, b) => (score(b) < score(a) ? b : a));
}

/** Most likely one that is in many products. It has no equation of its own, whose roots may be irrational. */
export function atomToGuess(system: System, random: Random): Term | undefined {
  const { constraints } = system;
  const weights = nonlinearity(constraints);
  for (const { isEquation, polynomial } of constraints) {
    const { atoms } = shapeOf(polynomial);
    if (isEquation && atoms.length === 1) weights.delete(atoms[0]);
  }
  const scored = [...weights].map(([atom, weight]) => ({ atom, score: weight * (1 + random.below(4)) }));
  return scored.sort((a, b) => b.score - a.score)[0]?.atom;
}
