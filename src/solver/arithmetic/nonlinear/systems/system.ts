import type { Term } from "../../../../checker/kernel/terms.js";
import { simplestBetween } from "../../algebraic/roots.js";
import {
  abs,
  add,
  compare,
  content,
  div,
  floor,
  isInteger,
  mul,
  neg,
  type Rational,
  sign,
  sub,
} from "../../rational.js";
import {
  constantOf,
  degreeOf,
  exactQuotient,
  type Polynomial,
  scaled,
  single,
  valueAt,
} from "../polynomial.js";
import { Bernstein, type End, type Interval } from "./bernstein.js";
import { Fact, type Inferences } from "./facts.js";
import { mayDivide, shapeOf } from "./shape.js";
import { addTo } from "../../../multimap.js";

/** What is known of the polynomials that share a direction. The ends of an `equation` are its halves. */
interface Range extends Interval {
  readonly atoms: readonly Term[];
  /** The direction is one atom. */
  readonly isBound: boolean;
  readonly equation?: Fact;
  /** Positive or zero, and primitive. They are cancelled from any multiple. */
  readonly divisors: readonly Fact[];
}

/** The `fact` is about `sign` times a polynomial. It is an equation if the polynomial is 0, and the sign is then 1. */
export interface Signed {
  readonly sign: number;
  readonly fact: Fact;
}

const factsIn = ({ lower, upper, equation }: Range): Fact[] =>
  equation ? [equation] : [lower, upper].flatMap((end) => end?.fact ?? []);

/**
 * A conjunction of facts. The bounds on atoms make a box, and the other facts are *constraints*. No constraint is decided
 * by the box, and none has a factor whose sign is known. A system does not change once it is made.
 */
export class System {
  private readonly bernstein: Bernstein;
  /** By the key of a direction. */
  private readonly ranges = new Map<string, Range>();
  private readonly bounds = new Map<Term, Range>();

  constructor(
    private readonly infer: Inferences,
    ranges: Iterable<readonly [string, Range]> = [],
    /** The cases that it is under. They are divisors even where the box has made them idle as constraints. */
    private readonly signs: readonly Fact[] = [],
  ) {
    for (const [key, range] of ranges) this.store(key, range);
    infer.poll(1 + (this.ranges.size >> 2));
    this.bernstein = new Bernstein(infer, this.interval);
  }

  readonly interval = (atom: Term): Interval => this.bounds.get(atom) ?? {};

  get facts(): Fact[] {
    return [...this.ranges.values()].flatMap(factsIn);
  }

  get constraints(): Fact[] {
    return [...this.ranges.values()].filter((range) => !range.isBound).flatMap(factsIn);
  }

  get atoms(): Term[] {
    return [...new Set([...this.ranges.values()].flatMap((range) => range.atoms))];
  }

  about(atom: Term): Fact[] {
    return [...this.ranges.values()].filter((range) => range.atoms.includes(atom)).flatMap(factsIn);
  }

  /** The system with more facts, and without those about an `eliminated` atom. Or else an absurd fact. */
  with(facts: readonly Fact[], eliminated?: Term): System | Fact {
    const kept = [...this.ranges].filter(
      ([, { atoms }]) => eliminated === undefined || !atoms.includes(eliminated),
    );
    const system = new System(this.infer, kept, this.signs);
    return system.absorb(facts) ?? system;
  }

  /** The same, for one case of a split on a sign. */
  withSign(given: Fact): System | Fact {
    const fact = this.infer.primitive(given);
    const isMultiple = (other: Fact): boolean =>
      mayDivide(shapeOf(fact.polynomial), shapeOf(other.polynomial));
    const kept = [...this.ranges].filter(([, range]) => !factsIn(range).some(isMultiple));
    const multiples = [...this.ranges.values()].map(factsIn).filter((facts) => facts.some(isMultiple));
    const system = new System(this.infer, kept, fact.isEquation ? this.signs : [...this.signs, fact]);
    return system.absorb([fact, ...multiples.flat()]) ?? system;
  }

