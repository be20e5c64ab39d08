// The theories that have no rules. Their symbols are sort-checked, and then uninterpreted: one symbol for
// each name, indices and signature. That is sound for a refutation.
import { signature } from "../kernel/signatures.js";
import type { Sort, Sorts } from "../kernel/sorts.js";
import { Op, type SymbolInfo } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";
import { widthOf } from "../theories/bit-vectors.js";
import { ORDERS } from "../theories/definitions.js";
import { coerce } from "./elaborate.js";
import type { Scope } from "./scope.js";

/** In the letters of kernel/signatures.ts. Each `_` is an index; `+` is left-associative and `*` chainable. */
const SIGNATURES = {
  ">m": "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative roundTowardZero",
  "WVU>Y": "fp",
  "__>Y": "+oo -oo +zero -zero NaN",
  "X>X": "fp.abs fp.neg",
  "XX>X": "fp.rem fp.min fp.max",
  "mX>X": "fp.sqrt fp.roundToIntegral",
  "mXX>X": "fp.add fp.sub fp.mul fp.div",
  "mXXX>X": "fp.fma",
  "XX>o*": "fp.leq fp.lt fp.geq fp.gt fp.eq",
  "X>o": "fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive",
  "X>q": "fp.to_real",
  "__W>Y __mX>Y __mq>Y __mW>Y": "to_fp",
  "__mW>Y": "to_fp_unsigned",
  "_mX>V": "fp.to_ubv fp.to_sbv",
  "_>s": "char",
  "ss>s+": "str.++",
  "s>i": "str.len str.to_code str.to_int str.to.int",
  "i>s": "str.from_code str.from_int int.to.str",
  "ss>o*": "str.< str.<=",
  "ss>o": "str.prefixof str.suffixof str.contains",
  "s>o": "str.is_digit",
  "si>s": "str.at",
  "sii>s": "str.substr",
  "ssi>i": "str.indexof",
  "sss>s": "str.replace str.replace_all",
  "sls>s": "str.replace_re str.replace_re_all",
  "s>l": "str.to_re str.to.re",
  "sl>o": "str.in_re str.in.re",
  "ss>l": "re.range",
  ">l": "re.none re.all re.allchar",
  "ll>l+": "re.++ re.union re.inter re.diff",
  "l>l": "re.* re.+ re.opt re.comp",
  "_l>l": "re.^",
  "__l>l": "re.loop",
  ">Q": "seq.empty",
  "S>Q": "seq.unit",
  "QQ>Q+": "seq.++",
  "Q>i": "seq.len",
  "Qi>S": "seq.nth",
  "Qi>Q": "seq.at",
  "Q>Q": "seq.rev",
  "Qii>Q": "seq.extract",
  "QiQ>Q": "seq.update",
  "QQ>i QQi>i": "seq.indexof",
  "QQ>i": "seq.last_indexof",
  "QQ>o": "seq.contains seq.prefixof seq.suffixof",
  "QQQ>Q": "seq.replace seq.replace_all",
  "_SS>o": ORDERS.join(" "),
  "BSS>o": "transitive-closure",
  "MS>T+": "map.apply",
  "F>M": "lambda.map",
  "ii>i": "rem",
  "ii>q qq>q": "^", // z3's (^ 2 (- 1)) is a half
  "q>q": "to_real", // of a Real: z3 rounds it down, and cvc5 does not
};

const FORMS = new Map(
  Object.entries(SIGNATURES).flatMap(([forms, names]) => names.split(" ").map((name) => [name, forms])),
);

const FLOATS: Record<string, number[]> = { 16: [5, 11], 32: [8, 24], 64: [11, 53], 128: [15, 113] };

function float(sorts: Sorts, indices: number[]): Sort {
  const fits = indices.length === 2 && indices.every((n) => n > 0 && n < 1e9);
  return fits ? sorts.builtIn("FloatingPoint", "opaque", { indices, range: "floats" }) : 0;
}

/** `(_ name ...indices)`, or 0 if there is no such sort. */
export function indexedSort(sorts: Sorts, name: string, indices: number[]): Sort {
  if (name === "BitVec") return indices.length === 1 ? sorts.bitVector(indices[0]) : 0;
  return name === "FloatingPoint" ? float(sorts, indices) : 0;
}

/** `(name ...args)`, or 0 if there is no such sort. */
export function opaqueSort(sorts: Sorts, name: string, args: Sort[]): Sort {
  const { length } = args;
  if (length === 0 && /^Float(16|32|64|128)$/.test(name)) return float(sorts, FLOATS[name.slice(5)]);
  if (length === 0) return /^(String|RegLan|RoundingMode)$/.test(name) ? sorts.builtIn(name) : 0;
  if (name === "RegEx" && length === 1 && args[0] === sorts.builtIn("String")) return sorts.builtIn("RegLan");
  if (length === 1) return name === "Seq" || name === "RegEx" ? sorts.apply(sorts.builtIn(name), args[0]) : 0;
  return name === "->"
    ? args.reduceRight((result, param) => sorts.apply(sorts.builtIn(name), param, result))
    : 0;
}

/** A symbol that is written as it is called: a string, or a bit-vector that is too long to calculate with. */
export const opaqueLiteral = (scope: Scope, name: string, result: Sort): Op =>
  scope.instance(`literal ${name}`, () =>
    scope.terms.declare({ name, kind: "opaque", params: [], result, written: { literal: true } }),
  );

/** A macro that picks the instance of a signature with sort parameters. */
export function polymorphic(scope: Scope, name: string, symbol: Partial<SymbolInfo>): Op {
  const expand = (args: Term[], sort?: Sort): Term => {
    const term = scope.terms.member(op, args, sort);
    if (term !== 0) scope.doubts?.checkInstance(op, args, sort);
    return term;
  };
  const op: Op = scope.macro(name, expand, symbol);
  return op;
}

/** The macro that stands for a name of these theories, or 0 if there is none. */
export function opaqueSymbol(scope: Scope, name: string, indices: string[] = []): Op {
  const { terms } = scope;
  const forms = FORMS.get(name)?.split(" ");
  if (forms === undefined || forms[0].lastIndexOf("_") + 1 !== indices.length) return Op.None;
  return scope.instance(`opaque ${name} ${indices}`, () => {
    const written = { indices, builtIn: true, qualified: name === "seq.empty" };
    const sizes = indices.map(Number);
    const members = forms.map((form) =>
      polymorphic(scope, name, { ...signature(terms.sorts, form.replace(/[_>+*]/g, "")), written }),
    );
    const isSized = /[VY]$/.test(forms[0]);
    const expand = (args: Term[], given?: Sort): Term => {
      const sort = isSized ? sizedResult(terms, sizes, args) : given;
      return members.reduce(
        (term: Term, op) => term || terms.symbols[op].expand!(coerce(terms, op, args), sort),
        0,
      );
    };
    const nary = forms[0].endsWith("+") ? "left" : forms[0].endsWith("*") ? "chain" : undefined;
    return scope.macro(name, expand, { nary });
  });
}

/** The sort that a symbol's indices give, or without them the widths of the arguments of `fp`. */
function sizedResult(terms: Terms, indices: number[], args: Term[]): Sort {
  if (indices.length === 1) return terms.sorts.bitVector(indices[0]);
  const [sign, exponent, fraction] = args.map((arg) => widthOf(terms, arg));
  return float(terms.sorts, indices.length === 0 && sign === 1 ? [exponent, fraction + 1] : indices);
}
