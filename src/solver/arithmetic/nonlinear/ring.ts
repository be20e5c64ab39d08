import type { Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { bottomUp } from "../../bottom-up.js";
import { addTerm, type Rational } from "../rational.js";
import type { Sums } from "../sums.js";
import type { Weighted } from "../variable.js";
import {
  addMultiple,
  degreeOf,
  Monomial,
  type Polynomial,
  single,
  sortedTerms,
  times,
} from "./polynomial.js";

/** A product as written, and its factors and itself as sums of monomials. */
export interface Expansion {
  readonly term: Term;
  readonly left: Polynomial;
  readonly right: Polynomial;
  readonly polynomial: Polynomial;
}

/** A product that would go beyond these is not multiplied out. */
export interface ExpansionLimits {
  readonly degree: number;
  readonly expansionPairs: number;
  readonly expansionTerms: number;
}

/** Translates between the terms of one sort and polynomials. The monomial `x y z` is the leaf `(* x (* y z))`. */
export class Ring {
  readonly one = new Monomial();
  readonly terms: Terms;
  private readonly monomials = new Map<Term, Monomial>();
  private readonly monomialTerms = new Map<Monomial, Term>();
  private readonly expansions = new Map<Term, Expansion | null>();
  private readonly pairs = new Map<Term, object>();

  constructor(
    readonly sums: Sums,
    readonly sort: Sort,
    private readonly poll: (work: number) => void,
    private readonly limits: ExpansionLimits,
  ) {
    this.terms = sums.terms;
  }

  constant(value: Rational): Polynomial {
    return single(this.one, value);
  }

  number(value: Rational): Term {
    return this.sums.number(value, this.sort);
  }

  /** The monomial that a leaf is the term of. Any other leaf is an atom. */
  monomialOf(leaf: Term): Monomial {
    return this.monomials.get(leaf) ?? this.one.of([leaf]);
  }

  /** A sum of leaves, with nothing multiplied out. */
  read({ variables, coefficients }: Weighted, constant: Rational): Polynomial {
    const polynomial = new Map(this.constant(constant));
    variables.forEach(({ term }, i) => addTerm(polynomial, this.monomialOf(term), coefficients[i]));
    return polynomial;
  }

  /** For a monomial other than 1. */
  termOf(monomial: Monomial): Term {
    let term = this.monomialTerms.get(monomial);
    if (term !== undefined) return term;
    const { terms } = this;
    const [first, ...rest] = monomial.atoms;
    term = terms.sort(first) === this.sort ? first : terms.make(Op.ToReal, first);
    if (rest.length > 0) {
      term = terms.make(Op.Mul, term, this.termOf(monomial.of(rest)));
      this.monomials.set(term, monomial);
    }
    this.monomialTerms.set(monomial, term);
    return term;
  }

  /** `(+ (* k m) ... c)`, nested to the right and with every number written, as `nl.spread` builds it. */
  write(polynomial: Polynomial): Term {
    const { terms } = this;
    let sum = this.number(polynomial.get(this.one) ?? 0);
    for (const [monomial, coefficient] of sortedTerms(polynomial).reverse()) {
      if (monomial === this.one) continue;
      sum = terms.make(Op.Add, terms.make(Op.Mul, this.number(coefficient), this.termOf(monomial)), sum);
    }
    return sum;
  }

  /** Multiplies out a product that is a leaf. Gives `null` if that would explode: then the product is an atom. */
  expand(product: Term): Expansion | null {
    const { expansions } = this;
    const partsOf = (term: Term): Term[] => this.innerProducts(term);
    bottomUp(product, expansions, partsOf, (term) => expansions.set(term, this.multiply(term)));
    return expansions.get(product)!;
  }

  /** The products among the leaves of a product's factors. */
  innerProducts(product: Term): Term[] {
    const { terms, sums } = this;
    return terms
      .args(product)
      .flatMap((factor) => sums.of(factor).variables.map((leaf) => leaf.term))
      .filter((leaf) => terms.op(leaf) === Op.Mul && terms.sort(leaf) === this.sort);
  }

  /** The same object for the same two monomials, by which a proof about their product is found again. */
  pairOf(m: Monomial, n: Monomial): object {
    const product = this.terms.make(Op.Mul, this.termOf(m), this.termOf(n));
    if (!this.pairs.has(product)) this.pairs.set(product, [m, n]);
    return this.pairs.get(product)!;
  }

  /** Whether the product is the term of its own monomial. */
  isMonomial({ term }: Expansion): boolean {
    return this.monomials.has(term);
  }

  private multiply(term: Term): Expansion | null {
    const [left, right] = this.terms.args(term).map((factor) => this.expandSum(factor));
    const { expansionPairs, expansionTerms, degree } = this.limits;
    const pairs = left.size * right.size;
    if (pairs > expansionPairs || degreeOf(left) + degreeOf(right) > degree) return null;
    this.poll(pairs);
    const polynomial = times(left, right);
    if (polynomial.size > expansionTerms) return null;
    for (const monomial of polynomial.keys()) if (monomial !== this.one) this.termOf(monomial);
    return { term, left, right, polynomial };
  }

  /** A term as a polynomial, with the products that `expand` has seen multiplied out. */
  expandSum(term: Term): Polynomial {
    const { variables, coefficients, constant } = this.sums.of(term);
    const polynomial = new Map(this.constant(constant));
    variables.forEach(({ term: leaf }, i) => {
      const part = this.expansions.get(leaf)?.polynomial ?? single(this.one.of([leaf]));
      addMultiple(polynomial, part, coefficients[i]);
    });
    return polynomial;
  }
}
