import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { type Field, isRational, type Real } from "../../algebraic/field.js";
import { gapBetween, realRoots, simplestBetween } from "../../algebraic/roots.js";
import type { Univariate } from "../../algebraic/univariate.js";
import type { Random } from "../../freedom.js";
import { add, div, type Rational, sub } from "../../rational.js";
import { coefficientsIn, type Polynomial } from "../polynomial.js";
import type { Fact } from "./facts.js";
import { shapeOf } from "./shape.js";

/** Values of atoms. */
export type Point = Map<Term, Real>;

/** A fact in which all atoms but one have values. */
interface Condition {
  readonly fact: Fact;
  readonly polynomial: Univariate;
  roots?: readonly Real[];
}

export function valueIn(field: Field, polynomial: Polynomial, valueOf: (atom: Term) => Real): Real {
  let total: Real = 0;
  for (const [{ atoms }, coefficient] of polynomial)
    total = field.add(
      total,
      atoms.reduce((product: Real, atom) => field.mul(product, valueOf(atom)), coefficient),
    );
  return total;
}

const simplestEquation = (conditions: readonly Condition[]): Condition | undefined =>
  conditions
    .filter(({ fact, polynomial }) => fact.isEquation && polynomial.length > 1)
    .sort((a, b) => a.polynomial.length - b.polynomial.length)[0];

/** Gives values to one atom after another, each from the exact solutions of the facts in which it is the last. */
export class Sampler {
  /** The last rational value of each atom. */
  private readonly latest = new Map<Term, Rational>();

  /** One that `isSteady` goes back to the latest values where it can. */
  constructor(
    private readonly field: Field,
    private readonly isWhole: (atom: Term) => boolean,
    private readonly random: Random,
    private readonly isSteady: boolean,
  ) {}

  /** An atom without a value is taken for 0. */
  signAt(polynomial: Polynomial, point: ReadonlyMap<Term, Real>): number {
    return this.field.sign(valueIn(this.field, polynomial, (atom) => point.get(atom) ?? 0));
  }

  holds(fact: Fact, point: ReadonlyMap<Term, Real>): boolean {
    return fact.allows(this.signAt(fact.polynomial, point));
  }

  remember(point: Point): void {
    if (this.isSteady) for (const [atom, value] of point) if (isRational(value)) this.latest.set(atom, value);
  }

  /** The latest values, if they solve the facts. */
  recall(facts: readonly Fact[]): Point | undefined {
    const { latest } = this;
    if (!this.isSteady) return undefined;
    const atoms = facts.flatMap(({ polynomial }) => shapeOf(polynomial).atoms);
    const isSolved =
      atoms.every((atom) => latest.has(atom)) && facts.every((fact) => this.holds(fact, latest));
    return isSolved ? new Map(atoms.map((atom) => [atom, latest.get(atom)!])) : undefined;
  }

  /** Gives the atom a value at which the facts hold. Or else it returns a few simple ones that leave it none. */
  clash(point: Point, atom: Term, facts: readonly Fact[]): readonly Fact[] | undefined {
    for (const other of facts.flatMap(({ polynomial }) => shapeOf(polynomial).atoms))
      if (other !== atom && !point.has(other)) point.set(other, this.latest.get(other) ?? 0);
    const conditions = this.conditionsOn(atom, facts, point);
    for (const value of this.solutions(atom, conditions)) return void point.set(atom, value);

    const cells = [...this.candidates(conditions, false)].map((x) =>
      conditions.filter((each) => !this.allows(each, x)),
    );
    // With an equation, only its roots are tried.
    const needed = new Set(conditions);
    const equation = simplestEquation(conditions);
    const weight = ({ fact, polynomial }: Condition): number => polynomial.length ** 2 * fact.polynomial.size;
    for (const condition of conditions.toSorted((a, b) => weight(b) - weight(a))) {
      const isSpare = cells.every((failing) =>
        failing.some((other) => other !== condition && needed.has(other)),
      );
      if (isSpare && condition !== equation) needed.delete(condition);
    }
    return [...needed].map(({ fact }) => fact);
  }

  /** Extends a point to all the atoms of some facts, so that they hold. It takes back at most so many values. */
  extend(point: Point, facts: readonly Fact[], retries: number): boolean {
    const openIn = (fact: Fact): Term[] => shapeOf(fact.polynomial).atoms.filter((atom) => !point.has(atom));
    const search = (pending: readonly Fact[]): boolean => {
      if (pending.length === 0) return true;
      this.field.poll(pending.length);
      const open = new Map(pending.map((fact) => [fact, openIn(fact)]));
      const atom = this.nextAtom(open);
      const isLast = (fact: Fact): boolean => open.get(fact)!.every((other) => other === atom);
      const rest = pending.filter((fact) => !isLast(fact));
      for (const value of this.values(atom, pending.filter(isLast), point)) {
        point.set(atom, value);
        if (search(rest)) return true;
        point.delete(atom);
        if (--retries < 0) break;
      }
      return false;
    };
    return search(facts);
  }

