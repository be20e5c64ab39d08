// Identities that hold bit by bit. They need no rules of their own: a circuit for the equation comes to `true`.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, shared } from "../proof/node.js";
import { type Rewrite, TRUTH } from "../proof/rewrites.js";
import { TRUE_LITERAL } from "../sat/literal.js";
import { SatSolver } from "../sat/solver.js";
import { Blaster } from "./blaster.js";
import { Signals } from "./signals.js";
import type { BitVectorTerms } from "./terms.js";

/** Rewrites `term` into `result`, which has the same circuit over the `unknowns`. */
export function byBits(bv: BitVectorTerms, term: Term, result: Term, unknowns: readonly Term[]): Rewrite {
  const holds = shared((p) => {
    const equation = bv.terms.make(Op.Eq, term, result);
    const blaster = new Blaster(new Signals(bv, new Set(unknowns)), new SatSolver(undefined, () => {}));
    if (blaster.formula(equation) !== TRUE_LITERAL) throw new Error("two bit-vectors differ in some bit");
    return blaster.proofIn(p).valueOf(equation);
  });
  return { term: result, proof: by("iff_mp", by("eq_symm", holds), TRUTH) };
}

/** One step for `and`, `or` or `xor` whose arguments are in normal form, and not both literals. */
export function simplifyBitwise(bv: BitVectorTerms, term: Term): Rewrite | undefined {
  const args = bv.terms.args(term);
  const [x, y] = bv.isLiteral(args[0]) ? args.toReversed() : args;
  const result = identity(bv, bv.operator(term), x, y);
  return result === undefined ? undefined : byBits(bv, term, result, [x]);
}

function identity(bv: BitVectorTerms, operator: string, x: Term, y: Term): Term | undefined {
  const width = bv.width(x);
  const mask = bv.value(y);
  if (x === y) return operator === "xor" ? bv.literal(0n, width) : x;
  if (mask === 0n) return operator === "and" ? y : x;
  if (mask === undefined || (mask & (mask + 1n)) !== 0n) return undefined;
  const ones = mask.toString(2).length;
  if (operator === "and") return bv.slice(bv.slice(x, 0, ones), 0, width);
  return ones < width ? undefined : operator === "or" ? y : bv.make("not", x);
}
