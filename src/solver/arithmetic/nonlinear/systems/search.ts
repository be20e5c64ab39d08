import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { addTo } from "../../../multimap.js";
import { Field, isRational } from "../../algebraic/field.js";
import type { Random } from "../../freedom.js";
import { abs, add, floor, isInteger, type Rational, sign, sub } from "../../rational.js";
import { addMultiple, coefficientsIn, commonFactorOf, constantOf, type Monomial } from "../polynomial.js";
import { type Polynomial, scaled, single, valueAt } from "../polynomial.js";
import { Fact, type Inferences } from "./facts.js";
import { Projection } from "./projection.js";
import { relax } from "./relaxation.js";
import { type Point, Sampler } from "./sampling.js";
import { shapeOf } from "./shape.js";
import { System } from "./system.js";

/** An absurd fact, a solution, or neither. */
export type Outcome = Fact | Point | undefined;

/** What to do with a system once nothing simple is left to do. */
export const TACTICS = ["eliminate", "bisect", "guess"] as const;
export type Tactic = (typeof TACTICS)[number];

/** Where a search stands in its tree. */
interface Branch {
  readonly depth: number;
  /** How often each atom has been bisected. */
  readonly cuts: ReadonlyMap<Term, number>;
}

/** Decides a conjunction of polynomial facts, by a tree of case splits and eliminations. It may give up. */
export class SystemSearch {
  private readonly field: Field;
  private readonly sampler: Sampler;

  constructor(
    private readonly infer: Inferences,
    private readonly tactic: Tactic,
    private readonly random: Random,
  ) {
    this.field = new Field(infer.poll);
    this.sampler = new Sampler(this.field, infer.isInteger, random);
  }

  run(facts: readonly Fact[]): Outcome {
    return this.solve(new System(this.infer).with(facts), { depth: 0, cuts: new Map() });
  }

  private solve(system: System | Fact, branch: Branch): Outcome {
    if (system instanceof Fact) return system;
    let point: Point | undefined = new Map();
    for (const component of system.components()) {
      const outcome = this.solveConnected(component, branch);
      if (outcome instanceof Fact) return outcome;
      if (!outcome) point = undefined;
      for (const [atom, value] of outcome ?? []) point?.set(atom, value);
    }
    return point;
  }

  private solveConnected(system: System, branch: Branch): Outcome {
    const { infer, tactic } = this;
    const { constraints, facts, atoms } = system;
    if (constraints.length === 0) return new Map(atoms.map((atom) => [atom, system.centre(atom)]));
    const defined = this.definedAtom(facts);
    if (defined !== undefined)
      return this.project(system, new Projection(infer, system, defined, system.about(defined)), branch);
    if (branch.depth >= heuristics.systems.depth) return undefined;
    if (atoms.length === 1) return this.solveUnivariate(system, branch);

    const isLinear = constraints.every(({ polynomial }) => shapeOf(polynomial).degree === 1);
    const relaxed = constraints.length > 1 || isLinear ? relax(infer, facts) : undefined;
    if (relaxed instanceof Fact) return relaxed;
    const valueOf = relaxed ? (atom: Term) => relaxed(infer.one.of([atom])) : system.centre;
    if (constraints.every((fact) => this.holdsAt(fact, valueOf))) {
      const fraction = atoms.find((atom) => infer.isInteger(atom) && !isInteger(valueOf(atom)));
      if (fraction === undefined) return new Map(atoms.map((atom) => [atom, valueOf(atom)]));
      if (isLinear) return this.cut(system, fraction, floor(valueOf(fraction)), branch);
    }

    const factor = tactic === "eliminate" ? this.factorToSplit(system) : undefined;
    if (factor) return this.splitOnSign(system, factor, branch);
    const isDetermined = constraints.filter((fact) => fact.isEquation).length >= atoms.length;
    const { dearProjection, cheapProjection } = heuristics.systems;
    const mayProject = tactic !== "bisect" || branch.cuts.size === 0;
    const projection =
      mayProject &&
      this.cheapestProjection(
        system,
        tactic === "eliminate" || isDetermined ? dearProjection : cheapProjection,
      );
    if (projection) return this.project(system, projection, branch);
    if (branch.cuts.size === 0) {
      const point: Point = new Map();
      if (this.sampler.extend(point, facts, isDetermined ? heuristics.systems.retries : 1)) return point;
    }
    return tactic === "guess" ? this.guess(system, branch) : this.bisect(system, branch);
  }