  /** Parts that share no atom, the smallest first. The atoms that no constraint mentions make one part. */
  components(): System[] {
    const leaders = new Map<Term, Term>();
    const leaderOf = (atom: Term): Term => {
      for (let next; (next = leaders.get(atom)) !== undefined && next !== atom;) atom = next;
      return atom;
    };
    for (const { atoms, isBound } of this.ranges.values()) {
      const leader = leaderOf(atoms[0]);
      if (!isBound) for (const atom of atoms) leaders.set(leaderOf(atom), leader).set(atom, leader);
    }
    const parts = new Map<Term, [string, Range][]>();
    for (const entry of this.ranges) {
      const [first] = entry[1].atoms;
      const leader = leaders.has(first) ? leaderOf(first) : 0;
      addTo(parts, leader, entry);
    }
    if (parts.size === 1) return [this];
    return [...parts.values()]
      .sort((a, b) => a.length - b.length)
      .map((part) => new System(this.infer, part, this.signs));
  }

  /** A simple number well inside the atom's bounds. */
  readonly centre = (atom: Term): Rational => {
    const [low, high] = [this.interval(atom).lower?.value, this.interval(atom).upper?.value];
    if (low === undefined || high === undefined) {
      const beyond = (end?: Rational): Rational | undefined => (end && sign(end) > 0 ? mul(end, 2) : end);
      return high === undefined ? simplestBetween(beyond(low)) : neg(simplestBetween(beyond(neg(high))));
    }
    if (this.infer.isInteger(atom) || compare(low, high) === 0)
      return this.infer.isInteger(atom) ? floor(div(add(low, high), 2)) : low;
    const quarter = div(sub(high, low), 4);
    return simplestBetween(add(low, quarter), sub(high, quarter));
  };

  /** The best that is known of the sign of a polynomial, without a case split. */
  signOf(polynomial: Polynomial): Signed | undefined {
    const { infer } = this;
    const { positives, rest } = this.factored(polynomial);
    const found = this.signOfFactor(rest);
    return found && { sign: found.sign, fact: positives.reduce((a, b) => infer.product(a, b), found.fact) };
  }

  /** The polynomial as a product of those that are known to be positive, and a primitive rest. */
  factored(polynomial: Polynomial): { positives: Fact[]; rest: Polynomial } {
    const size = content(polynomial.values()) || 1;
    const positives = size === 1 ? [] : [this.infer.constant(size)];
    let rest = scaled(polynomial, div(1, size));
    for (let found; (found = this.divide(rest, ">")); rest = found.quotient) positives.push(found.divisor);
    return { positives, rest };
  }

  private signOfFactor(polynomial: Polynomial): Signed | undefined {
    const { infer } = this;
    const value = constantOf(polynomial);
    if (value !== undefined) return { sign: sign(value) || 1, fact: infer.constant(abs(value)) };
    const zero = this.divide(polynomial, "=");
    if (zero) return { sign: 1, fact: infer.multiple(zero.divisor, zero.quotient) };
    const stated = this.statedSign(polynomial);
    if (stated && stated.fact.relation !== ">=") return stated;
    const direction = this.signAtCentre(polynomial);
    const found = direction === 0 ? undefined : this.bernstein.positivity(scaled(polynomial, direction));
    return found && (found.isStrict || !stated) ? { sign: direction, fact: found.derive() } : stated;
  }

  /** What the range of its own direction says. */
  private statedSign(
    polynomial: Polynomial,
    range = this.ranges.get(shapeOf(polynomial).key),
  ): Signed | undefined {
    const { infer } = this;
    const { scale, constant } = shapeOf(polynomial);
    const root = neg(div(constant, scale));
    if (range?.equation && compare(range.lower!.value, root) === 0)
      return {
        sign: 1,
        fact: infer.scaled(range.equation, div(scale, shapeOf(range.equation.polynomial).scale)),
      };
    for (const [end, side] of [
      [range?.lower, 1],
      [range?.upper, -1],
    ] as const) {
      if (!end || compare(end.value, root) === -side) continue;
      const distance = infer.scaled(end.fact, abs(div(scale, shapeOf(end.fact.polynomial).scale)));
      const gap = abs(mul(sub(end.value, root), scale));
      return {
        sign: side * sign(scale),
        fact: gap === 0 ? distance : infer.sum([1, distance], [1, infer.constant(gap)]),
      };
    }
    return undefined;
  }

