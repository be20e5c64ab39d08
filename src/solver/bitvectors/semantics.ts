// What the operators compute.
import { integer } from "../../checker/kernel/rational.js";
import { INT } from "../../checker/kernel/sorts.js";
import { bitVectorLiteral } from "../../checker/smtlib/bit-vectors.js";
import { widthOf } from "../../checker/theories/bit-vectors.js";
import type { Semantics } from "../model/semantics.js";
import { truth } from "../model/values.js";

/** An argument. The `width` of a number is 0. */
export interface Operand {
  readonly value: bigint;
  readonly width: number;
}

const signedOf = ({ value, width }: Operand): bigint => BigInt.asIntN(width, value);
const overflows = (exact: bigint, { width }: Operand): boolean => BigInt.asIntN(width, exact) !== exact;
const distance = ({ value, width }: Operand): bigint => (value < width ? value : BigInt(width));

function rotate({ value, width }: Operand, left: bigint): bigint {
  const size = BigInt(width);
  const by = ((left % size) + size) % size;
  return (value << by) | (value >> (size - by));
}

function signedModulo(x: Operand, y: Operand): bigint {
  const rest = signedOf(x) % signedOf(y);
  return rest !== 0n && rest < 0n !== signedOf(y) < 0n ? rest + signedOf(y) : rest;
}

/** A bit-vector result is yet to be cut to `width`. */
export function calculate(operator: string, [x, y]: readonly Operand[], width: number): bigint | boolean {
  const [a, b] = [x.value, y?.value];
  // prettier-ignore
  switch (operator) {
    case "of": case "nat": case "zero_extend": return a;
    case "int": case "sign_extend": return signedOf(x);
    case "not": return ~a;
    case "and": return a & b;
    case "or": return a | b;
    case "xor": return a ^ b;
    case "nand": return ~(a & b);
    case "nor": return ~(a | b);
    case "xnor": return ~(a ^ b);
    case "comp": return a === b ? 1n : 0n;
    case "neg": return -a;
    case "add": return a + b;
    case "sub": return a - b;
    case "mul": return a * b;
    case "udiv": return b === 0n ? -1n : a / b;
    case "urem": return b === 0n ? a : a % b;
    case "sdiv": return b !== 0n ? signedOf(x) / signedOf(y) : signedOf(x) < 0n ? 1n : -1n;
    case "srem": return b === 0n ? a : signedOf(x) % signedOf(y);
    case "smod": return b === 0n ? a : signedModulo(x, y);
    case "shl": return a << distance(y);
    case "lshr": return a >> distance(y);
    case "ashr": return signedOf(x) >> distance(y);
    case "rotate_left": return rotate(y, a);
    case "rotate_right": return rotate(y, -a);
    case "extract": return a > -width ? b >> a : 0n;
    case "concat": return (a << BigInt(y.width)) | b;
    case "repeat": return BigInt(`0b${a.toString(2).padStart(x.width, "0").repeat(Math.ceil(width / x.width))}`);
    case "bit": return b >= 0n && ((a >> b) & 1n) === 1n;
    case "ult": case "usubo": return a < b;
    case "ule": return a <= b;
    case "ugt": return a > b;
    case "uge": return a >= b;
    case "slt": return signedOf(x) < signedOf(y);
    case "sle": return signedOf(x) <= signedOf(y);
    case "sgt": return signedOf(x) > signedOf(y);
    case "sge": return signedOf(x) >= signedOf(y);
    case "uaddo": return (a + b) >> BigInt(x.width) !== 0n;
    case "umulo": return (a * b) >> BigInt(x.width) !== 0n;
    case "nego": return overflows(-signedOf(x), x);
    case "saddo": return overflows(signedOf(x) + signedOf(y), x);
    case "ssubo": return overflows(signedOf(x) - signedOf(y), x);
    case "smulo": return overflows(signedOf(x) * signedOf(y), x);
    case "sdivo": return signedOf(y) === -1n && overflows(-signedOf(x), x);
    default: throw new Error(`bv.${operator} is in no query`);
  }
}

export const bitVectorSemantics: Semantics = {
  constants(terms, sort) {
    const width = terms.sorts.width(sort);
    return { size: 2 ** width, at: (n) => bitVectorLiteral(terms, n, width) };
  },

  interprets: ({ symbols }, op) => symbols[op].family !== undefined && symbols[op].name.startsWith("bv."),

  apply({ terms }, term, args) {
    const operands = args.map((arg) => {
      const width = widthOf(terms, arg);
      return { value: terms.value(width === 0 ? arg : terms.arg(arg, 0)).num, width };
    });
    const result = calculate(terms.familyName(term)!.slice(3), operands, widthOf(terms, term));
    if (typeof result === "boolean") return truth(result);
    return terms.sort(term) === INT
      ? terms.numeral(integer(result), INT)
      : bitVectorLiteral(terms, result, widthOf(terms, term));
  },
};