  /** An atom that a linear equation gives a value to, which is whole if it must be. */
  private definedAtom(facts: readonly Fact[]): Term | undefined {
    const { infer } = this;
    const equations = facts.filter(
      ({ isEquation, polynomial }) => isEquation && shapeOf(polynomial).degree === 1,
    );
    for (const { polynomial } of equations.sort((a, b) => a.polynomial.size - b.polynomial.size)) {
      const { atoms } = shapeOf(polynomial);
      const isUnit = (atom: Term): boolean => abs(polynomial.get(infer.one.of([atom]))!) === 1;
      const solvable = atoms.filter(atoms.every(infer.isInteger) ? isUnit : (atom) => !infer.isInteger(atom));
      if (solvable.length > 1) {
        const weights = nonlinearity(facts);
        solvable.sort((a, b) => (weights.get(a) ?? 0) - (weights.get(b) ?? 0));
      }
      if (solvable.length > 0) return solvable[0];
    }
    return undefined;
  }

  private cheapestProjection(system: System, limit: number): Projection | undefined {
    const users = new Map<Term, Fact[]>();
    for (const fact of system.facts)
      for (const atom of shapeOf(fact.polynomial).atoms) addTo(users, atom, fact);
    let cheapest: Projection | undefined;
    for (const [atom, facts] of users) {
      // A guess among integers would lose its way back.
      if (this.tactic !== "eliminate" && this.infer.isInteger(atom)) continue;
      const projection = new Projection(this.infer, system, atom, facts);
      const cost = projection.cost();
      if (cost < limit) [cheapest, limit] = [projection, cost];
      if (cost === 0) break;
    }
    return cheapest;
  }

  private project(system: System, projection: Projection, branch: Branch): Outcome {
    const projected = projection.run();
    if (!projected) return this.tactic === "guess" ? this.guess(system, branch) : this.bisect(system, branch);
    if ("split" in projected) return this.splitOnSign(system, projected.split, branch);
    const remains = projected.facts.some(({ polynomial }) =>
      shapeOf(polynomial).atoms.includes(projection.atom),
    );
    const outcome = this.solve(
      system.with(projected.facts, projection.atom),
      remains ? deeper(branch) : branch,
    );
    if (!(outcome instanceof Map)) return outcome;
    return this.sampler.extend(outcome, projection.facts, heuristics.systems.retries) ? outcome : undefined;
  }

  /** An atom that divides a constraint. */
  private factorToSplit(system: System): Polynomial | undefined {
    const factors = system.constraints.map(({ polynomial }) => commonFactorOf(polynomial));
    const factor = factors.find(({ degree }) => degree > 0);
    return factor && single(factor.of(factor.atoms.slice(0, 1)));
  }

  /** Exact, for a real atom. Bisection refutes what has no solution, once no root is shared or repeated. */
  private solveUnivariate(system: System, branch: Branch): Outcome {
    const { infer } = this;
    const [atom] = system.atoms;
    const point: Point = new Map();
    if (!branch.cuts.has(atom) && this.sampler.extend(point, system.facts, 0)) return point;
    const cuts = branch.cuts.get(atom) ?? 0;
    if (cuts % heuristics.systems.cutsPerGcd !== 1) return this.bisect(system, branch);
    const { polynomials } = this.field;
    const all = system.constraints.map(({ polynomial }) =>
      coefficientsIn(polynomial, atom).map((each) => constantOf(each)!),
    );
    for (const [i, p] of all.entries()) {
      for (const q of [...all.slice(0, i), polynomials.derivative(p)]) {
        const shared = polynomials.gcd(p, q);
        if (shared.length === 1 || shared.length === Math.max(p.length, q.length)) continue;
        const factor = new Map<Monomial, Rational>();
        shared.forEach((coefficient, power) =>
          addMultiple(factor, single(infer.one.power(atom, power)), coefficient as Rational),
        );
        return this.splitOnSign(system, factor, branch);
      }
    }
    return this.bisect(system, branch);
  }

  /** Halves the box, along an atom of a constraint that fails at its centre. */
  private bisect(system: System, branch: Branch): Outcome {
    const centre = new Map(system.atoms.map((atom) => [atom, system.centre(atom)]));
    const failing = system.constraints.filter((fact) => !this.holdsAt(fact, (atom) => centre.get(atom)!));
    if (failing.length === 0) return centre;
    const weights = nonlinearity(system.constraints);
    const score = (atom: Term): number => {
      const { lower, upper } = system.interval(atom);
      const width =
        lower && upper && this.infer.isInteger(atom) ? Number(sub(upper.value, lower.value)) : Infinity;
      const turn = (branch.cuts.get(atom) ?? 0) + (weights.has(atom) ? 1 / (1 + weights.get(atom)!) : 2);
      return weights.has(atom) && width <= heuristics.systems.shortRange ? -1 / width : turn;
    };
    const candidates = failing.flatMap(({ polynomial }) => shapeOf(polynomial).atoms);
    const atom = candidates.reduce((a, b) => (score(b) < score(a) ? b : a));
    const { lower, upper } = system.interval(atom);
    // An integer's least value is a case of its own.
    const isEdge = this.infer.isInteger(atom) && !lower !== !upper && abs((lower ?? upper)!.value) === 0;
    const value = isEdge ? (lower?.value ?? add(upper!.value, -1)) : centre.get(atom)!;
    return this.cut(system, atom, value, branch);
  }

