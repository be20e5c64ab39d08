// Reasoning on products modulo a divisor.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import {
  abs,
  add,
  compare,
  content,
  denominator,
  div,
  floor,
  isInteger,
  mul,
  type Rational,
} from "../rational.js";
import { ancestry, GroebnerBasis, derived, type Equation, type Part, totalOf } from "./groebner.js";
import {
  addMultiple,
  degreeOf,
  type Monomial,
  plus,
  type Polynomial,
  primitive,
  scaled,
  single,
  times,
} from "./polynomial.js";
import type { Snapshot } from "./snapshot.js";

const FEW = 3;

/** `equation` says that some remainders add up to `divisor * quotient`. */
export interface Congruence {
  readonly equation: Equation;
  readonly divisor: Polynomial;
  readonly quotient: Polynomial;
}

/**
 * The sums of remainders that the equations make multiples of an unknown divisor. They are found by taking the divisor
 * for 0, and then following where that was used. `(a + b) mod n` and `a mod n + b mod n` are related so.
 */
export function congruences(snapshot: Snapshot): Congruence[] {
  const { ring, constraints } = snapshot;
  const { terms } = ring;
  const quotients = snapshot.wrong.flatMap(({ atoms }) => atoms).filter((atom) => terms.op(atom) === Op.Div);
  const divisors = [...new Set(quotients.map((atom) => terms.arg(atom, 1)))]
    .map((term) => ({ term, divisor: primitive(ring.expandSum(term)) }))
    .filter(({ divisor }) => degreeOf(snapshot.basis.reduce(divisor)) > 0)
    .slice(0, heuristics.nonlinear.divisors);
  const inDivisors = new Set(
    divisors.flatMap(({ divisor }) => [...divisor.keys()].flatMap(({ atoms }) => atoms)),
  );
  const isSmall = ({ atoms }: Monomial): boolean =>
    atoms.filter((atom) => terms.op(atom) === Op.Mod).length <= 1 &&
    atoms.every((atom) => terms.op(atom) === Op.Mod || inDivisors.has(atom));

  return divisors.flatMap(({ term, divisor }) => {
    const weight = (atom: Term): number =>
      terms.op(atom) === Op.Mod && terms.arg(atom, 1) === term ? 1 : snapshot.weight(atom);
    const supposition: Equation = { polynomial: divisor, parts: [] };
    const { equations } = new GroebnerBasis([supposition, ...constraints.equations], weight, snapshot.poll);
    return equations
      .filter(({ polynomial }) => [...polynomial.keys()].every(isSmall))
      .flatMap((relation) => withdraw(supposition, relation));
  });
}

/** Derives `relation` again without the supposition that the divisor is 0. */
function withdraw(supposition: Equation, relation: Equation): Congruence[] {
  const divisor = supposition.polynomial;
  /** Each step is `scale * equation + divisor * quotient`. */
  const steps = new Map<Equation, { equation: Equation; scale: Rational; quotient: Polynomial }>();
  const [{ one }] = divisor.keys();
  for (const step of ancestry(relation)) {
    if (step === supposition) steps.set(step, { equation: step, scale: 0, quotient: single(one) });
    else if (step.bounds) steps.set(step, { equation: step, scale: 1, quotient: new Map() });
    else {
      const quotient = new Map<Monomial, Rational>();
      const parts: Part[] = [];
      for (const { coefficient, multiplier, equation } of step.parts) {
        const earlier = steps.get(equation)!;
        addMultiple(quotient, earlier.quotient, coefficient, multiplier);
        if (earlier.scale !== 0)
          parts.push({
            coefficient: mul(coefficient, earlier.scale),
            multiplier,
            equation: earlier.equation,
          });
      }
      const { remainderTerms, degree } = heuristics.nonlinear;
      if (quotient.size > remainderTerms || degreeOf(quotient) + degreeOf(divisor) > degree) return [];
      const total = totalOf(parts);
      steps.set(step, { equation: derived(total, parts), scale: content(total.values()), quotient });
    }
  }
  const { equation, scale, quotient } = steps.get(relation)!;
  if (scale === 0 || degreeOf(quotient) === 0) return [];
  return [{ equation, divisor, quotient: scaled(quotient, denominator(content(quotient.values()))) }];
}

