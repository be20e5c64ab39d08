// Pairs of polynomials whose product the simplex has a wrong idea of. Planes are laid on these.
import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import { addTo } from "../../multimap.js";
import { addTerm, compare, mul, type Rational } from "../rational.js";
import type { Inequality } from "./constraints.js";
import { degreeOf, directionOf, type Monomial, plus, type Polynomial } from "./polynomial.js";
import { primitive, single, times } from "./polynomial.js";
import type { Snapshot } from "./snapshot.js";

export interface Factor {
  readonly polynomial: Polynomial;
  readonly value: Rational;
  /** The polynomial is that of an asserted inequality, and this is all that is to be used of it. */
  readonly asserted?: Inequality;
}

export interface Factoring {
  readonly left: Factor;
  readonly right: Factor;
  /** Of the product, in the simplex. */
  readonly value: Rational;
  /** The product needs a monomial that the search neither holds nor can express. */
  readonly isNovel: boolean;
  /** The product as written, if it was too large to multiply out. */
  readonly opaque?: Term;
}

export class Factorings {
  private readonly wrong: readonly Monomial[];
  private cachedIndex?: Map<Monomial, Inequality[]>;

  /** Of many wrong monomials, each `round` takes others. */
  constructor(
    private readonly snapshot: Snapshot,
    round: number,
  ) {
    const { wrong } = snapshot;
    const most = heuristics.nonlinear.wrongMonomials;
    const start = wrong.length > most ? (round * most) % wrong.length : 0;
    this.wrong = [...wrong.slice(start), ...wrong.slice(0, start)].slice(0, most);
  }

  /** Each monomial as an atom times the rest, and the products that were not multiplied out. */
  plain(): Factoring[] {
    const { ring, valueOfTerm } = this.snapshot;
    const opaque = this.snapshot.opaque.map((term) => {
      const [left, right] = ring.terms.args(term).map((factor) => {
        const sum = ring.sums.of(factor);
        return { polynomial: ring.read(sum, sum.constant), value: valueOfTerm(factor) };
      });
      return { left, right, value: valueOfTerm(term), isNovel: false, opaque: term };
    });
    const splits = this.wrong.flatMap((monomial) => monomial.splits().slice(0, monomial.degree > 2 ? 3 : 1));
    return [...opaque, ...splits.flatMap(([atom, rest]) => this.pair(single(atom), single(rest)))];
  }

  /** The products of sums, as the query has them. */
  written(): Factoring[] {
    const { ring, products } = this.snapshot;
    return products.flatMap((term) => {
      const expansion = ring.expand(term);
      return expansion && !ring.isMonomial(expansion) ? this.pair(expansion.left, expansion.right) : [];
    });
  }

  /** `x * (y - z)` for monomials `x y` and `x z`, which makes products monotone. Likewise sums and squares. */
  differences(): Factoring[] {
    const { monomials, basis } = this.snapshot;
    const most = heuristics.nonlinear.partners;
    // Each atom is reduced once, since the basis may run out of work between two calls and then give another form.
    const byForm = new Map<string, Monomial[]>();
    const byAtom = new Map<Monomial, Monomial[]>();
    /** What the atom, and those that equal it, are multiplied by. */
    const cofactorsOf = (atom: Monomial): Monomial[] => {
      if (!byAtom.has(atom)) {
        const { key, constant } = directionOf(basis.reduce(single(atom)));
        const form = `${key} ${constant}`;
        if (!byForm.has(form)) byForm.set(form, []);
        byAtom.set(atom, byForm.get(form)!);
      }
      return byAtom.get(atom)!;
    };
    for (const monomial of monomials)
      for (const [atom, rest] of monomial.splits()) cofactorsOf(atom).push(rest);
    const roots = [...monomials].filter(isSquare).map((square) => square.splits()[0][0]);
    return this.wrong.flatMap((monomial) =>
      monomial.splits().flatMap(([atom, rest]) => {
        const others = cofactorsOf(atom).filter((other) => other !== rest);
        const shared = others.slice(-most).flatMap((other) => {
          const [y, z] = [rest.without(other), other.without(rest)];
          return this.besides(y, z).flatMap((sum) => this.pair(single(monomial.without(y)), sum));
        });
        const partners = monomial.degree === 2 && roots.includes(atom) ? roots.slice(-most) : [];
        return [...shared, ...partners.flatMap((root) => (root === atom ? [] : this.squares(atom, root)))];
      }),
    );
  }