  /** Some values of an atom at which facts hold whose other atoms have theirs. None means that there is none. */
  values(atom: Term, facts: readonly Fact[], point: Point): Iterable<Real> {
    return this.solutions(atom, this.conditionsOn(atom, facts, point));
  }

  private *solutions(atom: Term, conditions: readonly Condition[]): Generator<Real> {
    const fits = (x: Real): boolean =>
      this.field.degree(x) <= heuristics.systems.algebraicDegree &&
      conditions.every((each) => this.allows(each, x));
    const latest = this.latest.get(atom);
    if (latest !== undefined && fits(latest)) yield latest;
    for (const candidate of this.candidates(conditions, this.isWhole(atom)))
      if (fits(candidate)) yield candidate;
  }

  /** For facts about one atom: a simple number between each two of their roots, in ascending order. */
  separators(atom: Term, facts: readonly Fact[]): Rational[] {
    const roots = this.rootsOf(this.conditionsOn(atom, facts, new Map()));
    return this.gapsAround(roots).map(([low, high]) => simplestBetween(low, high));
  }

  private conditionsOn(atom: Term, facts: readonly Fact[], point: Point): Condition[] {
    const { field } = this;
    return facts.map((fact) => {
      const coefficients = coefficientsIn(fact.polynomial, atom).map((each) =>
        valueIn(field, each, (other) => point.get(other)!),
      );
      return { fact, polynomial: field.polynomials.trimmed(coefficients) };
    });
  }

  private allows({ fact, polynomial }: Condition, x: Real): boolean {
    const { field } = this;
    const { polynomials } = field;
    return fact.allows(
      isRational(x) ? polynomials.signAt(polynomial, x) : field.sign(polynomials.valueAt(polynomial, x)),
    );
  }

  /** One that an equation determines. Or else one that is hard to solve for, so that the easy ones are left to the last. */
  private nextAtom(open: ReadonlyMap<Fact, readonly Term[]>): Term {
    const scores = new Map<Term, number>();
    for (const [fact, atoms] of open) {
      if (fact.isEquation && atoms.length === 1) return atoms[0];
      for (const atom of atoms)
        scores.set(atom, (scores.get(atom) ?? this.random.below(4)) + (atoms.length === 1 ? 2 : 1));
    }
    return [...scores].reduce((a, b) => (b[1] > a[1] ? b : a), [0, -1])[0];
  }

  /** They meet every cell in which the conditions keep their signs. The rational ones come first. */
  private *candidates(conditions: readonly Condition[], isWhole: boolean): Generator<Real> {
    const { field } = this;
    const equation = simplestEquation(conditions);
    const roots = this.rootsOf(equation ? [equation] : conditions);
    if (isWhole) {
      const near = roots.flatMap((root) => [0, 1, -1].map((step) => add(field.floor(root), step)));
      return yield* this.shuffled([...new Set([0, 1, ...near])]);
    }
    const gaps = equation ? [] : this.shuffled(this.gapsAround(roots));
    for (const [low, high] of gaps) yield this.inside(low, high);
    yield* this.shuffled(roots);
    for (const [low, high] of gaps) yield this.inside(low, high, true);
  }

  /** In ascending order, and each once. */
  private rootsOf(conditions: readonly Condition[]): Real[] {
    const { field } = this;
    return conditions
      .flatMap((each) => (each.roots ??= each.polynomial.length > 1 ? realRoots(field, each.polynomial) : []))
      .sort((a, b) => field.compare(a, b))
      .filter((root, i, all) => i === 0 || field.compare(root, all[i - 1]) > 0);
  }

  private gapsAround(roots: readonly Real[]): [low?: Rational, high?: Rational][] {
    const { field } = this;
    if (roots.length === 0) return [[]];
    const between = roots.slice(1).map((root, i) => gapBetween(field, roots[i], root));
    return [[undefined, field.bounds(roots[0], 1)[0]], ...between, [field.bounds(roots.at(-1)!, 1)[1]]];
  }

  /** A simple number in an open interval. Often it is the simplest, and otherwise it may be near an end, or far out. */
  private inside(low?: Rational, high?: Rational, isUnusual = this.random.below(2) === 0): Rational {
    const { random } = this;
    const simplest = simplestBetween(low, high);
    if (!isUnusual) return simplest;
    const factor = 2 ** (1 + random.below(1 + random.below(12)));
    const [end, direction] = random.below(2) === 0 ? [low, -1] : [high, 1];
    if (end === undefined) return add(simplest, direction * (factor - 1));
    const near = add(end, div(sub(simplest, end), factor));
    return direction < 0 ? simplestBetween(end, near) : simplestBetween(near, end);
  }

  private shuffled<Item>(items: readonly Item[]): Item[] {
    const keyed = items.map((item) => [this.random.below(1 << 16), item] as const);
    return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
  }
}
