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
 * Proves a conflict with the rules of utvpi.rw, if it fits them: its bounds have at most two integer variables,
 * with coefficients 1 or -1, and form a chain in which each cancels a variable of the one before.
 * `prove` gives the theorem that a bound's excess is at most 0.
 */
export function proveByUtvpi(
  sums: Sums,
  p: ProofBuilder,
  conflict: Combination,
  prove: (bound: Bound) => Proof,
): Proof | null {
  const chain = chainOf(conflict);
  if (chain === null) return null;
  const { terms } = sums;
  const write = (unit: Unit): Proof => {
    if (unit === null) return p.term(sums.number(0, INT));
    return p.term(unit.isPositive ? unit.leaf.term : terms.make(Op.Neg, unit.leaf.term));
  };
  const state = ({ bound, first, second }: Link): Proof =>
    p.rule("utvpi", write(first), write(second), prove(bound));

  // Each link joins the sum of those before it, which is `first + second <= c` with the chain's start as second.
  let proof = state(reverse(chain[0]));
  for (let i = 1; i < chain.length; i++) {
    const link = chain[i];
    if (link.first!.isPositive) proof = p.rule("utvpi_trans", state(link), proof);
    else proof = p.rule("utvpi_trans", proof, state(link));
    if (!link.first!.isPositive && i + 1 < chain.length) proof = p.rule("utvpi_swap", proof);
  }
  return p.rule("utvpi_absurd", proof);
}

const reverse = ({ bound, first, second }: Link): Link => ({ bound, first: second, second: first });

const keyOf = (unit: Unit): number => (unit === null ? 0 : (unit.isPositive ? 1 : -1) * (unit.leaf.id + 1));

function linkOf(bound: Bound): Link | null {
  const { variable, isUpper } = bound;
  const { variables, coefficients } = leavesOf(variable);
  if (!variable.isInteger || variables.length > 2 || coefficients.some((c) => c !== 1 && c !== -1))
    return null;
  const units = variables.map((leaf, i) => ({ leaf, isPositive: coefficients[i] > 0 === isUpper }));
  return { bound, first: units[1] ?? null, second: units[0] };
}

/** Orders the bounds so that each one's `first` cancels the `second` before it. */
function chainOf({ bounds, weights }: Combination): Link[] | null {
  // Two bounds on one sum need no calculus.
  if (bounds.length < 3 || weights.some((weight) => compare(weight, weights[0]) !== 0)) return null;
  const starting = new Map<number, Link>();
  for (const bound of bounds) {
    const link = linkOf(bound);
    if (link === null) return null;
    starting.set(keyOf(link.first), link).set(keyOf(link.second), reverse(link));
  }
  const chain = [starting.get(0) ?? linkOf(bounds[0])!];
  const used = new Set([chain[0].bound]);
  while (chain.length < bounds.length) {
    const open = chain[chain.length - 1].second;
    const next = open === null ? undefined : starting.get(-keyOf(open));
    if (next === undefined || used.has(next.bound)) return null;
    used.add(next.bound);
    chain.push(next);
  }
  return chain;
}
