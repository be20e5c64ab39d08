// What the asserted comparisons say of ranges.
import { INT } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { formulaOf, holds } from "../../../terms/signs.js";
import { heuristics } from "../../heuristics.js";
import { claimOf, conjunctsOf } from "../../proof/junctions.js";
import { by, type Fact, type ProofNode, shared } from "../../proof/node.js";
import { plus, single, type Sum, times, UNIT, unknowns } from "../sum.js";
import { floorDiv, leavesOf, type Numbers } from "./numbers.js";
import type { Ranges } from "./ranges.js";

/** The sum is at most 0. */
interface Row {
  readonly sum: Sum;
  readonly proof: ProofNode;
}

/** One pass of bound propagation, over those conjuncts of the facts that compare integers. */
export function learnRanges(ranges: Ranges, facts: readonly Fact[]): void {
  const { numbers } = ranges;
  for (const fact of conjunctsOf(numbers.terms, facts)) {
    for (const row of rowsOf(ranges, fact).map((given) => undivided(numbers, given)))
      if (unknowns(row.sum) > 0 && unknowns(row.sum) <= heuristics.intBlasting.rowSize)
        propagate(ranges, row);
  }
}

function rowsOf(ranges: Ranges, { formula, proof }: Fact): Row[] {
  const { numbers } = ranges;
  const { terms } = numbers;
  const claim = claimOf(terms, formula);
  const atom = formulaOf(claim);
  const excess = numbers.excessOf(atom, holds(claim));
  if (excess) return [{ sum: excess, proof: shared(by("lin", proof)) }];
  const [a, b] = terms.args(atom);
  if (terms.op(atom) !== Op.Eq || terms.sort(a) !== INT) return [];
  const difference = plus(numbers.sumOf(a), numbers.sumOf(b), -1n);
  const row = (sign: bigint, gap: bigint, proof: ProofNode): Row => ({
    sum: plus(single(UNIT, gap), difference, sign),
    proof: shared(proof),
  });
  if (holds(claim)) return [row(1n, 0n, by("lin", proof)), row(-1n, 0n, by("lin_ge", proof))];
  // A disequality counts where it excludes the end of a range, as that of a divisor does.
  const bound = ranges.upper(times(difference, -1n));
  if (bound?.value !== 0n) return [];
  const isNotLess = numbers.denial(terms.make(Op.Lt, a, b), bound.proof);
  return [row(-1n, 1n, by("lin", by("res", by("lin_split", proof), isNotLess)))];
}

/** A bound on a quotient, such as the high half of a word, is one on its dividend. */
function undivided(numbers: Numbers, row: Row): Row {
  const { terms } = numbers;
  const [leaf, ...others] = leavesOf(row.sum);
  const divisor = leaf && others.length === 0 && terms.op(leaf) === Op.Div && numbers.divisorOf(leaf);
  const sign = row.sum.get(leaf)!;
  if (!divisor || sign * sign !== 1n) return row;
  const dividend = terms.arg(leaf, 0);
  const constant = divisor * (row.sum.get(UNIT) ?? 0n) - (sign > 0n ? divisor - 1n : 0n);
  const law = numbers.division(dividend, divisor).quotient[sign > 0n ? 1 : 0];
  return {
    sum: plus(single(UNIT, constant), numbers.sumOf(dividend), sign),
    proof: numbers.total([divisor, row.proof], [1n, law]),
  };
}

function propagate(ranges: Ranges, { sum, proof }: Row): void {
  const { numbers } = ranges;
  // The others come from wrapping round, and may be gone once the ranges are known.
  const isLasting = (leaf: Term): boolean => ![Op.Div, Op.Mod, Op.Ite].includes(numbers.terms.op(leaf));
  const lasting = leavesOf(sum).filter(isLasting);
  for (const leaf of lasting) {
    const coefficient = sum.get(leaf)!;
    const room = ranges.upper(plus(single(leaf, coefficient), sum, -1n));
    if (!room) continue;
    const size = coefficient < 0n ? -coefficient : coefficient;
    const [signed, value] = [single(leaf, coefficient / size), floorDiv(room.value, size)];
    const excess = numbers.termOf(plus(signed, single(UNIT, -value)));
    ranges.learn(signed, { value, proof: numbers.rounded(excess, by("lin_add", proof, room.proof), size) });
  }
  if (lasting.length === unknowns(sum)) ranges.learn(sum, { value: 0n, proof });
}