  /** The two cases `atom <= value` and `atom > value`, the one that is nearer to 0 first. */
  private cut(system: System, atom: Term, value: Rational, { depth, cuts }: Branch): Outcome {
    const above = this.infer.offset(atom, value);
    const first =
      sign(value) < 0 ? this.infer.hypothesis(above, ">") : this.infer.hypothesis(scaled(above, -1), ">=");
    const branch = { depth: depth + 1, cuts: new Map(cuts).set(atom, (cuts.get(atom) ?? 0) + 1) };
    const solve = (fact: Fact): Outcome => this.solve(system.with([fact]), branch);
    return this.cases(first, solve, solve);
  }

  /** The three signs of the part of a polynomial whose sign is open. An atom that divides it goes first. */
  private splitOnSign(system: System, given: Polynomial, branch: Branch): Outcome {
    const { infer } = this;
    if (branch.depth >= heuristics.systems.depth) return undefined;
    const { rest } = system.factored(given);
    const common = commonFactorOf(rest);
    const polynomial = common.degree > 0 ? single(common.of(common.atoms.slice(0, 1))) : rest;
    const solve = (fact: Fact): Outcome => this.solve(system.with([fact]), deeper(branch));
    return this.cases(infer.hypothesis(polynomial, ">"), solve, (atMost) =>
      this.cases(infer.hypothesis(scaled(polynomial, -1), ">"), solve, (atLeast) =>
        solve(infer.antisymmetry(atLeast, atMost)),
      ),
    );
  }

  /** Tries a few values of an atom that makes the system nonlinear. It finds solutions, and seldom anything else. */
  private guess(system: System, branch: Branch): Outcome {
    const { infer, random } = this;
    const isSettled = (atom: Term): boolean =>
      system
        .about(atom)
        .some(({ isEquation, polynomial }) => isEquation && shapeOf(polynomial).atoms.length === 1);
    const scored = [...nonlinearity(system.constraints)]
      .filter(([atom]) => !isSettled(atom))
      .map(([atom, weight]) => ({ atom, score: weight * (1 + random.below(4)) }));
    const { atom } = scored.sort((a, b) => b.score - a.score)[0] ?? {};
    if (atom === undefined) return undefined;
    const own = system.about(atom).filter(({ polynomial }) => shapeOf(polynomial).atoms.length === 1);
    const values = new Set([...this.sampler.values(atom, own, new Map())].filter(isRational));
    for (const value of [...values].slice(0, heuristics.systems.guesses)) {
      const [above, below] = [1, -1].map((by) =>
        infer.hypothesis(scaled(infer.offset(atom, value), by), ">="),
      );
      const outcome = this.solve(system.with([infer.antisymmetry(above, below)]), branch);
      if (outcome instanceof Fact ? !outcome.hypotheses.includes(above) : outcome) return outcome;
      // To go on for long under an early guess is worse than to start again.
      if (!outcome) break;
    }
    return undefined;
  }

  /** Solves under a hypothesis, and then under its negation, unless the first refutation did not need it. */
  private cases(
    hypothesis: Fact,
    under: (fact: Fact) => Outcome,
    otherwise: (fact: Fact) => Outcome,
  ): Outcome {
    const { infer } = this;
    const first = under(hypothesis);
    if (first instanceof Fact)
      return first.hypotheses.includes(hypothesis) ? otherwise(infer.negation(hypothesis, first)) : first;
    if (first) return first;
    const opposite = infer.hypothesis(scaled(hypothesis.polynomial, -1), hypothesis.isStrict ? ">=" : ">");
    const second = otherwise(opposite);
    return second instanceof Fact && second.hypotheses.includes(opposite) ? undefined : second;
  }

  private holdsAt(fact: Fact, valueOf: (atom: Term) => Rational): boolean {
    this.infer.paidFor(fact.polynomial, shapeOf(fact.polynomial).degree);
    return fact.allows(sign(valueAt(fact.polynomial, valueOf)));
  }
}

const deeper = (branch: Branch): Branch => ({ ...branch, depth: branch.depth + 1 });

/** For each atom that is a factor of some product, how often it is. */
function nonlinearity(facts: readonly Fact[]): Map<Term, number> {
  const counts = new Map<Term, number>();
  for (const { polynomial } of facts) {
    for (const { atoms } of polynomial.keys())
      if (atoms.length > 1) for (const atom of atoms) counts.set(atom, (counts.get(atom) ?? 0) + 1);
  }
  return counts;
}
