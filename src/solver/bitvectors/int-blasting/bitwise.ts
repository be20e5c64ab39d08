// `and`, `or` and `xor` mean nothing in arithmetic, until they are cut into fields in which one operand is 0 or all ones.
import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import type { Rewrite } from "../../proof/rewrites.js";
import { byBits } from "../bitwise.js";
import { constantOf, type Sum } from "../sum.js";
import type { BitVectorTerms } from "../terms.js";
import { cutAt } from "./fields.js";
import { bitLength, leavesOf } from "./numbers.js";
import type { Ranges } from "./ranges.js";

const trailingZeros = (value: bigint): number => bitLength(value & -value) - 1;

/** The operator on the bits from `place` up, beside the same on those below. */
export function inHalves(bv: BitVectorTerms, term: Term, place: number): Rewrite {
  const [width, args] = [bv.width(term), bv.terms.args(term)];
  const part = (from: number, to: number): Term =>
    bv.make(bv.operator(term), ...args.map((arg) => bv.slice(arg, from, to - from)));
  const unknowns = args.filter((arg) => !bv.isLiteral(arg));
  return byBits(bv, term, bv.sized("concat", width, part(place, width), part(0, place)), unknowns);
}

/** Where to cut a bitwise operator, given the unsigned values of its operands; if that will simplify anything. */
export function boundary(ranges: Ranges, operands: readonly Sum[], width: number): number | undefined {
  const places = [...new Set(operands.flatMap((sum) => boundariesIn(ranges, sum)))]
    .filter((place) => place > 0 && place < width)
    .sort((a, b) => Math.abs(2 * a - width) - Math.abs(2 * b - width));
  const cuts = places.map((place) => operands.map((sum) => cutAt(ranges, sum, 1n << BigInt(place))));
  const isConstant = (sum: Sum): boolean => constantOf(sum) !== undefined;
  const clean = cuts.findIndex((pair) => pair.every(Boolean));
  const padded = cuts.findIndex((pair) => pair.some((cut) => cut && [cut.high, cut.low].some(isConstant)));
  return places[clean >= 0 ? clean : padded];
}

/** Where the fields of a sum begin and end, or the runs of ones in a mask. */
function boundariesIn(ranges: Ranges, sum: Sum): number[] {
  const mask = constantOf(sum);
  if (mask === undefined) {
    const top = ranges.upper(sum);
    return [...leavesOf(sum).map((leaf) => trailingZeros(sum.get(leaf)!)), top ? bitLength(top.value) : 0];
  }
  const changes = [...(mask ^ (mask << 1n)).toString(2)].reverse();
  const places = changes.flatMap((digit, place) => (digit === "1" ? [place] : []));
  return places.length <= heuristics.intBlasting.maskBoundaries ? places : [];
}
