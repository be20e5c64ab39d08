import { INT, REAL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { type ENode, NO_NODE } from "../../equality/view.js";
import { atGeneration } from "../../generation.js";
import { heuristics } from "../../heuristics.js";
import type { LemmaCache } from "../../lemmas.js";
import { type Variable, variableOf } from "../../sat/literal.js";
import type { Core, Setting } from "../../theory.js";
import type { Comparison } from "../bound.js";
import type { Disequalities } from "../disequalities.js";
import { Random } from "../freedom.js";
import type { LinearProver } from "../prover.js";
import type { Rational } from "../rational.js";
import type { Simplex } from "../simplex.js";
import type { Sums } from "../sums.js";
import { Trial } from "../trial.js";
import type { Variable as Leaf } from "../variable.js";
import { Dive } from "./dive.js";
import { addResidues, equateFactors } from "./guesses.js";
import { type LemmaAtoms, PolynomialLemmas } from "./lemmas.js";
import { Refinement } from "./refinement.js";
import { Ring } from "./ring.js";
import { type Assignment, isRight, Snapshot } from "./snapshot.js";
import type { Solution } from "./systems/decider.js";
import { SystemTurns } from "./systems/turns.js";

/** What products need of linear arithmetic. */
export interface LinearArithmetic {
  readonly sums: Sums;
  readonly lemmas: LemmaCache;
  readonly prover: LinearProver;
  readonly simplex: Simplex;
  readonly disequalities: Disequalities;
  /** By propositional variable. */
  readonly comparisons: readonly (Comparison | undefined)[];
  currentValues(): (term: Term) => Rational;
  /** Has the bounds decide a comparison before it is relevant. */
  watch(atom: Term): void;
}

/**
 * Nonlinear arithmetic, by the incremental linearization of Cimatti, Griggio, Irfan, Roveri and Sebastiani. A product of
 * unknowns is a leaf of the simplex. While the value of one is not that of its factors, linear lemmas are added that the
 * values break. That takes turns with attempts to decide all the true comparisons at once, as a system of polynomials.
 * Both are incomplete, and always end.
 */
export class Products {
  readonly counts = { productRounds: 0, productDives: 0, systemAttempts: 0 };
  private readonly integers: PolynomialLemmas;
  private readonly reals: PolynomialLemmas;
  /** The products that have been multiplied out. From then on each is as soon as it enters. */
  private readonly expanded = new Set<Term>();
  private readonly planeAtoms = new Set<Variable>();
  private readonly equationAtoms = new Set<Variable>();
  /** Made once there is a product, which most searches never have. */
  private systems?: SystemTurns;
  private readonly random = new Random();
  private rewrites = 0;
  private turns = 0;
  private early = 0;
  private late = 0;
  private work = 0;
  private readonly poll = (work: number): void => {
    this.work += work;
    this.core.poll(work);
  };

  constructor(
    private readonly core: Core,
    private readonly linear: LinearArithmetic,
    private readonly setting?: Setting,
  ) {
    const { sums, lemmas, prover } = linear;
    const atoms: LemmaAtoms = {
      ofPlane: (atom) => {
        linear.watch(atom);
        this.planeAtoms.add(variableOf(core.literal(atom)));
      },
      ofEquation: (atom) => this.equationAtoms.add(variableOf(core.literal(atom))),
    };
    const { degree, expansionPairs, expansionTerms } = heuristics.nonlinear;
    const limits = { degree, expansionPairs, expansionTerms };
    [this.integers, this.reals] = [INT, REAL].map(
      (sort) => new PolynomialLemmas(new Ring(sums, sort, this.poll, limits), lemmas, prover, atoms),
    );
  }

  /** A new check has its own allowance of rounds. */
  begin(): void {
    this.early = this.late = this.work = 0;
    this.systems?.begin();
  }

  /** The values that stand in for those of the simplex, while a model is read off them. */
  get solution(): Solution | undefined {
    return this.systems?.decider.candidate;
  }

  /** Whether such a model has been confirmed in this check. */
  get hasModel(): boolean {
    return this.systems?.decider.hasModel ?? false;
  }

  added(product: ENode): void {
    this.scale(product);
    if (this.expanded.has(this.core.graph.term(product))) this.after([product], () => this.expand(product));
  }

  /** Attempts the system of comparisons, if that has its turn. It has every turn once it `isLast` to have anything to try. */
  decide(products: readonly ENode[], isLast = false): boolean {
    if (products.length === 0 || this.hasModel) return false;
    const systems = (this.systems ??= this.newSystems());
    const isBusy = systems.take(this.termsOf(products), isLast ? Infinity : this.work);
    this.counts.systemAttempts = systems.attempts;
    return isBusy;
  }

  /**
   * Multiplies out. Now and then it uses the known equalities too, since branching on integers may keep `bound` from
   * its turn. Like `bound` and `guess`, it returns whether the search has more to do.
   */
  rewrite(products: readonly ENode[]): boolean {
    if (products.length === 0 || this.systems?.awaitsInstances) return false;
    const wrong = this.wrongAmong(products);
    if (wrong.filter((product) => this.scale(product)).length > 0) return true;
    if (++this.rewrites % heuristics.nonlinear.equationPeriod === 0)
      return this.refine(products, (refinement) => refinement.equations());
    return wrong.length > 0 && this.expandAll(products);
  }

  /** Tries to make the products right by a change of values alone. Returns whether it changed any. */
  settle(products: readonly ENode[]): boolean {
    const { graph } = this.core;
    const { sums, simplex } = this.linear;
    const wrong = this.wrongAmong(products).map((node) => graph.term(node));
    if (wrong.length === 0 || wrong.some((term) => !this.lemmasFor(term).ring.expand(term))) return false;
    if (this.systems?.adoptSolution(this.termsOf(products))) return true;
    const leafOf = (term: Term): Leaf => sums.of(term).variables[0];
    const factored = products.flatMap((node) => {
      const term = graph.term(node);
      const { atoms } = this.lemmasFor(term).ring.monomialOf(term);
      return atoms.length > 1 ? [{ product: leafOf(term), factors: atoms.map(leafOf) }] : [];
    });
    const dive = (trial: Trial): boolean =>
      new Dive(trial, factored, this.random, this.poll).run() && this.wrongAmong(products).length === 0;
    for (let count = 0; count < heuristics.nonlinear.dives; count++) {
      this.counts.productDives++;
      if (Trial.run(sums, simplex, dive)) return true;
    }
    return false;
  }

  /** The planes that are most likely to be of use. */
  bound(products: readonly ENode[]): boolean {
    if (this.systems?.awaitsInstances || this.early >= heuristics.nonlinear.earlyRounds) return false;
    return this.refine(products, (refinement, snapshot) => {
      this.early += roundsIn(snapshot);
      return refinement.equations() || refinement.cheapLemmas();
    });
  }

  /** The steps that may go on for ever. */
  guess(products: readonly ENode[]): boolean {
    if (this.hasModel || this.systems?.awaitsInstances) return false;
    return this.lateLemmas(products) || this.decide(products, true);
  }

  private lateLemmas(products: readonly ENode[]): boolean {
    const { core } = this;
    if (this.late >= heuristics.nonlinear.lateRounds) return false;
    return this.refine(products, (refinement, snapshot) => {
      this.late += roundsIn(snapshot);
      if (refinement.equations() || equateFactors(core, snapshot) || addResidues(core, snapshot)) return true;
      return refinement.anyLemmas(++this.turns);
    });
  }

  /** Multiplies out all products if any is wrong. Once that is done, takes a `step` in each ring that needs one. */
  private refine(
    products: readonly ENode[],
    step: (refinement: Refinement, snapshot: Snapshot) => boolean,
  ): boolean {
    const { graph, terms } = this.core;
    const wrong = this.wrongAmong(products);
    if (wrong.length === 0) return false;
    const round = ++this.counts.productRounds;
    if (this.expandAll(products)) return true;

    const assignment: Assignment = {
      bounds: this.linear.simplex.trail,
      valueOfTerm: this.linear.currentValues(),
      isDerived: ({ literal }) => this.planeAtoms.has(variableOf(literal)),
      poll: this.poll,
    };
    return [this.integers, this.reals].some((lemmas) => {
      const { ring } = lemmas;
      const isOwn = (node: ENode): boolean => terms.sort(graph.term(node)) === ring.sort;
      if (!wrong.some(isOwn)) return false;
      const own = products.filter(isOwn).map((node) => graph.term(node));
      const snapshot = new Snapshot(ring, own, assignment);
      return this.after(wrong, () => step(new Refinement(snapshot, lemmas, round), snapshot));
    });
  }

  /** Once the work is spent, all pass for right. */
  private wrongAmong(products: readonly ENode[]): ENode[] {
    if (products.length === 0 || this.work > heuristics.nonlinear.work) return [];
    const { graph, terms } = this.core;
    const valueOf = this.linear.currentValues();
    this.poll(4 * products.length);
    return products.filter((node) => !isRight(terms, graph.term(node), valueOf));
  }

  private termsOf(nodes: readonly ENode[]): Term[] {
    return nodes.map((node) => this.core.graph.term(node));
  }

  private newSystems(): SystemTurns {
    const { core, linear, planeAtoms, equationAtoms } = this;
    const isDerived = (variable: Variable): boolean =>
      planeAtoms.has(variable) || equationAtoms.has(variable);
    const wrongAmong = (products: readonly Term[]): Term[] => {
      const valueOf = linear.currentValues();
      core.poll(4 * products.length);
      return products.filter((product) => !isRight(core.terms, product, valueOf));
    };
    return new SystemTurns(core, { ...linear, isDerived, wrongAmong }, this.setting);
  }

  private lemmasFor(term: Term): PolynomialLemmas {
    return this.core.terms.sort(term) === INT ? this.integers : this.reals;
  }

  /**
   * If a factor is known to equal a numeral, as a verifier's named constants are, brings in the linear term that is
   * congruent to the product. Returns whether that is new.
   */
  private scale(product: ENode): boolean {
    const { core } = this;
    const { graph, terms } = core;
    const factors = [0, 1].map((side) => graph.arg(product, side));
    const numerals = factors.map((factor) => graph.value(graph.root(factor)));
    const side = numerals.findIndex((numeral) => numeral !== NO_NODE);
    if (side < 0) return false;
    const linear = terms.make(Op.Mul, ...factors.with(side, numerals[side]).map((node) => graph.term(node)));
    return graph.find(linear) === NO_NODE && this.after([product], () => (core.addTerm(linear), true));
  }

  private expandAll(products: readonly ENode[]): boolean {
    return products.filter((node) => this.after([node], () => this.expand(node))).length > 0;
  }

  private expand(product: ENode): boolean {
    const { graph, terms } = this.core;
    const term = graph.term(product);
    const lemmas = this.lemmasFor(term);
    const { ring } = lemmas;
    const expansion = ring.expand(term);
    if (!expansion) return false;
    this.expanded.add(term);
    if (!ring.isMonomial(expansion)) return lemmas.expansion(expansion);
    const monomial = ring.monomialOf(term);
    const isWhole = ring.sort === REAL && monomial.atoms.every((atom) => terms.sort(atom) === INT);
    return isWhole && lemmas.conversion(monomial, this.integers.ring);
  }

  /** Runs `state`, whose new terms are younger than the `sources`. That keeps triggers from feeding on them. */
  private after(sources: readonly ENode[], state: () => boolean): boolean {
    const latest = sources.reduce((most, node) => Math.max(most, this.core.graph.generation(node)), 0);
    return atGeneration(this.core, latest + 1, state);
  }
}

const roundsIn = ({ opaque }: Snapshot): number =>
  opaque.length > 0 ? heuristics.nonlinear.opaqueRounds : 1;
