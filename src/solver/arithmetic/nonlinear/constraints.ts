import { INT } from "../../../checker/kernel/sorts.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import { addTo } from "../../multimap.js";
import type { Bound } from "../bound.js";
import { neg } from "../rational.js";
import { leavesOf, type Variable } from "../variable.js";
import type { Equation } from "./groebner.js";
import { type Monomial, type Polynomial, primitive, scaled } from "./polynomial.js";
import type { Ring } from "./ring.js";

/** `polynomial <= 0`, or `polynomial < 0`. */
export interface Inequality {
  readonly polynomial: Polynomial;
  readonly isStrict: boolean;
  /** It comes from a plane. Multiplying those would breed ever more. */
  readonly isDerived: boolean;
}

export interface Constraints {
  readonly equations: readonly Equation[];
  readonly inequalities: readonly Inequality[];
}

/** What the asserted `bounds` say of the `monomials`, then of the atoms that those bounds speak of, and so on. */
export function constraintsAround(
  ring: Ring,
  bounds: readonly Bound[],
  monomials: readonly Monomial[],
  isDerived: (bound: Bound) => boolean,
): Constraints {
  const atomsOf = (variable: Variable): Term[] =>
    leavesOf(variable).variables.flatMap(({ term }) => ring.monomialOf(term).atoms);
  const users = new Map<Term, Variable[]>();
  for (const variable of new Set(bounds.map((bound) => bound.variable))) {
    if (ring.sort === INT && !variable.isInteger) continue;
    for (const atom of atomsOf(variable)) addTo(users, atom, variable);
  }

  const reached = new Set(monomials.flatMap((monomial) => monomial.atoms));
  const taken = new Set<Variable>();
  for (const atom of reached) {
    for (const variable of users.get(atom) ?? []) {
      if (taken.size === heuristics.nonlinear.sums || taken.has(variable)) continue;
      taken.add(variable);
      for (const other of atomsOf(variable)) reached.add(other);
    }
  }

  const equations: Equation[] = [];
  const inequalities: Inequality[] = [];
  const excess = ({ variable, value, isUpper }: Bound): Polynomial =>
    primitive(scaled(ring.read(leavesOf(variable), neg(value)), isUpper ? 1 : -1));
  for (const { lower, upper, isFixed } of taken) {
    if (isFixed) equations.push({ polynomial: excess(upper!), parts: [], bounds: [lower!, upper!] });
    else {
      for (const bound of [lower, upper])
        if (bound)
          inequalities.push({
            polynomial: excess(bound),
            isStrict: bound.delta !== 0,
            isDerived: isDerived(bound),
          });
    }
  }
  return { equations, inequalities };
}
