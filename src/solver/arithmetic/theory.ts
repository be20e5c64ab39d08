import { INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { ENode } from "../equality/view.js";
import { isNegative, negate, variableOf, type Literal, type Truth } from "../sat/literal.js";
import type { Core, Lemma, Theory } from "../theory.js";
import { Comparison, literalsOf, type Bound, type Combination } from "./bound.js";
import { Exchange } from "./exchange.js";
import { Integers } from "./integers.js";
import { Lemmas } from "./lemmas.js";
import { chooseEpsilon, realize } from "./model.js";
import { Operators } from "./operators.js";
import { Products } from "./products.js";
import { Propagator } from "./propagation.js";
import { Prover } from "./prover.js";
import { toExact, type Exact } from "./rational.js";
import { exceeds, Simplex } from "./simplex.js";
import { Sums } from "./sums.js";
import { comparePoints, currentValue } from "./variable.js";

/** Linear arithmetic over Int and Real, as the search sees it. */
export class Arithmetic implements Theory {
  private readonly sums: Sums;
  private readonly simplex: Simplex;
  private readonly prover: Prover;
  private readonly propagator: Propagator;
  private readonly integers: Integers;
  private readonly exchange: Exchange;
  private readonly operators: Operators;
  private readonly products: Products;

  /** By propositional variable. An equality between two leaves gets its entry only once it is needed. */
  private readonly comparisons: (Comparison | undefined)[] = [];
  /** For each equality whose failure was split into `<` and `>`, the lemma that says so. */
  private readonly trichotomies = new Map<Literal, Lemma>();
  /** The equalities that are false and not split, and the active nodes that are numbers. */
  private readonly disequalities: Literal[] = [];
  private readonly nodes: ENode[] = [];
  /** For each level, how many bounds, disequalities and nodes came before it. */
  private readonly levels: number[] = [];
  private readonly counts = { arithmeticConflicts: 0, equalitySplits: 0 };

  constructor(private readonly core: Core) {
    const lemmas = new Lemmas(core);
    this.sums = new Sums(core.terms);
    this.simplex = new Simplex(() => core.poll());
    this.prover = new Prover(this.sums);
    this.propagator = new Propagator(core, this.prover);
    this.integers = new Integers(core, this.sums, this.simplex, this.prover);
    this.exchange = new Exchange(core, this.sums, this.simplex);
    this.operators = new Operators(this.sums, lemmas);
    this.products = new Products(core, this.sums, lemmas);
  }

  claim(atom: Term, literal: Literal): boolean {
    const { terms } = this.core;
    const op = terms.op(atom);
    if (op === Op.IsInt) return true;
    if (op === Op.Eq ? !this.isNumber(terms.arg(atom, 0)) : op < Op.Le || op > Op.Gt) return false;
    if (op !== Op.Eq || terms.args(atom).some((side) => isArithmetic(terms.op(side))))
      this.comparison(literal);
    return true;
  }

  added(node: ENode): void {
    const term = this.core.graph.term(node);
    if (!this.isNumber(term)) return;
    this.nodes.push(node);
    this.operators.define(term);
  }

  assign(literal: Literal): void {
    const comparison = this.comparisons[variableOf(literal)];
    if (comparison !== undefined && comparison.op !== Op.Eq) {
      this.assert(comparison.upper.literal === literal ? comparison.upper : comparison.lower);
      return;
    }
    const atom = this.core.atom(literal);
    if (this.core.terms.op(atom) === Op.IsInt) {
      this.operators.defineIsInt(atom);
    } else if (isNegative(literal)) {
      const equality = negate(literal);
      if (this.trichotomies.has(equality)) this.splitDisequality(equality);
      else this.disequalities.push(equality);
    }
  }

  equal(_a: Term, _b: Term, literal: Literal): void {
    const { lower, upper } = this.comparison(literal);
    this.assert(lower);
    this.assert(upper);
  }

  propagate(): void {
    const conflict = this.simplex.check();
    if (conflict !== null) this.raise(conflict);
    else this.propagator.propagateRows();
  }

  finalCheck(): boolean {
    return this.integers.check() || this.reconcile() || this.products.check(this.nodes);
  }

  lastResort(): boolean {
    return this.products.guess(this.nodes);
  }

  /** The value that the atom has now costs no pivot. */
  phase(literal: Literal): Truth {
    const comparison = this.comparisons[variableOf(literal)];
    if (comparison === undefined) return 0;
    const { variable, lower, upper, op } = comparison;
    const value = currentValue(variable);
    if (op === Op.Eq) return exceeds(value, lower) || exceeds(value, upper) ? -1 : 1;
    return exceeds(value, upper) === (upper.literal === literal) ? -1 : 1;
  }

  push(): void {
    this.levels.push(this.simplex.trail.length, this.disequalities.length, this.nodes.length);
  }

  backtrack(level: number): void {
    const { levels } = this;
    if (3 * level >= levels.length) return;
    this.simplex.retract(levels[3 * level]);
    this.disequalities.length = levels[3 * level + 1];
    this.nodes.length = levels[3 * level + 2];
    levels.length = 3 * level;
    this.propagator.forgetRows();
  }

  statistics(): Record<string, number> {
    const { pivots } = this.simplex;
    return {
      ...this.counts,
      pivots,
      boundPropagations: this.propagator.propagations,
      ...this.integers.counts,
    };
  }

  /** After a final check that added nothing: the value of each term that arithmetic sees. */
  values(): (term: Term) => Exact {
    const { sums } = this;
    const apart = [
      ...this.exchange.sharedTerms(this.nodes),
      ...this.unequalTerms().flatMap(([, ...sides]) => sides),
    ];
    const epsilon = chooseEpsilon(
      this.simplex.trail,
      apart.map((term) => sums.valueOf(term)),
    );
    return (term) => toExact(realize(sums.valueOf(term), epsilon));
  }

  private isNumber(term: Term): boolean {
    const sort = this.core.terms.sort(term);
    return sort === INT || sort === REAL;
  }

  /** The comparison of a positive literal. */
  private comparison(literal: Literal): Comparison {
    const { core, comparisons } = this;
    let comparison = comparisons[variableOf(literal)];
    if (comparison === undefined) {
      const atom = core.atom(literal);
      const [left, right] = core.terms.args(atom);
      comparison = new Comparison(this.sums, literal, core.terms.op(atom), left, right);
      while (comparisons.length < variableOf(literal)) comparisons.push(undefined);
      comparisons[variableOf(literal)] = comparison;
      this.propagator.watch(comparison);
    }
    return comparison;
  }

  private assert(bound: Bound): void {
    if (this.core.inConflict || !this.simplex.tightens(bound)) return;
    const old = bound.variable.bound(bound.isUpper);
    const conflict = this.simplex.assert(bound);
    if (conflict !== null) this.raise(conflict);
    else this.propagator.tightened(bound, old);
  }

  private raise(conflict: Combination): void {
    this.counts.arithmeticConflicts++;
    this.core.conflict(literalsOf(conflict.bounds), this.prover.conflict(conflict));
  }

  /** The false equalities between classes that arithmetic sees, each with a term for either side. */
  private unequalTerms(): [Literal, Term, Term][] {
    const { core, exchange } = this;
    const unequal: [Literal, Term, Term][] = [];
    for (const equality of this.disequalities) {
      const atom = core.atom(equality);
      const left = exchange.arithmeticTerm(core.terms.arg(atom, 0));
      const right = left && exchange.arithmeticTerm(core.terms.arg(atom, 1));
      if (right !== 0) unequal.push([equality, left, right]);
    }
    return unequal;
  }

  /** Makes the values agree with the E-graph's disequalities and classes, or has the search decide between them. */
  private reconcile(): boolean {
    const { core, exchange, sums } = this;
    const coincide = (a: Term, b: Term): boolean => comparePoints(sums.valueOf(a), sums.valueOf(b)) === 0;
    const shared = exchange.sharedTerms(this.nodes);
    const unequal = this.unequalTerms();
    for (const [, a, b] of unequal) if (coincide(a, b)) exchange.separate(a, b);
    for (const [a, b] of exchange.coincidences(shared)) if (coincide(a, b)) exchange.separate(a, b);

    const violated = unequal.filter(([, a, b]) => coincide(a, b));
    for (const [equality] of violated) this.splitDisequality(equality);
    if (violated.length > 0) return true;
    const pairs = exchange.coincidences(shared);
    for (const [a, b] of pairs) core.split(core.literal(core.terms.make(Op.Eq, a, b)));
    this.counts.equalitySplits += pairs.length;
    return pairs.length > 0;
  }

  private splitDisequality(equality: Literal): void {
    const { core } = this;
    const lemma = this.trichotomies.get(equality);
    if (lemma !== undefined) {
      core.activate(lemma);
      return;
    }
    const { terms } = core;
    const [a, b] = terms.args(core.atom(equality));
    const cases = terms.make(Op.Or, terms.make(Op.Lt, a, b), terms.make(Op.Gt, a, b));
    const premise = negate(equality);
    this.trichotomies.set(
      equality,
      core.lemma([premise], cases, (p) => p.rule("lin_split", p.premise(premise)), { scoped: true }),
    );
  }
}

const isArithmetic = (op: Op): boolean => op === Op.Numeral || (op >= Op.Add && op <= Op.IsInt);
