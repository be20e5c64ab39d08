import type { Term } from "../../../../checker/kernel/terms.js";
import { heuristics } from "../../../heuristics.js";
import { Field, isRational } from "../../algebraic/field.js";
import type { Random } from "../../freedom.js";
import { compare, floor, isInteger, type Rational, sign } from "../../rational.js";
import { degreeOf, type Polynomial, scaled } from "../polynomial.js";
import { atomToBisect, atomToGuess, cheapestProjection, definedAtom } from "./choices.js";
import { properFactor, sharedFactor } from "./factors.js";
import { Fact, type Inferences } from "./facts.js";
import { Projection } from "./projection.js";
import { relax } from "./relaxation.js";
import { type Point, Sampler } from "./sampling.js";
import { shapeOf } from "./shape.js";
import { System } from "./system.js";

/** An absurd fact, a solution, or neither. */
export type Outcome = Fact | Point | undefined;

/** What to do with a system once nothing simple is left to do. */
export const TACTICS = ["learn", "eliminate", "bisect", "guess"] as const;
export type Tactic = (typeof TACTICS)[number];

/** Whether it eliminates whatever it can. */
export const isExact = (tactic: Tactic): boolean => tactic === "learn" || tactic === "eliminate";

/** Where a search stands in its tree. */
interface Branch {
  readonly depth: number;
  /** How often each atom has been bisected. */
  readonly cuts: ReadonlyMap<Term, number>;
  /** Once one atom is left, and has no value: the numbers that part the roots of its constraints. */
  readonly separators?: readonly Rational[];
}

const deeper = (branch: Branch): Branch => ({ ...branch, depth: branch.depth + 1 });

/** Decides a conjunction of polynomial facts, by a tree of case splits and eliminations. It may give up. */
export class SystemSearch {
  private readonly sampler: Sampler;
  private readonly weights = new Map<Term, number>();

  constructor(
    private readonly infer: Inferences,
    private readonly tactic: Tactic,
    private readonly random: Random,
    /** Whether chance has a say in the order of elimination, on which the work depends more than on anything else. */
    private readonly isShuffled: boolean,
  ) {
    this.sampler = new Sampler(new Field(infer.poll), infer.isInteger, random, tactic === "learn");
  }

  run(facts: readonly Fact[]): Outcome {
    return this.solve(new System(this.infer).with(facts), { depth: 0, cuts: new Map() });
  }

  private solve(system: System | Fact, branch: Branch): Outcome {
    if (system instanceof Fact) return system;
    let point: Point | undefined = new Map();
    for (const component of system.components()) {
      const outcome = this.sampler.recall(component.facts) ?? this.solveConnected(component, branch);
      if (outcome instanceof Fact) return outcome;
      if (outcome) this.sampler.remember(outcome);
      else point = undefined;
      for (const [atom, value] of outcome ?? []) point?.set(atom, value);
    }
    return point;
  }

  /** The steps that all tactics share. */
  private solveConnected(system: System, branch: Branch): Outcome {
    const { infer } = this;
    const { constraints, facts, atoms } = system;
    const pointOf = (valueOf: (atom: Term) => Rational): Point =>
      new Map(atoms.map((atom) => [atom, valueOf(atom)]));
    if (constraints.length === 0) return pointOf(system.centre);
    const defined = definedAtom(infer, facts);
    if (defined !== undefined)
      return this.eliminate(system, new Projection(infer, system, defined, system.about(defined)), branch);
    if (branch.depth >= heuristics.systems.depth) return undefined;
    if (atoms.length === 1) return this.solveUnivariate(system, branch);

    const isLinear = constraints.every(({ polynomial }) => shapeOf(polynomial).degree === 1);
    const relaxed = constraints.length > 1 || isLinear ? relax(infer, facts) : undefined;
    if (relaxed instanceof Fact) return relaxed;
    const valueOf = relaxed ? (atom: Term) => relaxed(infer.one.of([atom])) : system.centre;
    const point = pointOf(valueOf);
    if (constraints.every((fact) => this.sampler.holds(fact, point))) {
      const fraction = atoms.find((atom) => infer.isInteger(atom) && !isInteger(valueOf(atom)));
      if (fraction === undefined) return point;
      if (isLinear) return this.cut(system, fraction, floor(valueOf(fraction)), branch);
    }
    return this.applyTactic(system, branch);
  }