  private signAtCentre(polynomial: Polynomial): number {
    const { atoms, degree } = shapeOf(polynomial);
    const centre = new Map(atoms.map((atom) => [atom, this.centre(atom)]));
    this.infer.paidFor(polynomial, 1 + degree);
    return sign(valueAt(polynomial, (atom) => centre.get(atom)!));
  }

  /** Finds a proper factor of a primitive polynomial that is known to be positive, or to be 0. */
  private divide(
    polynomial: Polynomial,
    relation: ">" | "=",
  ): { divisor: Fact; quotient: Polynomial } | undefined {
    const shape = shapeOf(polynomial);
    if (shape.degree < 2) return undefined;
    this.infer.poll(this.ranges.size >> 2);
    for (const { divisors } of [...this.ranges.values(), { divisors: this.signs }]) {
      for (const divisor of divisors) {
        if (divisor.relation !== relation || !mayDivide(shapeOf(divisor.polynomial), shape)) continue;
        this.infer.paidFor(polynomial, divisor.polynomial.size + (polynomial.size >> 3));
        const quotient = exactQuotient(polynomial, divisor.polynomial);
        if (quotient) return { divisor, quotient };
      }
    }
    return undefined;
  }

  /** Takes in facts, and looks again at the constraints that they bear on. Returns an absurd fact, if it finds one. */
  private absorb(given: readonly Fact[]): Fact | undefined {
    const queue = given.toSorted(bySimplicity);
    const revisited = new Set<Fact>();
    const stale = new Set<string>();
    while (queue.length > 0) {
      for (const fact of queue.splice(0)) {
        const simple = this.simplified(fact);
        if (!simple) continue;
        const inserted = constantOf(simple.polynomial) === undefined ? this.insert(simple) : simple;
        if (inserted instanceof Fact) return inserted;
        if (!inserted) continue;
        queue.push(...this.impliedBounds(simple));
        if (!revisited.has(simple)) for (const key of this.affectedBy(inserted)) stale.add(key);
      }
      for (const key of stale) {
        for (const fact of factsIn(this.ranges.get(key)!)) {
          queue.push(fact);
          revisited.add(fact);
        }
        this.ranges.delete(key);
      }
      stale.clear();
    }
    return undefined;
  }

  /** The keys of the constraints that a new bound may decide, or that a new divisor may divide. */
  private affectedBy(news: Range): string[] {
    this.infer.poll(this.ranges.size >> 3);
    const isMultiple = (fact: Fact): boolean =>
      news.divisors.some(({ polynomial }) => mayDivide(shapeOf(polynomial), shapeOf(fact.polynomial)));
    const keys: string[] = [];
    for (const [key, range] of this.ranges) {
      if (range.isBound || !range.atoms.includes(news.atoms[0])) continue;
      // An atom that has its value is about to be eliminated.
      if (news.isBound ? !news.equation : factsIn(range).some(isMultiple)) keys.push(key);
    }
    return keys;
  }

  /** An equivalent fact. It is constant only if it is absurd, and there is none if the system implies it. */
  private simplified(given: Fact): Fact | undefined {
    const { infer } = this;
    if (constantOf(given.polynomial) !== undefined) return infer.absurdity(given);
    let fact = infer.primitive(given);
    infer.paidFor(fact.polynomial, 8);
    for (let found; (found = this.divide(fact.polynomial, ">"));)
      fact = infer.cancel(fact, found.divisor, found.quotient);
    const zero = this.divide(fact.polynomial, "=");
    if (zero) return infer.absurdity(infer.sum([1, fact], [-1, infer.multiple(zero.divisor, zero.quotient)]));

    const { atoms, degree, scale, constant } = shapeOf(fact.polynomial);
    if (atoms.every(infer.isInteger)) {
      if (!fact.isEquation) fact = infer.rounded(fact);
      else if (!isInteger(div(constant, scale)))
        return infer.sum(...[1, -1].map((by) => [1, infer.rounded(infer.half(fact, by))] as const));
    }
    return atoms.length === 1 && degree === 1 ? fact : this.inBox(fact);
  }

