// Identities that hold bit by bit. They need no rules of their own: a circuit for the equation comes to `true`.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { TRUE_LITERAL } from "../sat/literal.js";
import { SatSolver } from "../sat/solver.js";
import { Blaster } from "./blaster.js";
import { by, shared } from "../proof/node.js";
import { type Rewrite, TRUTH } from "../proof/rewrites.js";
import { Signals } from "./signals.js";
import type { Words } from "./words.js";

/** Rewrites `term` into `result`, which has the same circuit over the `unknowns`. */
export function byBits(words: Words, term: Term, result: Term, unknowns: readonly Term[]): Rewrite {
  const holds = shared((p) => {
    const equation = words.terms.make(Op.Eq, term, result);
    const blaster = new Blaster(new Signals(words, new Set(unknowns)), new SatSolver(undefined, () => {}));
    if (blaster.formula(equation) !== TRUE_LITERAL) throw new Error("two words differ in some bit");
    return blaster.proofIn(p).valueOf(equation);
  });
  return { term: result, proof: by("iff_mp", by("eq_symm", holds), TRUTH) };
}

/** One step for `and`, `or` or `xor` whose arguments are in normal form, and not both literals. */
export function simplifyBitwise(words: Words, term: Term): Rewrite | undefined {
  const args = words.terms.args(term);
  const [x, y] = words.isLiteral(args[0]) ? args.toReversed() : args;
  const result = identity(words, words.operator(term), x, y);
  return result === undefined ? undefined : byBits(words, term, result, [x]);
}

function identity(words: Words, operator: string, x: Term, y: Term): Term | undefined {
  const width = words.width(x);
  const mask = words.value(y);
  if (x === y) return operator === "xor" ? words.literal(0n, width) : x;
  if (mask === 0n) return operator === "and" ? y : x;
  if (mask === undefined || (mask & (mask + 1n)) !== 0n) return undefined;
  const ones = mask.toString(2).length;
  if (operator === "and") return words.slice(words.slice(x, 0, ones), 0, width);
  return ones < width ? undefined : operator === "or" ? y : words.make("not", x);
}
