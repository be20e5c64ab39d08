import { INT } from "../../../../checker/kernel/sorts.js";
import { isArithmetic, Op } from "../../../../checker/kernel/symbols.js";
import type { Term } from "../../../../checker/kernel/terms.js";
import { SPENT } from "../../../deadline.js";
import { heuristics } from "../../../heuristics.js";
import { addTo } from "../../../multimap.js";
import { type Literal, type Variable, variableOf } from "../../../sat/literal.js";
import type { Core } from "../../../theory.js";
import { Field, type Real } from "../../algebraic/field.js";
import type { Comparison } from "../../bound.js";
import type { Disequalities } from "../../disequalities.js";
import { Random } from "../../freedom.js";
import { absInteger, denominator, isInteger, numerator, type Rational } from "../../rational.js";
import type { Sums } from "../../sums.js";
import { inWholeUnits } from "../../work.js";
import { equateIrrationals } from "../guesses.js";
import { atomsOf, type Polynomial } from "../polynomial.js";
import { Certificate } from "./certificate.js";
import { ancestry, Fact, Inferences } from "./facts.js";
import { Reader } from "./reader.js";
import { type Point, valueIn } from "./sampling.js";
import { isExact, type Outcome, SystemSearch, type Tactic, TACTICS } from "./search.js";
import { shapeOf } from "./shape.js";

/** Values of terms at which all products are right. */
export type Solution = (term: Term) => Real;

/** What a decider needs of the rest of arithmetic. */
export interface Surroundings {
  readonly sums: Sums;
  readonly disequalities: Disequalities;
  /** By propositional variable. */
  readonly comparisons: readonly (Comparison | undefined)[];
  /** Whether an atom comes from a lemma about products. */
  isDerived(variable: Variable): boolean;
  currentValues(): (term: Term) => Rational;
  /** Whether the query holds in the model that has the values of the `candidate`. */
  isModel(): boolean;
}

/**
 * "progress" is a conflict or a case split, and "solved" a solution, which may be a model. After "hopeless", more work on
 * this assignment would be of no use. An attempt is "needless" if the products are not what stands in the way.
 */
export type Attempt = "progress" | "solved" | "spent" | "hopeless" | "needless";

/** The product of two numbers up to this is within the checker's limit on digits. */
const LONGEST = 1n << 16_000n;

const hasLongNumber = ({ polynomial }: Fact): boolean =>
  [...polynomial.values()].some(
    (value) => absInteger(numerator(value)) > LONGEST || denominator(value) > LONGEST,
  );

