import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "../../proof/builder.js";
import type { LinearProver } from "../prover.js";
import { content, denominator, mul, type Rational } from "../rational.js";
import { ancestry, type Equation } from "./groebner.js";
import { constantOf, type Monomial, type Polynomial, single, sortedTerms, times } from "./polynomial.js";
import type { Expansion, Ring } from "./ring.js";

/** Proves equations between polynomials, with the rules of nonlinear.rw. `P` below is the term `ring.write(P)`. */
export class Identities {
  constructor(
    private readonly ring: Ring,
    private readonly p: ProofBuilder,
  ) {}

  /** `(= PRODUCT POLYNOMIAL)`. */
  expansion(root: Expansion): Proof {
    const { ring, p } = this;
    const unproved = new Set([root]);
    for (const expansion of unproved) {
      if (p.recall(expansion) !== undefined) unproved.delete(expansion);
      else
        for (const inner of ring.innerProducts(expansion.term)) unproved.add(ring.expand(inner) ?? expansion);
    }
    for (const expansion of [...unproved].sort((a, b) => a.term - b.term)) {
      const { term, left, right } = expansion;
      const [x, y] = ring.terms.args(term);
      p.remember(expansion, () =>
        p.rule(
          "eq_trans",
          p.rule("nl.times", this.expandedSum(x, left), this.expandedSum(y, right)),
          this.product(left, right),
        ),
      );
    }
    return p.recall(root)!;
  }

  /** `(= (* A B) AB)`. */
  product(a: Polynomial, b: Polynomial): Proof {
    const { ring } = this;
    const product = ring.terms.make(Op.Mul, ring.write(a), ring.write(b));
    return this.restate(1, product, times(a, b), this.distribute(a, b));
  }

  /** `(= POLYNOMIAL 0)`, from the bounds that the equation rests on. */
  equation(root: Equation, prover: LinearProver): Proof {
    const { ring, p } = this;
    const zero = ring.number(0);
    const proofs = new Map<Equation, Proof>();
    for (const equation of ancestry(root)) {
      const { polynomial, parts, bounds } = equation;
      if (bounds) {
        proofs.set(equation, p.keep(prover.equation(p, ring.write(polynomial), zero, ...bounds)));
        continue;
      }
      // Over the integers the weights must be whole.
      const scale = denominator(content(parts.map((part) => part.coefficient)));
      let sum = this.same(zero);
      for (const part of parts) {
        const multiple = this.multiple(
          part.equation.polynomial,
          single(part.multiplier),
          proofs.get(part.equation)!,
        );
        sum = p.rule("nl.plus", this.number(mul(part.coefficient, scale)), multiple, sum);
      }
      proofs.set(equation, p.keep(this.restate(scale, ring.write(polynomial), ring.constant(0), sum)));
    }
    return proofs.get(root)!;
  }

  /** For a real monomial of integer atoms: `(= MONOMIAL (to_real INTEGER_MONOMIAL))`. */
  conversion({ atoms }: Monomial, integers: Ring): Proof {
    const { ring, p } = this;
    const [first, ...rest] = atoms;
    const last = p.rule("nl.real", p.term(first), p.term(integers.termOf(integers.one.of(rest))));
    if (rest.length === 1) return last;
    const head = this.same(ring.termOf(ring.one.of([first])));
    return p.rule("eq_trans", p.rule("nl.times", head, this.conversion(ring.one.of(rest), integers)), last);
  }

  /** From `(= P 0)`: an equation whose sides differ by the polynomial `factor * P`. */
  multiple(polynomial: Polynomial, factor: Polynomial, isZero: Proof): Proof {
    const { ring, p } = this;
    if (constantOf(factor) === 1) return isZero;
    const vanishes = p.rule("nl.times", isZero, this.same(ring.write(factor)));
    return p.rule("eq_trans", p.rule("eq_symm", this.distribute(polynomial, factor)), vanishes);
  }

