// The operators that are defined by others, exactly as in rules/bitvectors-operators.rw.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import type { BitVectorTerms } from "./terms.js";

/** Nothing for an operator that has a circuit of its own. */
export function unfold(bv: BitVectorTerms, term: Term): Rewrite | undefined {
  const operator = bv.operator(term);
  if (operator === "umulo" || operator === "smulo") return widen(bv, term);
  const meaning = definition(bv, term);
  return meaning === undefined ? undefined : { term: meaning, proof: by("bv.unfold", term) };
}

function definition(bv: BitVectorTerms, term: Term): Term | undefined {
  const { terms } = bv;
  const [x, y] = terms.args(term);
  const width = bv.width(y ?? x);
  const make = (operator: string, ...args: Term[]): Term => bv.make(operator, ...args);
  const not = (formula: Term): Term => terms.make(Op.Not, formula);
  const xor = (a: Term, b: Term): Term => terms.make(Op.Xor, a, b);
  const ite = (condition: Term, a: Term, b: Term): Term => terms.make(Op.Ite, condition, a, b);
  const sign = (vector: Term): Term => bv.sign(vector);
  const negatedIf = (condition: Term, vector: Term): Term => ite(condition, make("neg", vector), vector);
  const ofMagnitudes = (operator: string): Term =>
    make(operator, negatedIf(sign(x), x), negatedIf(sign(y), y));
  const zero = (): Term => bv.literal(0n, width);
  const operator = bv.operator(term);
  // prettier-ignore
  switch (operator) {
    case "neg": return make("sub", zero(), x);
    case "nand": return make("not", make("and", x, y));
    case "nor": return make("not", make("or", x, y));
    case "xnor": return make("not", make("xor", x, y));
    case "comp":
      return ite(terms.make(Op.Eq, x, y), bv.literal(1n, bv.width(term)), bv.literal(0n, bv.width(term)));
    case "ule": return not(make("ult", y, x));
    case "ugt": return make("ult", y, x);
    case "uge": return not(make("ult", x, y));
    case "slt": return xor(xor(sign(x), sign(y)), make("ult", x, y));
    case "sle": return not(make("slt", y, x));
    case "sgt": return make("slt", y, x);
    case "sge": return not(make("slt", x, y));
    case "sdiv": return negatedIf(xor(sign(x), sign(y)), ofMagnitudes("udiv"));
    case "srem": return negatedIf(sign(x), ofMagnitudes("urem"));
    case "smod": {
      const rest = make("srem", x, y);
      const isOff = terms.make(Op.And, xor(sign(x), sign(y)), not(terms.make(Op.Eq, rest, zero())));
      return ite(isOff, make("add", rest, y), rest);
    }
    case "zero_extend": return bv.slice(x, 0, bv.width(term));
    case "shl": return bv.isLiteral(y) ? bv.slice(x, -bv.value(y)!) : undefined;
    case "lshr": return bv.isLiteral(y) ? bv.slice(x, bv.value(y)!) : undefined;
    case "ashr": return ite(sign(x), make("not", make("lshr", make("not", x), y)), make("lshr", x, y));
    case "rotate_left": {
      const size = BigInt(width);
      const by = ((terms.value(x).num % size) + size) % size;
      return make("or", bv.slice(y, -by), bv.slice(y, size - by));
    }
    case "rotate_right": return make("rotate_left", bv.int(-terms.value(x).num), y);
    case "nego": return terms.make(Op.Eq, x, bv.literal(1n << BigInt(width - 1), width));
    case "uaddo": return make("ult", make("not", x), y);
    case "usubo": return make("ult", x, y);
    case "saddo": return terms.make(Op.And, terms.make(Op.Eq, sign(x), sign(y)), xor(sign(x), sign(make("add", x, y))));
    case "ssubo": return terms.make(Op.And, xor(sign(x), sign(y)), xor(sign(x), sign(make("sub", x, y))));
    case "sdivo": return terms.make(Op.And, make("nego", x), terms.make(Op.Eq, y, make("not", zero())));
    default: return undefined;
  }
}

function widen(bv: BitVectorTerms, term: Term): Rewrite {
  const { terms } = bv;
  const [x, y] = terms.args(term);
  const width = bv.width(x);
  const extension = bv.operator(term) === "umulo" ? "zero_extend" : "sign_extend";
  const wide = (vector: Term): Term => bv.sized(extension, 2 * width, vector);
  const product = bv.make("mul", wide(x), wide(y));
  const fits = terms.make(Op.Eq, product, wide(bv.slice(product, 0, width)));
  return { term: terms.make(Op.Not, fits), proof: by("bv.widen", term, product) };
}