  /** `x * (a + b + ...)` for each constraint that holds `x a + x b + ...`. */
  gathered(): Factoring[] {
    const { basis, inequalities, constraints } = this.snapshot;
    const asserted = constraints.inequalities.filter(({ isDerived }) => !isDerived);
    const sources = [...constraints.equations, ...basis.equations, ...asserted, ...inequalities];
    const atoms = new Set(this.wrong.flatMap((monomial) => monomial.splits().map(([atom]) => atom)));
    const nonlinear = [...new Set(sources.map(({ polynomial }) => polynomial))].filter(
      (p) => degreeOf(p) > 1,
    );
    return nonlinear.slice(0, heuristics.nonlinear.gathered).flatMap((polynomial) =>
      [...atoms].flatMap((atom) => {
        const cofactor = new Map<Monomial, Rational>();
        for (const [monomial, coefficient] of polynomial)
          if (atom.divides(monomial)) addTerm(cofactor, monomial.without(atom), coefficient);
        return cofactor.size > 1 && degreeOf(cofactor) > 0
          ? this.pair(single(atom), primitive(cofactor))
          : [];
      }),
    );
  }

  /** An inequality on one factor of a monomial, times the other factor or an inequality on that. */
  multiples(): Factoring[] {
    const { basis } = this.snapshot;
    return this.wrong.flatMap((monomial) =>
      monomial.splits().flatMap(([atom, rest]) => {
        const [x, y] = [atom, rest].map((factor) => basis.reduce(single(factor)));
        const [xs, ys] = [x, y].map((factor) => this.inequalitiesOn(factor));
        return [
          ...xs.flatMap((inequality) => this.pair(inequality, y)),
          ...(rest.degree > 1 ? ys.flatMap((inequality) => this.pair(inequality, x)) : []),
          ...xs.slice(0, 4).flatMap((first) => ys.slice(0, 4).flatMap((second) => this.pair(first, second))),
        ];
      }),
    );
  }

  /** `y - z`, and `y + z` too if that is what compares their magnitudes. */
  private besides(y: Monomial, z: Monomial): Polynomial[] {
    const [a, b] = [single(y), single(z)];
    const isOpposed = compare(mul(this.snapshot.valueOf(a), this.snapshot.valueOf(b)), 0) < 0;
    return isOpposed ? [plus(a, b, -1), plus(a, b)] : [plus(a, b, -1)];
  }

  private squares(x: Monomial, y: Monomial): Factoring[] {
    const [sum, difference] = [1, -1].map((direction) => plus(single(x), single(y), direction));
    const binomials = this.snapshot.monomials.has(x.times(y)) ? [sum, difference] : [];
    return [...this.pair(sum, difference), ...binomials.flatMap((binomial) => this.pair(binomial, binomial))];
  }

  /** Those that relate the greatest monomial of a normal form to others. The shortest come first. */
  private inequalitiesOn(factor: Polynomial): Inequality[] {
    const { inequalities, basis, ring } = this.snapshot;
    if (!this.cachedIndex) {
      this.cachedIndex = new Map();
      for (const inequality of inequalities.toSorted((a, b) => a.polynomial.size - b.polynomial.size)) {
        const monomials = [...inequality.polynomial.keys()].filter((monomial) => monomial !== ring.one);
        if (monomials.length > 1)
          for (const monomial of monomials) addTo(this.cachedIndex, monomial, inequality);
      }
    }
    const found = this.cachedIndex.get(basis.greatest(factor.keys()) ?? ring.one) ?? [];
    return found.slice(0, heuristics.nonlinear.partners);
  }

  /** The factoring, unless it is too large or its value is right. */
  private pair(first: Polynomial | Inequality, second: Polynomial | Inequality): Factoring[] {
    const { snapshot } = this;
    const [a, b] = [first, second].map((given) => ("isStrict" in given ? given.polynomial : given));
    const degrees = [degreeOf(a), degreeOf(b)];
    const { planePairs, degree } = heuristics.nonlinear;
    if (a.size * b.size > planePairs || degrees.includes(0) || degrees[0] + degrees[1] > degree) return [];
    const factor = (given: Polynomial | Inequality, polynomial: Polynomial): Factor => ({
      polynomial,
      value: snapshot.valueOf(polynomial),
      asserted: "isStrict" in given ? given : undefined,
    });
    const product = snapshot.express(times(a, b));
    const isNovel = [...product.keys()].some(snapshot.isAbsent);
    const value = snapshot.valueOf(product);
    return [{ left: factor(first, a), right: factor(second, b), value, isNovel }].filter(isWrong);
  }
}

const isWrong = ({ left, right, value }: Factoring): boolean =>
  compare(value, mul(left.value, right.value)) !== 0;

const isSquare = ({ atoms }: Monomial): boolean => atoms.length === 2 && atoms[0] === atoms[1];
