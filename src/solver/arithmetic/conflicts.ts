import { mix } from "../../checker/kernel/nodes.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { LemmaCache } from "../lemmas.js";
import type { Core } from "../theory.js";
import { type Bound, type Combination, type Comparison, inequality, literalsOf } from "./bound.js";
import { excess, type LinearProver } from "./prover.js";
import { abs, add, compare, div, mul, neg, type Rational, sign, sub, toNumber } from "./rational.js";
import { exceeds } from "./simplex.js";
import type { Sums } from "./sums.js";
import { comparePoints, leavesOf, type Variable } from "./variable.js";

const FINGERPRINTS = 2 ** 31 - 1;

/** One bound of a combination. */
interface Summand {
  readonly bound: Bound;
  readonly weight: Rational;
}

const combined = (summands: readonly Summand[]): Combination => ({
  bounds: summands.map(({ bound }) => bound),
  weights: summands.map(({ weight }) => weight),
});

/**
 * Raises the conflicts of the simplex. Once there have been many, it restates each with weaker literals, so that what
 * the search learns from it holds in more places.
 */
export class Conflicts {
  readonly counts = { arithmeticConflicts: 0, summaries: 0 };
  private readonly lemmas: LemmaCache;
  /** How many conflicts a side of an equality has been in. */
  private readonly uses = new Map<Bound, number>();
  /** By the fingerprint of a long sum: how many conflicts it has had. */
  private readonly failures = new Map<number, number>();
  private readonly partialSums = new Set<Variable>();

  /** `comparisonOf` has the search and the simplex take up an atom. */
  constructor(
    private readonly core: Core,
    private readonly sums: Sums,
    private readonly prover: LinearProver,
    private readonly comparisonOf: (atom: Term) => Comparison,
  ) {
    this.lemmas = new LemmaCache(core);
  }

  raise(given: Combination): void {
    const isHard = ++this.counts.arithmeticConflicts > heuristics.simplex.plainConflicts;
    const conflict = isHard ? this.generalized(given) : given;
    this.core.conflict(literalsOf(conflict.bounds), this.prover.conflict(conflict));
  }

  private generalized(conflict: Combination): Combination {
    this.core.poll(conflict.bounds.length >> 1);
    const summands = this.weakened(conflict).map((summand) => this.withoutEquality(summand));
    return combined(this.withPartialSum(summands));
  }

  /** Spends what the conflict has to spare on weaker bounds that are true as well, first where most can be gained. */
  private weakened({ bounds, weights }: Combination): Summand[] {
    const summands = bounds.map((bound, i) => ({ bound, weight: weights[i] }));
    let surplus: Rational = 0;
    for (const { bound, weight } of summands)
      surplus = (bound.isUpper ? sub : add)(surplus, mul(weight, bound.value));
    const offers = summands
      .map((summand) => ({ summand, weaker: this.weakerThan(summand.bound) }))
      .filter(({ weaker }) => weaker.length > 0)
      .map(({ summand, weaker }) => ({ summand, weaker, most: priceOf(summand, weaker.at(-1)!) }));
    offers.sort((a, b) => compare(b.most, a.most));
    for (const { summand, weaker } of offers) {
      const isAffordable = (other: Bound): boolean =>
        comparePoints(other, summand.bound) === 0 || compare(priceOf(summand, other), surplus) < 0;
      const bound = weaker.findLast(isAffordable) ?? summand.bound;
      surplus = sub(surplus, priceOf(summand, bound));
      summand.bound = bound;
    }
    return summands;
  }

  /** The other true inequalities that a bound implies, from the strongest to the weakest. */
  private weakerThan(bound: Bound): Bound[] {
    const { variable, isUpper } = bound;
    const all = isUpper ? variable.possibleUppers : variable.possibleLowers;
    if (all.length < 2) return [];
    this.core.poll(all.length >> 4);
    const weaker = all.filter(
      (other) =>
        other !== bound &&
        this.core.value(other.literal) > 0 &&
        other.comparison.op !== Op.Eq &&
        !exceeds(bound, other),
    );
    return isUpper ? weaker : weaker.reverse();
  }

