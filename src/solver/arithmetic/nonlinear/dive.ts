import { heuristics } from "../../heuristics.js";
import type { Random } from "../freedom.js";
import { add, compare, div, isInteger, mul, type Rational, round } from "../rational.js";
import type { Trial } from "../trial.js";
import type { Variable } from "../variable.js";
import { productOf } from "./polynomial.js";

/** A leaf that should be the product of others. */
export interface Factored {
  readonly product: Variable;
  readonly factors: readonly Variable[];
}

/**
 * Looks for values that make all products right, as the diving heuristics of integer programming do. It pins one factor
 * after another near its value, which turns products into linear equations, and lets the simplex adjust the rest.
 */
export class Dive {
  private readonly pins = new Map<Variable, Rational>();
  private readonly linear = new Set<Factored>();

  constructor(
    private readonly trial: Trial,
    private readonly products: readonly Factored[],
    private readonly random: Random,
    private readonly poll: (work: number) => void,
  ) {}

  run(): boolean {
    while (this.pins.size < heuristics.nonlinear.pins) {
      this.poll(this.products.length);
      const wrong = this.products.find((each) => this.isWrong(each));
      if (!wrong && !this.trial.makeWhole()) return false;
      if (!wrong && !this.products.some((each) => this.isWrong(each))) return true;
      if (wrong && !this.pinOneOf(wrong)) return false;
    }
    return false;
  }

  private isWrong(factored: Factored): boolean {
    const { product, factors } = factored;
    if (this.linear.has(factored)) return false;
    if (product.delta !== 0 || factors.some((factor) => factor.delta !== 0)) return true;
    return compare(product.value, productOf(factors.map((factor) => factor.value))) !== 0;
  }

  private pinOneOf({ factors }: Factored): boolean {
    const open = factors.filter((factor) => !this.pins.has(factor));
    const factor = open.find((each) => each.isFixed) ?? open[this.random.below(open.length)];
    return this.valuesFor(factor).some((value) => this.pin(factor, value));
  }

  private pin(factor: Variable, value: Rational): boolean {
    const { trial, pins } = this;
    pins.set(factor, value);
    const openIn = ({ factors }: Factored): Variable[] => factors.filter((each) => !pins.has(each));
    const settled = this.products.filter((each) => !this.linear.has(each) && openIn(each).length <= 1);
    const equations = settled.flatMap((each) => {
      const known = productOf(each.factors.map((other) => pins.get(other) ?? 1));
      return trial.equation(each.product, known, openIn(each)[0]);
    });
    this.poll(20 * (1 + settled.length));
    if (!trial.suppose([...trial.equation(factor, value), ...equations])) return !pins.delete(factor);
    for (const each of settled) this.linear.add(each);
    return true;
  }

  /** Its own value, or a simple one near it; then some neighbours, and some small numbers. */
  private valuesFor(factor: Variable): Rational[] {
    if (factor.isFixed) return [factor.lower!.value];
    const { random } = this;
    const own = factor.isInteger
      ? round(factor.value)
      : simplified(add(factor.value, div(factor.delta, 1 << random.below(6))));
    const step = (): Rational =>
      div(random.below(2) === 0 ? 1 : -1, factor.isInteger ? 1 : 1 << random.below(4));
    const others = [add(own, step()), add(own, mul(step(), 2 + random.below(3))), random.below(5) - 2];
    return [...new Set([own, ...others])];
  }
}

function simplified(value: Rational): Rational {
  const { grain } = heuristics.nonlinear;
  return isInteger(value) || value.den <= grain ? value : div(round(mul(value, grain)), grain);
}
