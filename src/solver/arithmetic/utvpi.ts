import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import type { Bound, Combination } from "./bound.js";
import { compare } from "./rational.js";
import type { Sums } from "./sums.js";
import { leavesOf, type Variable } from "./variable.js";

/** An integer leaf with a sign, or `null` for the number 0. */
type Unit = { readonly leaf: Variable; readonly isPositive: boolean } | null;

/** A bound, read as `first + second <= c`. */
interface Link {
  readonly bound: Bound;
  readonly first: Unit;
  readonly second: Unit;
}

/**
 * Proves conflicts with the rules of utvpi.rw, where they fit: the bounds have at most two integer variables, with
 * coefficients 1 or -1, and form chains in which each cancels a variable of the one before.
 */
export class UtvpiWriter {
  /** `prove` gives the theorem that a bound's excess is at most 0. */
  constructor(
    private readonly sums: Sums,
    private readonly p: ProofBuilder,
    private readonly prove: (bound: Bound) => Proof,
  ) {}

  refute(conflict: Combination): Proof | null {
    // Two bounds on one sum need no calculus.
    const chain = conflict.bounds.length > 2 ? chainOf(conflict) : null;
    return chain && this.p.rule("utvpi_absurd", this.total(chain));
  }

  /** For two sides that add up to bounds on `x + x` and on its opposite, and clash once they are tightened. */
  refuteByTightening(sides: readonly Combination[]): Proof | null {
    const { p } = this;
    const chains = sides.map(chainOf).filter((chain) => chain !== null);
    const isDouble = (chain: Link[]): boolean =>
      chain[0].first !== null && keyOf(chain[0].first) === keyOf(chain.at(-1)!.second);
    if (chains.length < 2 || !chains.every(isDouble)) return null;
    if (!chains[0][0].first!.isPositive) chains.reverse();
    const tightened = chains.map((chain) => p.rule("utvpi_tighten", this.total(chain)));
    return p.rule("utvpi_absurd", p.rule("utvpi_trans", ...tightened));
  }

  /** Bounds the sum of the chain's two ends. Along the way, the sum so far has the open end first. */
  private total(chain: readonly Link[]): Proof {
    const { p } = this;
    let proof = this.state(reverse(chain[0]));
    for (let i = 1; i < chain.length; i++) {
      const link = this.state(chain[i]);
      if (chain[i].first!.isPositive) proof = p.rule("utvpi_trans", link, proof);
      else if (i + 1 < chain.length) proof = p.rule("utvpi_swap", p.rule("utvpi_trans", proof, link));
      else proof = p.rule("utvpi_trans", proof, link);
    }
    return proof;
  }

  private state({ bound, first, second }: Link): Proof {
    return this.p.rule("utvpi", this.write(first), this.write(second), this.prove(bound));
  }

  private write(unit: Unit): Proof {
    const { sums, p } = this;
    if (unit === null) return p.term(sums.number(0, INT));
    return p.term(unit.isPositive ? unit.leaf.term : sums.terms.make(Op.Neg, unit.leaf.term));
  }
}

const reverse = ({ bound, first, second }: Link): Link => ({ bound, first: second, second: first });

const keyOf = (unit: Unit): number => (unit === null ? 0 : (unit.isPositive ? 1 : -1) * (unit.leaf.id + 1));

function linkOf(bound: Bound): Link | null {
  const { variable, isUpper } = bound;
  const { variables, coefficients } = leavesOf(variable);
  if (!variable.isInteger || variables.length > 2 || coefficients.some((c) => c !== 1 && c !== -1))
    return null;
  const unit = (i: number): Unit => ({ leaf: variables[i], isPositive: coefficients[i] > 0 === isUpper });
  return { bound, first: variables.length === 2 ? unit(1) : null, second: unit(0) };
}

/** Orders the bounds so that each one's `first` cancels the `second` before it. */
function chainOf({ bounds, weights }: Combination): Link[] | null {
  if (weights.some((weight) => compare(weight, weights[0]) !== 0)) return null;
  const holding = new Map<number, Link>();
  for (const bound of bounds) {
    const link = linkOf(bound);
    if (link === null) return null;
    holding.set(keyOf(link.first), link).set(keyOf(link.second), link);
  }
  // Start at a unit that nothing cancels, unless the chain is a cycle.
  let key = 0;
  for (key of holding.keys()) if (key === 0 || !holding.has(-key)) break;
  const chain: Link[] = [];
  const used = new Set<Link>();
  do {
    const link = holding.get(key);
    if (link === undefined || used.has(link)) return null;
    used.add(link);
    chain.push(keyOf(link.first) === key ? link : reverse(link));
    key = -keyOf(chain[chain.length - 1].second);
  } while (key !== 0 && chain.length < bounds.length);
  return chain.length === bounds.length ? chain : null;
}