/**
 * Bounds on the quotient, each a polynomial that is at most 0, to be multiplied by the divisor. If the values make the
 * remainders' sum no multiple of the divisor, they are those around 0. A sum of several remainders can be a few times
 * the divisor, and then there is the next bound on the way to the value that the quotient has.
 */
export function quotientSides({ divisor, quotient }: Congruence, snapshot: Snapshot): Polynomial[] {
  const [multiple, modulus] = [times(divisor, quotient), divisor].map((part) => snapshot.valueOf(part));
  if (modulus === 0) return [];
  const side = (direction: number, gap: Rational): Polynomial =>
    plus(snapshot.ring.constant(gap), quotient, direction);
  const fraction = div(multiple, modulus);
  const aroundZero = isInteger(fraction) ? [] : [side(1, 0), side(1, 1), side(-1, 0), side(-1, 1)];
  const direction = compare(fraction, snapshot.valueOf(quotient));
  if (direction === 0 || compare(abs(fraction), FEW) > 0) return aroundZero;
  return [...aroundZero, side(direction, add(floor(mul(fraction, -direction)), 1))];
}

/**
 * For a wrong monomial `x y` and an equation `x = 4 q + r`: the equation times `y`. It tells linear reasoning that
 * `x y - r y` is a multiple of 4, which no elimination over the rationals would keep.
 */
export function substitutions({ wrong, constraints, basis, isAbsent }: Snapshot): Equation[] {
  const found: Equation[] = [];
  const isOpen = (monomial: Monomial): boolean =>
    monomial.degree > 0 && degreeOf(basis.reduce(single(monomial))) > 0;
  const scaling = constraints.equations.filter(
    ({ polynomial }) =>
      polynomial.size <= heuristics.nonlinear.remainderTerms &&
      [...polynomial].some(([monomial, coefficient]) => abs(coefficient) !== 1 && isOpen(monomial)),
  );
  for (const monomial of wrong) {
    for (const [atom, multiplier] of monomial.splits()) {
      const normal = basis.reduce(single(atom));
      for (const equation of scaling) {
        const isDefined = [...equation.polynomial].some(
          ([other, coefficient]) =>
            abs(coefficient) === 1 &&
            other.degree === 1 &&
            (other === atom || (normal.size > 0 && areEqual(basis.reduce(single(other)), normal))),
        );
        if (!isDefined || degreeOf(equation.polynomial) + multiplier.degree > monomial.degree) continue;
        const parts = [{ coefficient: 1, multiplier, equation }];
        const total = totalOf(parts);
        if ([...total.keys()].some(isAbsent)) found.push(derived(total, parts));
        if (found.length === heuristics.nonlinear.substitutions) return found;
      }
    }
  }
  return found;
}

/** `x mod k` for the atoms of each wrong product that is divided by a small constant `k`: few cases, that settle it. */
export function residues({ ring, wrong, constraints }: Snapshot): Term[] {
  const { terms, sums } = ring;
  const atoms = constraints.equations.flatMap(({ polynomial }) =>
    [...polynomial.keys()].flatMap((m) => m.atoms),
  );
  return [...new Set(atoms)].flatMap((remainder) => {
    if (terms.op(remainder) !== Op.Mod) return [];
    const [dividend, divisor] = terms.args(remainder);
    const modulus = sums.constant(divisor) ?? 0;
    if (compare(modulus, 2) < 0 || compare(modulus, heuristics.nonlinear.modulus) > 0) return [];
    const divided = ring.expandSum(dividend);
    const factors = wrong.filter((monomial) => divided.has(monomial)).flatMap((monomial) => monomial.atoms);
    return factors
      .filter((atom) => terms.op(atom) !== Op.Mod)
      .map((atom) => terms.make(Op.Mod, atom, divisor));
  });
}

const areEqual = (a: Polynomial, b: Polynomial): boolean => a.size === b.size && plus(a, b, -1).size === 0;