  /** A conflict uses one side of an equality. A clause about that side covers the variable's other values too. */
  private withoutEquality(summand: Summand): Summand {
    const { bound } = summand;
    if (bound.comparison.op !== Op.Eq || bound.variable.possibleUppers.length < 2) return summand;
    const uses = (this.uses.get(bound) ?? 0) + 1;
    this.uses.set(bound, uses);
    return (uses > heuristics.simplex.equalityConflicts && this.summary([summand])) || summand;
  }

  /**
   * A sum of n leaves can be too large in 2^n ways, unless clauses can speak of its parts. So where conflicts keep
   * adding up the same leaves, each partial sum gets an atom, from the finest leaf to the coarsest, and the conflict
   * cites the last (Abío and Stuckey, "Conflict Directed Lazy Decomposition", 2012).
   */
  private withPartialSum(summands: readonly Summand[]): readonly Summand[] {
    const isPart = ({ bound: { variable, delta } }: Summand): boolean =>
      delta === 0 && (variable.definition === null || this.partialSums.has(variable));
    const [parts, others] = [summands.filter(isPart), summands.filter((summand) => !isPart(summand))];
    const size = parts.reduce((total, { bound }) => total + leavesOf(bound.variable).variables.length, 0);
    if (size < heuristics.simplex.summedLeaves) return summands;
    const whole = fingerprint(parts);
    const count = (this.failures.get(whole) ?? 0) + 1;
    this.failures.set(whole, count);
    if (count <= heuristics.simplex.summedConflicts) return summands;

    const spans = new Map(parts.map((part) => [part, spanOf(part)]));
    parts.sort((a, b) => compare(spans.get(a)!, spans.get(b)!) || a.bound.variable.id - b.bound.variable.id);
    let [total, next] = [parts[0], 1];
    for (; next < parts.length; next++) {
      const longer = this.summary([total, parts[next]]);
      if (!longer) break;
      this.partialSums.add(longer.bound.variable);
      total = longer;
    }
    return [total, ...parts.slice(next), ...others];
  }

  /** The inequality that weak bounds add up to. A lemma makes it true, unless that is a conflict. */
  private summary(summands: readonly Summand[]): Summand | undefined {
    const { core, sums } = this;
    const sum = excess(combined(summands));
    if (core.inConflict || sum.variables.length === 0) return undefined;
    core.poll(2 + sum.variables.length);
    const { variable, scale } = sums.normalize(sum);
    const isUpper = sign(scale) > 0;
    const limit = { value: neg(div(sum.constant, scale)), delta: 0 };
    const { lower, upper } = this.comparisonOf(inequality(sums, variable, isUpper, limit));
    const [bound, denial] = isUpper ? [upper, lower] : [lower, upper];
    if (core.value(bound.literal) <= 0) {
      const conflict = combined([...summands, { bound: denial, weight: abs(scale) }]);
      const premises = literalsOf(conflict.bounds);
      this.lemmas.once(premises.join(), () => {
        this.counts.summaries++;
        return [
          core.lemma(premises, FALSE, this.prover.conflict(conflict), { scoped: core.relevancyFiltering }),
        ];
      });
    }
    return core.value(bound.literal) > 0 ? { bound, weight: abs(scale) } : undefined;
  }
}

const priceOf = ({ bound, weight }: Summand, weaker: Bound): Rational =>
  mul(weight, abs(sub(weaker.value, bound.value)));

/** Knows a sum of leaves however it is split into summands. A collision only brings partial sums sooner. */
function fingerprint(summands: readonly Summand[]): number {
  let total = 0;
  for (const { bound, weight } of summands) {
    const { variables, coefficients } = leavesOf(bound.variable);
    const factor = toNumber(bound.isUpper ? weight : neg(weight));
    variables.forEach(({ id }, i) => {
      total += ((factor * Number(coefficients[i])) % FINGERPRINTS) * (mix(1, id) >>> 16);
    });
  }
  return total;
}

/** How far apart the atoms of a summand's leaf put it. A partial sum counts as its coarsest leaf. */
function spanOf({ bound, weight }: Summand): Rational {
  const { variables, coefficients } = leavesOf(bound.variable);
  let span: Rational = 0;
  variables.forEach(({ possibleLowers, possibleUppers }, i) => {
    const width = sub(possibleUppers.at(-1)!.value, possibleLowers[0].value);
    const own = abs(mul(mul(weight, coefficients[i]), width));
    if (compare(own, span) > 0) span = own;
  });
  return span;
}
