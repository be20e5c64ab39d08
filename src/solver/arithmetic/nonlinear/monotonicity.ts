import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import { abs, compare, sign, type Rational } from "../rational.js";
import { type Monomial, plus, type Polynomial, single } from "./polynomial.js";
import type { Snapshot } from "./snapshot.js";

/**
 * Where each factor of one monomial is no larger than a factor of another, and yet the monomial is larger: the steps from
 * `x y` to `a y` to `a b`. Each is a pair of polynomials that are at most 0, and whose product is the step.
 */
export function monotoneSteps(snapshot: Snapshot): [Polynomial, Polynomial][] {
  const { monomials, wrong, valueOfTerm, ring } = snapshot;
  const sizeOf = (atom: Term): Rational => abs(valueOfTerm(atom));
  const bySize = ({ atoms }: Monomial): Term[] => atoms.toSorted((a, b) => compare(sizeOf(a), sizeOf(b)));
  /** The product of some atoms, with the sign that makes it at least 0. */
  const magnitude = (atoms: readonly Term[], direction: number): Polynomial =>
    single(
      ring.one.of(atoms.toSorted((a, b) => a - b)),
      atoms.reduce((product, atom) => product * (sign(valueOfTerm(atom)) || 1), direction),
    );

  const chains: [Polynomial, Polynomial][][] = [];
  const rivals = [...monomials].slice(0, heuristics.nonlinear.rivals);
  for (const lesser of rivals) {
    for (const greater of rivals) {
      if (lesser.degree !== greater.degree || lesser.without(greater).degree < 2) continue;
      if (
        chains.length === heuristics.nonlinear.chains ||
        !(wrong.includes(lesser) || wrong.includes(greater))
      )
        continue;
      const [from, to] = [bySize(lesser), bySize(greater)];
      if (from.some((atom, i) => sizeOf(atom) === 0 || compare(sizeOf(atom), sizeOf(to[i])) > 0)) continue;
      const [low, high] = [from, to].map((atoms) => snapshot.valueOf(magnitude(atoms, 1)));
      if (compare(low, high) <= 0) continue;
      chains.push(
        from.flatMap((atom, i) => {
          const growth = plus(magnitude([atom], 1), magnitude([to[i]], -1));
          return atom === to[i] ? [] : [[growth, magnitude([...to.slice(0, i), ...from.slice(i + 1)], -1)]];
        }),
      );
    }
  }
  snapshot.poll((rivals.length ** 2) >> 2);
  return chains.flat();
}
