import type { Term } from "../../../checker/kernel/terms.js";
import { bottomUp } from "../../bottom-up.js";
import { heuristics } from "../../heuristics.js";
import { addTo } from "../../multimap.js";
import type { Bound } from "../bound.js";
import { content, div, mul, neg, type Rational } from "../rational.js";
import { addMultiple, compareAtoms, degreeOf, type Monomial, type Polynomial, scaled } from "./polynomial.js";

/** `polynomial = 0`, because two `bounds` meet, or because it is the sum of its `parts`. */
export interface Equation {
  /** Its coefficients are integers. */
  readonly polynomial: Polynomial;
  readonly parts: readonly Part[];
  readonly bounds?: readonly [lower: Bound, upper: Bound];
}

/** `coefficient * multiplier * equation`. */
export interface Part {
  readonly coefficient: Rational;
  readonly multiplier: Monomial;
  readonly equation: Equation;
}

/** The equation that is a multiple of the sum of `parts`, which comes to `total`. */
export function derived(total: Polynomial, parts: readonly Part[]): Equation {
  const scale = div(1, content(total.values()) || 1);
  return {
    polynomial: scaled(total, scale),
    parts: parts.map((part) => ({ ...part, coefficient: mul(part.coefficient, scale) })),
  };
}

/** The equation and all that it rests on, each after its parts. */
export function ancestry(root: Equation): Equation[] {
  const order = new Set<Equation>();
  const partsOf = ({ parts }: Equation): Equation[] => parts.map((part) => part.equation);
  bottomUp(root, order, partsOf, (equation) => order.add(equation));
  return [...order];
}

/** An equation, read as a rule that rewrites its greatest monomial. */
interface RewriteRule {
  readonly lead: Monomial;
  readonly equation: Equation;
}

/**
 * As much of a Gröbner basis as Buchberger's algorithm gives for a fixed amount of work. Monomials are ordered by the
 * total `weight` of their atoms, so heavy atoms are rewritten into light ones.
 */
export class GroebnerBasis {
  private readonly rules = new Set<RewriteRule>();
  /** By the last atom of the lead. */
  private readonly index = new Map<Term, RewriteRule[]>();
  private readonly weights = new Map<Monomial, number>();
  private work = 0;

  constructor(
    equations: readonly Equation[],
    private readonly weight: (atom: Term) => number,
    private readonly poll: (work: number) => void,
  ) {
    const queue = equations.toSorted((a, b) => degreeOf(a.polynomial) - degreeOf(b.polynomial));
    const criticalPairs: [RewriteRule, RewriteRule][] = [];
    for (let next = 0, pair = 0; this.work < heuristics.nonlinear.basisWork;) {
      if (next < queue.length) this.insert(queue[next++], queue, criticalPairs);
      else if (pair < Math.min(criticalPairs.length, heuristics.nonlinear.criticalPairs))
        queue.push(...this.sPolynomial(criticalPairs[pair++]));
      else break;
    }
    this.work = 0;
  }

  get equations(): Equation[] {
    return [...this.rules].map((rule) => rule.equation);
  }

  /**
   * The normal form, as far as the work lasts: so a later call may reduce the same polynomial less. The result is
   * `polynomial` plus the sum of what this adds to `parts`.
   */
  reduce(polynomial: Polynomial, parts?: Part[]): Polynomial {
    const result = new Map(polynomial);
    while (this.work < heuristics.nonlinear.basisWork && result.size < heuristics.nonlinear.basisTerms) {
      let greatest: Monomial | undefined;
      for (const monomial of result.keys()) {
        if ((!greatest || this.compare(monomial, greatest) > 0) && this.ruleFor(monomial))
          greatest = monomial;
      }
      if (!greatest) break;
      const { lead, equation } = this.ruleFor(greatest)!;
      const coefficient = neg(div(result.get(greatest)!, equation.polynomial.get(lead)!));
      const multiplier = greatest.without(lead);
      addMultiple(result, equation.polynomial, coefficient, multiplier);
      parts?.push({ coefficient, multiplier, equation });
      this.spend(equation.polynomial.size + (result.size >> 2) + (isLarge(coefficient) ? 20 : 0));
    }
    return result;
  }

  /** The greatest of some monomials. */
  greatest(monomials: Iterable<Monomial>): Monomial | undefined {
    let greatest: Monomial | undefined;
    for (const monomial of monomials)
      if (!greatest || this.compare(monomial, greatest) > 0) greatest = monomial;
    return greatest;
  }

  /** Makes a rule of the equation. The rules that it overtakes go back on the queue. */
  private insert(given: Equation, queue: Equation[], criticalPairs: [RewriteRule, RewriteRule][]): void {
    const [first] = given.polynomial.keys();
    if (!first) return;
    const parts: Part[] = [{ coefficient: 1, multiplier: first.one, equation: given }];
    const reduced = this.reduce(given.polynomial, parts);
    if (reduced.size === 0 || degreeOf(reduced) > heuristics.nonlinear.degree) return;
    const lead = this.greatest(reduced.keys())!;
    const rule = { lead, equation: parts.length === 1 ? given : derived(reduced, parts) };
    this.spend(1 + (this.rules.size >> 4));
    for (const other of this.rules) {
      if (other.lead.degree < 2 || lead.degree === 0) continue;
      if (lead.divides(other.lead)) {
        this.rules.delete(other);
        queue.push(other.equation);
      } else if (lead.atoms.some((atom) => other.lead.atoms.includes(atom)))
        criticalPairs.push([rule, other]);
    }
    this.rules.add(rule);
    addTo(this.index, lead.atoms.at(-1) ?? 0, rule);
  }

  /** The difference between the two ways to rewrite the leads' least common multiple. */
  private sPolynomial([a, b]: [RewriteRule, RewriteRule]): Equation[] {
    if (!this.rules.has(a) || !this.rules.has(b)) return [];
    if (a.lead.degree + b.lead.without(a.lead).degree > Math.max(a.lead.degree, b.lead.degree) + 1) return [];
    const part = ({ lead, equation }: RewriteRule, other: RewriteRule, direction: number): Part => ({
      coefficient: div(direction, equation.polynomial.get(lead)!),
      multiplier: other.lead.without(lead),
      equation,
    });
    const parts = [part(a, b, 1), part(b, a, -1)];
    return [derived(totalOf(parts), parts)];
  }

  private ruleFor(monomial: Monomial): RewriteRule | undefined {
    for (const atom of monomial.atoms) {
      for (const rule of this.index.get(atom) ?? NO_RULES) {
        if (rule.lead.divides(monomial) && this.rules.has(rule)) return rule;
      }
    }
    return undefined;
  }

  private compare(a: Monomial, b: Monomial): number {
    return this.weigh(a) - this.weigh(b) || compareAtoms(a, b);
  }

  private weigh(monomial: Monomial): number {
    let total = this.weights.get(monomial);
    if (total === undefined) {
      total = monomial.atoms.reduce((sum, atom) => sum + this.weight(atom), 0);
      this.weights.set(monomial, total);
    }
    return total;
  }

  private spend(work: number): void {
    this.work += work;
    this.poll(work);
  }
}

const NO_RULES: readonly RewriteRule[] = [];

const isLarge = (value: Rational): boolean =>
  typeof value === "object" ? isLarge(value.num) || isLarge(value.den) : typeof value === "bigint";

export function totalOf(parts: readonly Part[]): Polynomial {
  const total = new Map<Monomial, Rational>();
  for (const { coefficient, multiplier, equation } of parts)
    addMultiple(total, equation.polynomial, coefficient, multiplier);
  return total;
}