/** Puts the comparisons of a full assignment to `SystemSearch`, and hands its outcome to the search. */
export class Decider {
  /** The last solution that was found; and the same, only while it is tried as a model. */
  latest?: Solution;
  candidate?: Solution;
  hasModel = false;
  /** No other theory has a say in the atoms of the last system that was solved. */
  isSelfContained = false;
  /** The propositional variables from this one on are those of lemmas and case splits. */
  private firstLate = Infinity;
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
    const poll = inWholeUnits((work) => core.poll(work));
    this.reader = new Reader(around.sums, poll);
    this.infer = new Inferences(this.reader.reals.one, (atom) => core.terms.sort(atom) === INT, poll);
    this.field = new Field(poll);
  }

  /** Turns to another check. */
  begin(): void {
    this.latest = undefined;
    this.hasModel = false;
  }

  /** In a search without quantifiers: the atoms that exist now are those of the query. */
  markQuery(): void {
    this.firstLate = this.core.variables;
  }

  /**
   * Gives each tactic so much work on the comparisons around some wrong products. Those that the search has made up only
   * make a system harder, so they join it only if its solution is no model.
   */
  attempt(products: readonly Term[], work: number): Attempt {
    const { core, around } = this;
    const splits = new Set(around.disequalities.all.flatMap((equality) => this.splitsOf(equality)));
    const isOwn = (variable: Variable): boolean =>
      (variable < this.firstLate || splits.has(variable)) && !around.isDerived(variable);
    const holding = around.comparisons.flatMap((each) => (each && this.isInForce(each) ? each : []));
    core.poll(around.comparisons.length >> 1);
    const own = holding.filter(({ literal }) => isOwn(variableOf(literal)));
    const result = this.attemptOn(own, products, work);
    if (result !== "solved" || this.hasModel || own.length === holding.length) return result;
    const again = this.attemptOn(holding, products, Math.min(work, heuristics.systems.firstAttempt));
    return again === "progress" ? again : result;
  }

  private attemptOn(comparisons: readonly Comparison[], products: readonly Term[], work: number): Attempt {
    const { core, reader } = this;
    const { facts, atoms } = this.factsAround(comparisons, products);
    if (facts.length > heuristics.systems.facts) return "hopeless";
    const unequal = this.disequalitiesOn(atoms);
    if (unequal.size <= heuristics.systems.disequalities && this.split([...unequal.keys()]))
      return "progress";

    const outcome = this.decide(facts, work);
    if (outcome instanceof Fact) {
      const steps = ancestry(outcome);
      if (steps.some(hasLongNumber)) return "hopeless";
      const premises = steps.flatMap(({ step }) => (step.rule === "premise" ? step.premise.literal : []));
      core.conflict([...new Set(premises)], (p) => new Certificate(reader, p).write(outcome));
      return "progress";
    }
    // A product that is an atom has been taken for any number, and may be too large to evaluate.
    if ([...atoms].some((atom) => core.terms.op(atom) === Op.Mul)) return "hopeless";
    // More work seldom helps with a polynomial that has exploded, and whoever asks should hear so soon.
    const isHuge = facts.some(({ polynomial }) => polynomial.size > heuristics.nonlinear.expansionTerms);
    if (outcome === SPENT) return isHuge && work > heuristics.systems.firstAttempt ? "hopeless" : "spent";
    if (!outcome) return "hopeless";
    const valueOf = this.valuation(outcome);
    const broken = [...unequal].filter(([, difference]) => this.field.sign(valueOf(difference)) === 0);
    if (this.split(broken.map(([index]) => index))) return "progress";
    const isFree = (atom: Term): boolean => core.terms.arity(atom) === 0 || isArithmetic(core.terms.op(atom));
    this.isSelfContained = [...atoms].every(isFree);
    this.latest = this.candidate = (term) => valueOf(reader.polynomial(term));
    try {
      this.hasModel = this.around.isModel();
    } finally {
      this.candidate = undefined;
    }
    return !this.hasModel && equateIrrationals(core, this.field, this.latest) ? "progress" : "solved";
  }

  private isInForce({ literal, op, variable }: Comparison): boolean {
    const truth = this.core.value(literal);
    return op === Op.Eq ? truth > 0 && variable.isFixed : truth !== 0 && this.core.isRelevant(literal);
  }

  /** The two strict comparisons that a disequality of the query falls into. */
  private splitsOf(equality: Literal): Variable[] {
    const { core } = this;
    if (variableOf(equality) >= this.firstLate || !this.around.disequalities.isEnforced(equality)) return [];
    const sides = core.terms.args(core.atom(equality));
    return [Op.Lt, Op.Gt].map((op) => variableOf(core.literal(core.terms.make(op, ...sides))));
  }

  private decide(facts: readonly Fact[], work: number): Outcome | typeof SPENT {
    const { firstAttempt, dives } = heuristics.systems;
    const run = (tactic: Tactic, allowance: number, isShuffled: boolean): Outcome | typeof SPENT =>
      this.core.deadline.within(allowance, () => {
        const search = new SystemSearch(this.infer, tactic, this.random, isShuffled);
        let found = search.run(facts);
        for (let count = 1; !found && tactic === "guess" && count < dives; count++) found = search.run(facts);
        return found;
      });
    let isSpent = false;
    for (const tactic of this.tactics) {
      const outcome = run(tactic, work, false);
      if (outcome === SPENT) isSpent = true;
      else if (outcome) {
        this.tactics = [...new Set([tactic, ...this.tactics])];
        return outcome;
      }
    }
    // Short runs in other orders often succeed where a long one has not.
    const short = Math.ceil(Math.sqrt(work * firstAttempt));
    for (let i = 0; i < Math.floor(work / short) && work > firstAttempt; i++) {
      for (const tactic of this.tactics.filter(isExact)) {
        const outcome = run(tactic, short, true);
        if (outcome && outcome !== SPENT) return outcome;
      }
    }
    return isSpent ? SPENT : undefined;
  }

  /** The comparisons that share an atom with the products, then those that share one with these, and so on. */
  private factsAround(
    comparisons: readonly Comparison[],
    products: readonly Term[],
  ): { facts: Fact[]; atoms: Set<Term> } {
    const { core, reader } = this;
    const users = new Map<Term, Fact[]>();
    const facts = new Set<Fact>();
    core.poll(2 * comparisons.length);
    for (const comparison of comparisons) {
      for (const fact of reader.factsOf(comparison, core.value(comparison.literal) > 0)) {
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
