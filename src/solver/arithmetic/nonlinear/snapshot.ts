import { INT } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import type { Bound } from "../bound.js";
import { add, compare, div, mul, neg, type Rational } from "../rational.js";
import { GroebnerBasis, derived, type Equation, type Part } from "./groebner.js";
import { type Constraints, constraintsAround, type Inequality } from "./constraints.js";
import {
  addMultiple,
  degreeOf,
  type Monomial,
  plus,
  type Polynomial,
  primitive,
  productOf,
  single,
} from "./polynomial.js";
import { Intervals } from "./intervals.js";
import type { Ring } from "./ring.js";

// The weights of atoms. An equation is solved for what is no factor, and remainders are kept to the last.
const BYSTANDER = 1000;
const FACTOR = 3;
const REMAINDER = 2;

export function isRight(terms: Terms, product: Term, valueOf: (term: Term) => Rational): boolean {
  const [x, y] = terms.args(product);
  return compare(valueOf(product), mul(valueOf(x), valueOf(y))) === 0;
}

const factorsOf = (ring: Ring, product: Term): Monomial[] =>
  ring.terms.args(product).flatMap((factor) => [...ring.read(ring.sums.of(factor), 0).keys()]);

/** Where the search stands. */
export interface Assignment {
  readonly bounds: readonly Bound[];
  readonly valueOfTerm: (term: Term) => Rational;
  /** Whether a bound comes from a plane. */
  readonly isDerived: (bound: Bound) => boolean;
  readonly poll: (work: number) => void;
}

/**
 * The monomials of one sort at a full assignment: their values in the simplex, and the constraints around them.
 * A monomial that the search does not hold is *absent*. Its value is what the equations make it, or else the product
 * of its atoms' values, which tells whether a lemma that mentions it would be violated.
 */
export class Snapshot {
  /** The monomials of degree 2 and more that the search holds. */
  readonly monomials: ReadonlySet<Monomial>;
  /** Those whose value is not the product of their atoms' values. */
  readonly wrong: readonly Monomial[];
  /** The wrong products that were too large to multiply out. */
  readonly opaque: readonly Term[];
  readonly valueOfTerm: Assignment["valueOfTerm"];
  readonly poll: Assignment["poll"];
  readonly constraints: Constraints;
  readonly basis: GroebnerBasis;
  /** Consequences of the equations that hold no absent monomial, and that the values break. */
  readonly broken: Equation[] = [];

  private readonly factors: ReadonlySet<Term>;
  /** Consequences of the equations, each solved for an absent monomial. */
  private readonly pivots = new Map<Monomial, Equation>();
  private readonly expressions = new Map<Monomial, Polynomial>();
  private cachedIntervals?: Intervals;
  private cachedInequalities?: Inequality[];

  constructor(
    readonly ring: Ring,
    /** The active products of the ring's sort, as written. */
    readonly products: readonly Term[],
    { bounds, valueOfTerm, isDerived, poll }: Assignment,
  ) {
    this.valueOfTerm = valueOfTerm;
    this.poll = poll;
    const held = products.map((product) => ring.monomialOf(product));
    this.monomials = new Set(held.filter((monomial) => monomial.degree > 1));
    this.wrong = [...this.monomials].filter((m) => compare(this.heldValue(m), this.trueValue(m)) !== 0);
    this.opaque = products.filter((term) => !ring.expand(term) && !isRight(ring.terms, term, valueOfTerm));
    this.factors = new Set([...this.monomials].flatMap((monomial) => monomial.atoms));
    this.constraints = constraintsAround(
      ring,
      bounds,
      [...this.wrong, ...this.opaque.flatMap((term) => factorsOf(ring, term))],
      isDerived,
    );
    poll(bounds.length + 8 * (this.constraints.equations.length + this.constraints.inequalities.length));
    this.basis = new GroebnerBasis(this.constraints.equations, this.weight, poll);

    for (const monomial of this.monomials) {
      const parts: Part[] = [];
      const change = plus(this.basis.reduce(single(monomial), parts), single(monomial), -1);
      if (parts.length > 0) this.classify(change, parts);
    }
    for (const equation of this.basis.equations)
      this.classify(equation.polynomial, [{ coefficient: 1, multiplier: ring.one, equation }]);
  }

  readonly weight = (atom: Term): number => {
    if (this.ring.terms.op(atom) === Op.Mod) return REMAINDER;
    return this.factors.has(atom) ? FACTOR : BYSTANDER;
  };

  get isInteger(): boolean {
    return this.ring.sort === INT;
  }

  get intervals(): Intervals {
    return (this.cachedIntervals ??= new Intervals(
      { ...this.constraints, inequalities: [...this.constraints.inequalities, ...this.inequalities] },
      this.isInteger,
    ));
  }

  /** The inequalities that are not derived, in normal form. */
  get inequalities(): readonly Inequality[] {
    return (this.cachedInequalities ??= this.constraints.inequalities
      .filter(({ isDerived }) => !isDerived)
      .map((inequality) => ({
        ...inequality,
        polynomial: primitive(this.basis.reduce(inequality.polynomial)),
      })));
  }

  readonly isAbsent = (monomial: Monomial): boolean => monomial.degree > 1 && !this.monomials.has(monomial);

  /** An equal polynomial with as few absent monomials as the equations allow. */
  express(polynomial: Polynomial): Polynomial {
    const result = new Map<Monomial, Rational>();
    for (const [monomial, coefficient] of polynomial) {
      let expression = this.expressions.get(monomial);
      if (!expression) {
        expression = single(monomial);
        if (this.isAbsent(monomial)) expression = this.eliminate(this.basis.reduce(expression));
        this.expressions.set(monomial, expression);
      }
      addMultiple(result, expression, coefficient);
    }
    this.poll(polynomial.size);
    return result;
  }

  valueOf(polynomial: Polynomial): Rational {
    let total: Rational = 0;
    for (const [monomial, coefficient] of this.express(polynomial)) {
      const value = this.isAbsent(monomial) ? this.trueValue(monomial) : this.heldValue(monomial);
      total = add(total, mul(coefficient, value));
    }
    return total;
  }

  private heldValue(monomial: Monomial): Rational {
    return monomial.degree > 1 ? this.valueOfTerm(this.ring.termOf(monomial)) : this.trueValue(monomial);
  }

  private trueValue({ atoms }: Monomial): Rational {
    return productOf(atoms.map((atom) => this.valueOfTerm(atom)));
  }

  /** A step of Gaussian elimination on the absent monomials, for the consequence that `parts` add up to. */
  private classify(total: Polynomial, parts: Part[]): void {
    const rest = this.eliminate(total, parts);
    if (degreeOf(rest) > heuristics.nonlinear.degree) return;
    const pivot = this.basis.greatest([...rest.keys()].filter(this.isAbsent));
    if (pivot) this.pivots.set(pivot, derived(rest, parts));
    else if (this.valueOf(rest) !== 0) this.broken.push(derived(rest, parts));
  }

  private eliminate(polynomial: Polynomial, parts?: Part[]): Polynomial {
    const { pivots } = this;
    const result = new Map(polynomial);
    for (let pivot; (pivot = this.basis.greatest([...result.keys()].filter((m) => pivots.has(m))));) {
      const equation = pivots.get(pivot)!;
      const coefficient = neg(div(result.get(pivot)!, equation.polynomial.get(pivot)!));
      addMultiple(result, equation.polynomial, coefficient);
      parts?.push({ coefficient, multiplier: pivot.one, equation });
      this.poll(result.size);
    }
    return result;
  }
}