  private applyTactic(system: System, branch: Branch): Outcome {
    const { infer, tactic } = this;
    const { dearProjection, cheapProjection, retries } = heuristics.systems;
    const { constraints, facts, atoms } = system;
    if (tactic === "bisect" && branch.cuts.size > 0) return this.bisect(system, branch);
    for (const { polynomial } of isExact(tactic) ? constraints : []) {
      const factor = properFactor(infer, polynomial);
      if (factor) return this.splitOnSign(system, factor, branch);
    }

    // What is left of an integer that is eliminated may have no whole value.
    const weightOf = (atom: Term): number =>
      isExact(tactic) || !infer.isInteger(atom) ? this.weightOf(atom) : Infinity;
    const { projection, cost } = cheapestProjection(infer, system, weightOf);
    const isDetermined = constraints.filter((fact) => fact.isEquation).length >= atoms.length;
    if (tactic === "learn" && cost > 0 && !projection!.substitutes)
      return this.learn(system, projection!.atom, branch);
    if (cost < (isExact(tactic) || isDetermined ? dearProjection : cheapProjection))
      return this.eliminate(system, projection!, branch);
    const point: Point = new Map();
    if (branch.cuts.size === 0 && this.sampler.extend(point, facts, isDetermined ? retries : 1)) return point;
    return this.narrow(system, branch);
  }

  private weightOf(atom: Term): number {
    if (this.isShuffled && !this.weights.has(atom)) this.weights.set(atom, 2 ** (this.random.below(7) - 3));
    return this.weights.get(atom) ?? 1;
  }

  /** Solves for the other atoms, in a system that says just when there is a value for this one. */
  private eliminate(system: System, projection: Projection, branch: Branch): Outcome {
    const { atom, facts } = projection;
    const projected = projection.run();
    if ("split" in projected) return this.splitOnSign(system, projected.split, branch);
    if (!projected.isEquivalent) return this.narrow(system, branch);
    const remains = projected.facts.some(({ polynomial }) => shapeOf(polynomial).atoms.includes(atom));
    const outcome = this.solve(system.with(projected.facts, atom), remains ? deeper(branch) : branch);
    if (!(outcome instanceof Map)) return outcome;
    return this.sampler.extend(outcome, facts, heuristics.systems.retries) ? outcome : undefined;
  }

  /**
   * Solves for the other atoms first. Where that leaves this one no value, it is eliminated from just the facts that clash
   * there, which rules the point out. This is the plan of Jovanović and de Moura, "Solving Non-linear Arithmetic".
   */
  private learn(given: System | Fact, atom: Term, branch: Branch): Outcome {
    const { infer, sampler } = this;
    for (let system = given; ;) {
      if (system instanceof Fact) return system;
      const point = this.solve(system.with([], atom), branch);
      if (!(point instanceof Map)) return point;
      const facts = system.about(atom);
      const clash = sampler.clash(point, atom, facts);
      if (!clash) return point;
      const projected = new Projection(infer, system, atom, clash).run();
      if ("split" in projected) {
        const goOn = (next: System | Fact): Outcome => this.learn(next, atom, deeper(branch));
        return this.splitOnSign(system, projected.split, branch, { point, goOn });
      }
      const lessons = projected.facts.filter(
        (fact) => !shapeOf(fact.polynomial).atoms.includes(atom) && !sampler.holds(fact, point),
      );
      if (lessons.length > 0) system = system.with(lessons);
      else if (projected.isEquivalent && !infer.isInteger(atom) && clash.some((fact) => fact.isEquation))
        return this.eliminate(system, new Projection(infer, system, atom, facts), deeper(branch));
      else return this.bisect(system, branch);
    }
  }

  /** Exact. What has no solution is refuted from the few facts that clash, by cuts between their roots. */
  private solveUnivariate(system: System, branch: Branch): Outcome {
    const { infer, sampler } = this;
    if (branch.separators) return this.refuteUnivariate(system, branch);
    const [atom] = system.atoms;
    const point: Point = new Map();
    const clash = sampler.clash(point, atom, system.facts);
    if (!clash) return point;
    const { lower, upper } = system.interval(atom);
    const core = new System(infer).with([...clash, ...[lower, upper].flatMap((end) => end?.fact ?? [])]);
    const outcome = this.solve(core, { ...branch, separators: sampler.separators(atom, clash) });
    return outcome instanceof Fact ? outcome : undefined;
  }

  /** Bisection alone would never get past a root that is shared or repeated. */
  private refuteUnivariate(system: System, branch: Branch): Outcome {
    const { infer } = this;
    const [atom] = system.atoms;
    const { lower, upper } = system.interval(atom);
    const inside = branch.separators!.filter(
      (value) => (!lower || compare(value, lower.value) > 0) && (!upper || compare(value, upper.value) < 0),
    );
    if (inside.length > 0) return this.cut(system, atom, inside[inside.length >> 1], branch);
    const all = system.constraints.map(({ polynomial }) => polynomial);
    for (const [i, p] of all.entries()) {
      let factor = properFactor(infer, p);
      for (const q of all.slice(0, i)) {
        const shared = factor ?? sharedFactor(infer, p, q);
        if (shared && degreeOf(shared) < Math.max(degreeOf(p), degreeOf(q))) factor = shared;
      }
      if (factor) return this.splitOnSign(system, factor, branch);
    }
    return this.bisect(system, branch);
  }