  /** `(= TERM POLYNOMIAL)`, where the polynomial is `ring.expandSum(term)`. */
  expandedSum(term: Term, polynomial: Polynomial): Proof {
    const { ring, p } = this;
    const { variables, coefficients } = ring.sums.of(term);
    let sum = this.same(ring.number(0));
    variables.forEach(({ term: leaf }, i) => {
      const inner =
        ring.terms.op(leaf) === Op.Mul && ring.terms.sort(leaf) === ring.sort && ring.expand(leaf);
      if (inner) sum = p.rule("nl.plus", this.number(coefficients[i]), this.expansion(inner), sum);
    });
    return this.restate(1, term, polynomial, sum);
  }

  /** `(= (* A B) SUM)`, for some linear sum of the monomials of the product. */
  private distribute(a: Polynomial, b: Polynomial): Proof {
    const { ring, p } = this;
    const right = ring.write(b);
    return this.spread(a, right, (m) => {
      const turned = this.spread(b, ring.termOf(m), (n) => this.merge(n, m));
      return p.rule("eq_trans", p.rule("mul_comm", p.term(ring.termOf(m)), p.term(right)), turned);
    });
  }

  /** `(= (* P y) SUM)`, where `each` proves `(= (* m y) SUM)` for a monomial. */
  private spread(polynomial: Polynomial, y: Term, each: (monomial: Monomial) => Proof): Proof {
    const { ring, p } = this;
    let proof = this.same(ring.terms.make(Op.Mul, ring.number(polynomial.get(ring.one) ?? 0), y));
    for (const [monomial, coefficient] of sortedTerms(polynomial).reverse()) {
      if (monomial !== ring.one) proof = p.rule("nl.spread", this.number(coefficient), each(monomial), proof);
    }
    return proof;
  }

  /** `(= (* M N) MN)`. A long proof of that is written once. */
  private merge(m: Monomial, n: Monomial): Proof {
    const { ring, p } = this;
    if (m.degree + n.degree <= 3) return this.sortAtoms(m, n);
    const pair = ring.pairOf(m, n);
    return p.recall(pair) ?? p.remember(pair, () => this.sortAtoms(m, n));
  }

  /** The degree bounds the recursion. */
  private sortAtoms(m: Monomial, n: Monomial): Proof {
    const { ring, p } = this;
    const text = (monomial: Monomial): Proof => p.term(ring.termOf(monomial));
    const [a, as] = [m.of(m.atoms.slice(0, 1)), m.of(m.atoms.slice(1))];
    const [b, bs] = [n.of(n.atoms.slice(0, 1)), n.of(n.atoms.slice(1))];
    const under = (head: Monomial, proof: Proof): Proof =>
      p.rule("nl.times", this.same(ring.termOf(head)), proof);
    if (m.degree > 1) {
      const nested = p.rule("mul_assoc", text(a), text(as), text(n));
      return p.rule("eq_trans", nested, under(a, this.merge(as, n)), this.merge(a, as.times(n)));
    }
    if (m.atoms[0] <= n.atoms[0]) return this.same(ring.termOf(m.times(n)));
    if (n.degree === 1) return p.rule("mul_comm", text(m), text(n));
    return p.rule("eq_trans", p.rule("mul_rotate", text(m), text(b), text(bs)), under(b, this.merge(m, bs)));
  }

  /** `(= LEFT RIGHT)`, from an equation whose sides differ by `scale` times as much. */
  restate(scale: Rational, left: Term, right: Polynomial, proof: Proof): Proof {
    const { p } = this;
    return p.rule("nl.restate", this.number(scale), p.term(left), p.term(this.ring.write(right)), proof);
  }

  same(term: Term): Proof {
    return this.p.rule("eq_refl", this.p.term(term));
  }

  number(value: Rational): Proof {
    return this.p.term(this.ring.number(value));
  }
}
