// SMT-LIB's ways to write bit-vectors, in terms of the families.
import { integer } from "../kernel/rational.js";
import { INT } from "../kernel/sorts.js";
import { familyOp, Op } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";
import { widthOf, BIT_VECTOR_OPERATORS } from "../theories/bit-vectors.js";
import { opaqueLiteral } from "./opaque.js";
import type { Scope } from "./scope.js";

/** A family, and the width of its result from the symbol's indices and the widths of its arguments. */
type Spelling = [
  family: string,
  indices: number,
  width: (i: number, j: number, a: number, b: number) => number,
];

const SPELLINGS = new Map<string, Spelling>([
  ["bvcomp", ["comp", 0, () => 1]],
  ["concat", ["concat", 0, (_i, _j, a, b) => a + b]],
  ["extract", ["extract", 2, (i, j, a) => (i < a ? i - j + 1 : 0)]],
  ["repeat", ["repeat", 1, (i, _, a) => i * a]],
  ["zero_extend", ["zero_extend", 1, (i, _, a) => a + i]],
  ["sign_extend", ["sign_extend", 1, (i, _, a) => a + i]],
  ["rotate_left", ["rotate_left", 1, (_i, _j, a) => a]],
  ["rotate_right", ["rotate_right", 1, (_i, _j, a) => a]],
  ["int2bv", ["of", 1, (i) => i]],
  ["int_to_bv", ["of", 1, (i) => i]],
]);

const ALIASES = new Map([
  ...BIT_VECTOR_OPERATORS.map(({ name }) => [name.replace(".", ""), name] as const),
  ...["bv2nat", "bv2int", "ubv_to_int"].map((name) => [name, "bv.nat"] as const),
  ["sbv_to_int", "bv.int"],
]);

/** The one node for a constant bit-vector, or 0 if there is no such width. */
export function bitVectorLiteral(terms: Terms, value: bigint, width: number): Term {
  const sort = terms.sorts.bitVector(width);
  const numeral = sort && terms.numeral(integer(BigInt.asUintN(width, value)), INT);
  return sort && terms.member(familyOp("bv.of"), [numeral], sort);
}

/** A `#x` or `#b` token. One whose value may be past the limit on digits is only a symbol. */
export function readBits(scope: Scope, text: string): Term {
  const { terms } = scope;
  const bitsIn = (digits: string): number => digits.length * (text[1] === "x" ? 4 : 1);
  const width = bitsIn(text.slice(2));
  const sort = terms.sorts.bitVector(width) || terms.budget.exceeded("digits");
  return bitsIn(text.replace(/^#.0*/, "")) * Math.log10(2) > terms.budget.limits.digits
    ? terms.make(opaqueLiteral(scope, text, sort))
    : bitVectorLiteral(terms, BigInt(`0${text.slice(1)}`), width);
}

/** The symbol or macro that stands for a name of the theory, or 0 if there is none. */
export function bitVectorSymbol(scope: Scope, name: string, indices: string[]): Op {
  const { terms } = scope;
  if (indices.length === 0 && ALIASES.has(name)) return familyOp(ALIASES.get(name)!);
  if (indices.some((index) => !/^\d+$/.test(index))) return Op.None;
  const [i, j] = indices.map(Number);
  const define = (expand: (args: Term[]) => Term, nary?: "left"): Op =>
    scope.instance(`bv ${name} ${indices}`, () => scope.macro(name, expand, { nary }));
  if (/^bv\d+$/.test(name) && indices.length === 1) {
    if (name.length > terms.budget.limits.digits + 2) terms.budget.exceeded("digits");
    const value = terms.bounded(integer(BigInt(name.slice(2)))).num;
    return define((args) => (args.length === 0 ? bitVectorLiteral(terms, value, i) : 0));
  }
  if (/^bv(redor|redand|[us]mul_noovfl|smul_noudfl)$/.test(name) && indices.length === 0)
    return define((args) => inStandardTerms(terms, name, args));
  const [family, count, width] = SPELLINGS.get(name) ?? [];
  if (count !== indices.length) return Op.None;
  const op = familyOp(`bv.${family}`);
  // An index that the sorts do not tell, a rotation or a slice's lowest bit, is the first argument.
  const kept = /^(extract|rotate)/.test(name) ? [integer(BigInt(indices.at(-1)!))] : [];
  const expand = (args: Term[]): Term => {
    const [a, b] = args.map((arg) => widthOf(terms, arg));
    const sort = terms.sorts.bitVector(width!(i, j, a, b));
    return sort && terms.member(op, [...kept.map((index) => terms.numeral(index, INT)), ...args], sort);
  };
  return define(expand, name === "concat" ? "left" : undefined);
}

/** z3's own operators. A signed product can only be too large if the signs agree, and too small if they differ. */
function inStandardTerms(terms: Terms, name: string, args: Term[]): Term {
  const call = (family: string, ...parts: Term[]): Term => terms.make(familyOp(`bv.${family}`), ...parts);
  const zero =
    args.length === (name.includes("mul") ? 2 : 1) ? bitVectorLiteral(terms, 0n, widthOf(terms, args[0])) : 0;
  if (zero === 0 || args.some((arg) => terms.sort(arg) !== terms.sort(zero))) return 0;
  const equalBit = (other: Term): Term =>
    terms.member(familyOp("bv.comp"), [args[0], other], terms.sorts.bitVector(1));
  if (name === "bvredor") return call("not", equalBit(zero));
  if (name === "bvredand") return equalBit(call("not", zero));
  if (name === "bvumul_noovfl") return terms.make(Op.Not, call("umulo", ...args));
  const signs = terms.make(
    name === "bvsmul_noovfl" ? Op.Eq : Op.Xor,
    ...args.map((arg) => call("slt", arg, zero)),
  );
  return terms.make(Op.Not, terms.make(Op.And, signs, call("smulo", ...args)));
}