  private narrow(system: System, branch: Branch): Outcome {
    return this.tactic === "guess" ? this.guess(system, branch) : this.bisect(system, branch);
  }

  /** Halves the box, along an atom of a constraint that fails at its centre. */
  private bisect(system: System, branch: Branch): Outcome {
    const centre = new Map(system.atoms.map((atom) => [atom, system.centre(atom)]));
    const failing = system.constraints.filter((fact) => !this.sampler.holds(fact, centre));
    if (failing.length === 0) return centre;
    const atom = atomToBisect(this.infer, system, failing, branch.cuts);
    const { lower, upper } = system.interval(atom);
    // Where an integer only has a sign, 0 is a case of its own.
    const isSigned = this.infer.isInteger(atom) && !(lower && upper) && (lower ?? upper)?.value === 0;
    return this.cut(system, atom, isSigned ? (lower ? 0 : -1) : centre.get(atom)!, branch);
  }

  /** The two cases `atom <= value` and `atom > value`, the one that is nearer to 0 first. */
  private cut(system: System, atom: Term, value: Rational, outer: Branch): Outcome {
    const { infer } = this;
    const { depth, cuts } = outer;
    if (depth >= heuristics.systems.depth) return undefined;
    const above = infer.offset(atom, value);
    const first = sign(value) < 0 ? infer.hypothesis(above, ">") : infer.hypothesis(scaled(above, -1), ">=");
    const branch = { ...deeper(outer), cuts: new Map(cuts).set(atom, (cuts.get(atom) ?? 0) + 1) };
    const solve = (fact: Fact): Outcome => this.solve(system.with([fact]), branch);
    return this.cases(first, solve, solve);
  }

  /**
   * The three signs of a polynomial, or first of a factor whose sign is open. With a `guide`, the sign at its point goes
   * first, and it says how to go on where the polynomial is not 0.
   */
  private splitOnSign(
    system: System,
    given: Polynomial,
    branch: Branch,
    guide?: { point: Point; goOn: (system: System | Fact) => Outcome },
  ): Outcome {
    const { infer } = this;
    if (branch.depth >= heuristics.systems.depth) return undefined;
    const { rest } = system.factored(given);
    let polynomial = degreeOf(rest) > 0 ? rest : given;
    for (let factor; (factor = properFactor(infer, polynomial)) && !system.signOf(factor)?.fact.isStrict;)
      polynomial = factor;
    if (guide && this.sampler.signAt(polynomial, guide.point) < 0) polynomial = scaled(polynomial, -1);
    const solve = (fact: Fact): Outcome => {
      const next = system.withSign(fact);
      return guide && !fact.isEquation ? guide.goOn(next) : this.solve(next, deeper(branch));
    };
    return this.cases(infer.hypothesis(polynomial, ">"), solve, (atMost) =>
      this.cases(infer.hypothesis(scaled(polynomial, -1), ">"), solve, (atLeast) =>
        solve(infer.antisymmetry(atLeast, atMost)),
      ),
    );
  }

  /** Tries a few values of an atom that makes the system nonlinear. It finds solutions, and seldom anything else. */
  private guess(system: System, branch: Branch): Outcome {
    const { infer } = this;
    const atom = atomToGuess(system, this.random);
    if (atom === undefined) return undefined;
    const own = system.about(atom).filter(({ polynomial }) => shapeOf(polynomial).atoms.length === 1);
    const values = new Set([...this.sampler.values(atom, own, new Map())].filter(isRational));
    for (const value of [...values].slice(0, heuristics.systems.guesses)) {
      const [above, below] = [1, -1].map((by) =>
        infer.hypothesis(scaled(infer.offset(atom, value), by), ">="),
      );
      const outcome = this.solve(system.with([infer.antisymmetry(above, below)]), branch);
      // To go on for long under an early guess is worse than to start again.
      if (!(outcome instanceof Fact && outcome.hypotheses.includes(above))) return outcome;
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
    if (first instanceof Fact && first.hypotheses.includes(hypothesis))
      return otherwise(infer.negation(hypothesis, first));
    if (first) return first;
    const opposite = infer.hypothesis(scaled(hypothesis.polynomial, -1), hypothesis.isStrict ? ">=" : ">");
    const second = otherwise(opposite);
    return second instanceof Fact && second.hypotheses.includes(opposite) ? undefined : second;
  }
}
