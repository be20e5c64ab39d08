import { INT } from "../../../../checker/kernel/sorts.js";
import { Op } from "../../../../checker/kernel/symbols.js";
import type { Term } from "../../../../checker/kernel/terms.js";
import { SPENT } from "../../../deadline.js";
import { heuristics } from "../../../heuristics.js";
import { addTo } from "../../../multimap.js";
import type { Core } from "../../../theory.js";
import { Field, type Real } from "../../algebraic/field.js";
import type { Comparison } from "../../bound.js";
import type { Disequalities } from "../../disequalities.js";
import { Random } from "../../freedom.js";
import { isInteger, type Rational } from "../../rational.js";
import type { Sums } from "../../sums.js";
import { atomsOf, type Polynomial } from "../polynomial.js";
import { Certificate } from "./certificate.js";
import { ancestry, Fact, Inferences } from "./facts.js";
import { Reader } from "./reader.js";
import { type Point, valueIn } from "./sampling.js";
import { type Outcome, SystemSearch, TACTICS } from "./search.js";
import { shapeOf } from "./shape.js";

/** Values of terms at which all products are right. */
export type Solution = (term: Term) => Real;

/** What a decider needs of the rest of arithmetic. */
export interface Surroundings {
  readonly sums: Sums;
  readonly disequalities: Disequalities;
  /** Those that the search has met, but for the atoms of lemmas about products. */
  comparisons(): readonly Comparison[];
  currentValues(): (term: Term) => Rational;
  /** Whether the query holds in the model that has these values. */
  isModel(solution: Solution): boolean;
}

/** "progress" is a conflict or a case split. After "hopeless", more work on this assignment would be of no use. */
export type Attempt = "model" | "progress" | "spent" | "hopeless" | "needless";

/** Puts the comparisons of a full assignment to `SystemSearch`, and hands its outcome to the search. */
export class Decider {
  private readonly reader: Reader;
  private readonly infer: Inferences;
  private readonly field: Field;
  private readonly random = new Random();
  /** The one that last succeeded is first. */
  private tactics = [...TACTICS];

  constructor(
    private readonly core: Core,
    private readonly around: Surroundings,
  ) {
    const poll = (work: number): void => core.poll(work);
    this.reader = new Reader(around.sums, poll);
    this.infer = new Inferences(this.reader.reals.one, (atom) => core.terms.sort(atom) === INT, poll);
    this.field = new Field(poll);
  }

  /** Gives each tactic so much work on the comparisons around some wrong products. */
  attempt(products: readonly Term[], work: number): Attempt {
    const { core, reader } = this;
    const { facts, atoms } = this.factsAround(products);
    if (facts.length > heuristics.systems.facts) return "hopeless";
    const unequal = this.disequalitiesOn(atoms);
    if (unequal.size <= heuristics.systems.disequalities && this.split([...unequal.keys()]))
      return "progress";

    const outcome = this.decide(facts, work);
    if (outcome instanceof Fact) {
      const premises = ancestry(outcome).flatMap(({ step }) =>
        step.rule === "premise" ? step.premise.literal : [],
      );
      core.conflict([...new Set(premises)], (p) => new Certificate(reader, p).write(outcome));
      return "progress";
    }
    // A product that is an atom has been taken for any number, and may be too large to evaluate.
    if ([...atoms].some((atom) => core.terms.op(atom) === Op.Mul)) return "hopeless";
    if (outcome === SPENT) return "spent";
    if (!outcome) return "hopeless";
    const valueOf = this.valuation(outcome);
    const broken = [...unequal].filter(([, difference]) => this.field.sign(valueOf(difference)) === 0);
    if (this.split(broken.map(([index]) => index))) return "progress";
    return this.around.isModel((term) => valueOf(reader.polynomial(term))) ? "model" : "hopeless";
  }

  private decide(facts: readonly Fact[], work: number): Outcome | typeof SPENT {
    let isSpent = false;
    for (const tactic of this.tactics) {
      const search = new SystemSearch(this.infer, tactic, this.random);
      const outcome = this.core.deadline.within(work, () => {
        let found = search.run(facts);
        for (let dives = 1; !found && tactic === "guess" && dives < heuristics.systems.dives; dives++)
          found = search.run(facts);
        return found;
      });
      if (outcome === SPENT) isSpent = true;
      else if (outcome) {
        this.tactics = [...new Set([tactic, ...this.tactics])];
        return outcome;
      }
    }
    return isSpent ? SPENT : undefined;
  }

  /** The true comparisons that share an atom with the products, then those that share one with these, and so on. */
  private factsAround(products: readonly Term[]): { facts: Fact[]; atoms: Set<Term> } {
    const { core, reader } = this;
    const users = new Map<Term, Fact[]>();
    const facts = new Set<Fact>();
    for (const comparison of this.around.comparisons()) {
      const { literal, op, variable } = comparison;
      const truth = core.value(literal);
      core.poll();
      if (op === Op.Eq ? truth <= 0 || !variable.isFixed : truth === 0 || !core.isRelevant(literal)) continue;
      for (const fact of reader.factsOf(comparison, truth > 0)) {
        const { atoms } = shapeOf(fact.polynomial);
        if (atoms.length === 0 && this.infer.absurdity(fact)) facts.add(fact);
        for (const atom of atoms) addTo(users, atom, fact);
      }
    }
    const valueOf = this.around.currentValues();
    const fractions = [...users.keys()].filter(
      (atom) => this.infer.isInteger(atom) && !isInteger(valueOf(atom)),
    );
    const atoms = new Set([
      ...products.flatMap((product) => atomsOf(reader.polynomial(product))),
      ...fractions,
    ]);
    for (const atom of atoms) {
      for (const fact of users.get(atom) ?? []) {
        if (!facts.has(fact)) for (const other of shapeOf(fact.polynomial).atoms) atoms.add(other);
        facts.add(fact);
      }
    }
    return { facts: [...facts], atoms };
  }

  /** By index: the differences that are not 0, that no inequality speaks of yet, and that hold some of the atoms. */
  private disequalitiesOn(atoms: ReadonlySet<Term>): Map<number, Polynomial> {
    const { core, reader } = this;
    const { disequalities } = this.around;
    const differences = new Map<number, Polynomial>();
    disequalities.all.forEach((equality, index) => {
      if (disequalities.isEnforced(equality)) return;
      const difference = reader.polynomial(core.terms.make(Op.Sub, ...core.terms.args(core.atom(equality))));
      if (difference.size === 0 || atomsOf(difference).some((atom) => atoms.has(atom)))
        differences.set(index, difference);
    });
    return differences;
  }

  private split(disequalities: readonly number[]): boolean {
    for (const index of disequalities) this.around.disequalities.split(index);
    return disequalities.length > 0;
  }

  /** The atoms that the point leaves open keep their values. */
  private valuation(point: Point): (polynomial: Polynomial) => Real {
    const current = this.around.currentValues();
    return (polynomial) => valueIn(this.field, polynomial, (atom) => point.get(atom) ?? current(atom));
  }
}