  private inBox(fact: Fact): Fact | undefined {
    const { infer } = this;
    const direction = this.signAtCentre(fact.polynomial);
    const found = direction === 0 ? undefined : this.bernstein.positivity(scaled(fact.polynomial, direction));
    if (!found) return fact;
    if (fact.allows(direction)) return found.isStrict || !fact.isStrict ? undefined : fact;
    return found.isStrict || fact.isStrict ? infer.sum([-direction, fact], [1, found.derive()]) : fact;
  }

  /** Returns the range that it has narrowed, or an absurd fact if that is empty. */
  private insert(fact: Fact): Range | Fact | undefined {
    const { infer } = this;
    const { key, scale, constant, atoms, degree } = shapeOf(fact.polynomial);
    const old = this.ranges.get(key);
    const value = neg(div(constant, scale));
    const narrowed = (end: End | undefined, side: number): End | undefined => {
      if (!fact.isEquation && sign(scale) !== side) return end;
      const gain = end ? side * compare(value, end.value) || Number(fact.isStrict && !end.fact.isStrict) : 1;
      return gain > 0 ? { value, fact: fact.isEquation ? infer.half(fact, side * sign(scale)) : fact } : end;
    };
    const [lower, upper] = [narrowed(old?.lower, 1), narrowed(old?.upper, -1)];
    if (lower === old?.lower && upper === old?.upper) return undefined;
    let equation = fact.isEquation ? fact : undefined;
    if (lower && upper && compare(lower.value, upper.value) >= 0) {
      const monomial = [...fact.polynomial.keys()].find((each) => each !== infer.one)!;
      const absurd = infer.absurdity(infer.resolve(lower.fact, upper.fact, monomial));
      if (absurd) return absurd;
      equation ??= infer.antisymmetry(lower.fact, upper.fact);
    }
    const range: Range = {
      atoms,
      isBound: atoms.length === 1 && degree === 1,
      lower,
      upper,
      equation,
      divisors: [],
    };
    const divisors = factsIn(range).filter(({ relation }) => relation !== ">=");
    // A bound away from 0 also gives the sign of the atom itself.
    const direction = range.isBound ? this.statedSign(single(infer.one.of(atoms)), range) : undefined;
    if (direction?.fact.isStrict) divisors.push(direction.fact);
    return this.store(key, { ...range, divisors });
  }

  private store(key: string, range: Range): Range {
    this.ranges.set(key, range);
    if (range.isBound) this.bounds.set(range.atoms[0], range);
    return range;
  }

  /** From a linear constraint, bounds on the sides where its atoms have none. */
  private impliedBounds(fact: Fact): Fact[] {
    const { infer } = this;
    const { atoms, degree } = shapeOf(fact.polynomial);
    if (degree > 1 || atoms.length === 1) return [];
    return (fact.isEquation ? [infer.half(fact, 1), infer.half(fact, -1)] : [fact]).flatMap((inequality) => {
      const summands = atoms.map((atom) => {
        const monomial = infer.one.of([atom]);
        const weight = inequality.polynomial.get(monomial)!;
        const { lower, upper } = this.interval(atom);
        const [implied, needed] = sign(weight) > 0 ? [lower, upper] : [upper, lower];
        const cancelling =
          needed && ([abs(div(weight, needed.fact.polynomial.get(monomial)!)), needed.fact] as const);
        return { isWanted: !implied, cancelling };
      });
      const unbounded = summands.filter(({ cancelling }) => !cancelling);
      const targets = unbounded.length === 0 ? summands : unbounded.length === 1 ? unbounded : [];
      return targets
        .filter(({ isWanted }) => isWanted)
        .map((target) =>
          infer.sum(
            [1, inequality],
            ...summands.flatMap((other) => (other === target ? [] : [other.cancelling!])),
          ),
        );
    });
  }
}

const bySimplicity = ({ polynomial: a }: Fact, { polynomial: b }: Fact): number =>
  degreeOf(a) - degreeOf(b) || a.size - b.size;
