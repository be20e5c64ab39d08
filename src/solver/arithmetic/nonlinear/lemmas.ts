import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import type { LemmaCache } from "../../lemmas.js";
import type { Proof, ProofBuilder } from "../../proof/builder.js";
import type { Bound } from "../bound.js";
import type { LinearProver } from "../prover.js";
import { ancestry, type Equation } from "./groebner.js";
import type { Factor } from "./factorings.js";
import { Identities } from "./identities.js";
import type { Plane, Side } from "./planes.js";
import { type Monomial, plus, type Polynomial, primitive, scaled, times } from "./polynomial.js";
import type { Expansion, Ring } from "./ring.js";

/** Hears of the atoms that lemmas bring. */
export interface LemmaAtoms {
  ofPlane(atom: Term): void;
  ofEquation(atom: Term): void;
}

/** States the lemmas about the polynomials of one ring. Each method returns whether its lemma was not in force. */
export class PolynomialLemmas {
  constructor(
    readonly ring: Ring,
    private readonly lemmas: LemmaCache,
    private readonly prover: LinearProver,
    private readonly atoms: LemmaAtoms,
  ) {}

  /** A product equals its polynomial. */
  expansion(expansion: Expansion): boolean {
    const { ring } = this;
    const prove = (p: ProofBuilder): Proof => new Identities(ring, p).expansion(expansion);
    const [first, ...others] = expansion.polynomial;
    if (others.length > 0 || !first || first[0] === ring.one || first[1] !== 1)
      return this.sameValue([], expansion.term, ring.write(expansion.polynomial), prove);
    // The E-graph should know that `x * y` is `y * x`.
    const { terms } = ring;
    const monomial = ring.termOf(first[0]);
    const isSame = terms.make(Op.Eq, ring.write(expansion.polynomial), monomial);
    return this.lemmas.require(terms.make(Op.Eq, expansion.term, monomial), (p) =>
      p.rule("eq_trans", prove(p), p.rule("eval", p.term(isSame))),
    );
  }

  /** A real monomial of integers equals the integer one. */
  conversion(monomial: Monomial, integers: Ring): boolean {
    const { ring } = this;
    const whole = ring.terms.make(Op.ToReal, integers.termOf(integers.one.of(monomial.atoms)));
    return this.sameValue([], ring.termOf(monomial), whole, (p) =>
      new Identities(ring, p).conversion(monomial, integers),
    );
  }

  equation(equation: Equation): boolean {
    const { ring } = this;
    const bounds = ancestry(equation).flatMap((step) => step.bounds ?? []);
    return this.sameValue(bounds, ring.write(equation.polynomial), ring.number(0), (p) =>
      new Identities(ring, p).equation(equation, this.prover),
    );
  }

  plane({ factoring, left, right }: Plane): boolean {
    if (factoring.opaque !== undefined) return this.opaquePlane(factoring.opaque, left, right);
    const excess = ({ polynomial }: Factor, { point, isUpper }: Side): Polynomial =>
      scaled(plus(polynomial, this.ring.constant(point), -1), isUpper ? 1 : -1);
    return this.sign(
      excess(factoring.left, left),
      excess(factoring.right, right),
      left.isStrict && right.isStrict,
    );
  }

  /** If two polynomials are at most 0 their product is at least 0, and likewise strictly. */
  sign(first: Polynomial, second: Polynomial, isStrict = false): boolean {
    const { ring } = this;
    const { terms } = ring;
    const zero = ring.number(0);
    const [s, t] = [first, second].map(primitive).sort((a, b) => ring.write(a) - ring.write(b));
    const [a, b] = [s, t].map((factor) => terms.make(isStrict ? Op.Lt : Op.Le, ring.write(factor), zero));
    const conclusion = terms.make(isStrict ? Op.Gt : Op.Ge, ring.write(times(s, t)), zero);
    const isNew = this.lemmas.require(terms.make(Op.Implies, a, terms.make(Op.Implies, b, conclusion)), (p) =>
      p.assume(a, (h) => p.assume(b, (k) => p.rule("nl.sign", h, k, new Identities(ring, p).product(s, t)))),
    );
    for (const atom of [a, b, conclusion]) this.atoms.ofPlane(atom);
    return isNew;
  }

  /** The same for a product as written, by the rules of products.rw. */
  private opaquePlane(product: Term, left: Side, right: Side): boolean {
    const { ring } = this;
    const { terms } = ring;
    const [x, y] = terms.args(product);
    const [a, b] = [left, right].map(({ point }) => ring.number(point));
    const slopes = terms.make(Op.Add, terms.make(Op.Mul, b, x), terms.make(Op.Mul, a, y));
    const plane = terms.make(Op.Sub, slopes, terms.make(Op.Mul, a, b));
    const quadrant = (xSide: Op, ySide: Op): Term =>
      terms.make(Op.And, terms.make(xSide, x, a), terms.make(ySide, y, b));
    const [rule, op, first, second] =
      left.isUpper === right.isUpper
        ? ["mul_above", Op.Ge, Op.Gt, Op.Lt]
        : ["mul_below", Op.Le, Op.Lt, Op.Gt];
    const exceptions = terms.make(Op.Or, quadrant(Op.Lt, first), quadrant(Op.Gt, second));
    return this.lemmas.axiom(terms.make(Op.Or, terms.make(op, product, plane), exceptions), rule, x, y, a, b);
  }

  /** States `(= a b)` as two inequalities, whose sums stay out of the E-graph. */
  private sameValue(bounds: readonly Bound[], a: Term, b: Term, prove: (p: ProofBuilder) => Proof): boolean {
    const { terms } = this.ring;
    const atMost = (x: Term, y: Term): Term =>
      terms.make(Op.Le, terms.make(Op.Sub, x, y), this.ring.number(0));
    const premises = [...new Set(bounds.map((bound) => bound.literal))];
    const justify = (p: ProofBuilder): Proof => {
      const equality = p.keep(prove(p));
      return p.rule("and_intro", p.rule("lin", equality), p.rule("lin_ge", equality));
    };
    const halves = [atMost(a, b), atMost(b, a)];
    const isNew = this.lemmas.require(terms.make(Op.And, ...halves), justify, premises);
    for (const atom of halves) this.atoms.ofEquation(atom);
    return isNew;
  }
}
