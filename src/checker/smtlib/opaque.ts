// The theories that have no rules. Their symbols are sort-checked, and then uninterpreted: one symbol for
// each name, indices and signature. That is sound for a refutation.
import { ARRAY, BOOL, INT, REAL, type Sort } from "../kernel/sorts.js";
import { familyOp, Op, type SymbolInfo } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";
import { asReal } from "./elaborate.js";
import type { Scope } from "./scope.js";
import { bitVectorSymbol } from "./bit-vectors.js";

/**
 * A signature is a letter for each argument, `>`, and one for the result: `o` Bool, `i` Int, `q` Real, `s` String,
 * `l` RegLan, `m` RoundingMode; `b` and `f` one bit-vector or float sort throughout; `B` and `F` any such sort,
 * and as a result the one that `widths` gives. Each `_` is an index; `+` is left-associative and `*` chainable.
 */
const SIGNATURES: Record<string, string> = {
  ">m": "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative roundTowardZero",
  "BBB>F": "fp",
  "__>F": "+oo -oo +zero -zero NaN",
  "f>f": "fp.abs fp.neg",
  "ff>f": "fp.rem fp.min fp.max",
  "mf>f": "fp.sqrt fp.roundToIntegral",
  "mff>f": "fp.add fp.sub fp.mul fp.div",
  "mfff>f": "fp.fma",
  "ff>o*": "fp.leq fp.lt fp.geq fp.gt fp.eq",
  "f>o": "fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive",
  "f>q": "fp.to_real",
  "__b>F __mf>F __mq>F __mb>F": "to_fp",
  "__mb>F": "to_fp_unsigned",
  "_mf>B": "fp.to_ubv fp.to_sbv",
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
  "ii>i": "rem",
  "ii>q qq>q": "^", // z3's (^ 2 (- 1)) is a half
};

/** The indices of a `B` or `F` result, from the symbol's indices and the widths of its arguments. */
function widths(name: string, [i, j]: number[], [a, b, c]: number[]): number[] {
  if (name === "fp") return a === 1 ? [b, c + 1] : [];
  return j === undefined ? [i] : [i, j];
}

const INDEX_COUNTS = new Map(Object.entries({ FloatingPoint: 2, RoundingMode: 0, String: 0, RegLan: 0 }));
const FLOATS = new Map(
  Object.entries({ Float16: [5, 11], Float32: [8, 24], Float64: [11, 53], Float128: [15, 113] }),
);
const LETTERS: Record<string, string> = {
  s: "String",
  l: "RegLan",
  m: "RoundingMode",
  b: "BitVec",
  f: "FloatingPoint",
};

/** 0 if there is no such sort. */
export function opaqueSort(scope: Scope, name: string, indices: number[] = []): Sort {
  if (name === "BitVec") return indices.length === 1 ? scope.terms.sorts.bitVector(indices[0]) : 0;
  if (FLOATS.has(name) && indices.length === 0) return opaqueSort(scope, "FloatingPoint", FLOATS.get(name));
  if (INDEX_COUNTS.get(name) !== indices.length || !indices.every((n) => n > 0 && n < 1e9)) return 0;
  return scope.instance(`sort ${name} ${indices}`, () =>
    scope.terms.sorts.declare(name, "opaque", { indices }),
  );
}

/** Applies the uninterpreted symbol that stands for `family` at these argument and result sorts. */
export function opaqueTerm(
  scope: Scope,
  family: Op,
  args: Term[],
  result: Sort,
  written: SymbolInfo["written"],
): Term {
  const { terms } = scope;
  const params = args.map((arg) => terms.sort(arg));
  const { name, role } = terms.symbols[family];
  const declare = (): Op => terms.declare({ name, kind: "opaque", params, result, written, role });
  return result && terms.tryMake(scope.instance(`symbol ${family} ${params} ${result}`, declare), args);
}

/** A string literal, or a `#x` or `#b` literal that is too long to calculate with. */
export function opaqueLiteral(scope: Scope, text: string): Op {
  return scope.instance(`literal ${text}`, () => {
    const width = (text.length - 2) * (text[1] === "x" ? 4 : 1);
    const result =
      text[0] === "#"
        ? scope.terms.sorts.bitVector(width) || scope.terms.budget.exceeded("digits")
        : opaqueSort(scope, "String");
    const written = { literal: true };
    return scope.terms.declare({ name: text, kind: "opaque", params: [], result, written });
  });
}

/** Whether the value of a `#x` or `#b` literal may be past the limit on digits. */
export const isTooLong = ({ budget }: Terms, text: string): boolean =>
  text.replace(/^#.0*/, "").length * (text[1] === "x" ? 4 : 1) * Math.log10(2) > budget.limits.digits;

/** An array with several indices is an array of arrays, each of them constant. */
function constantArray(terms: Terms, sort: Sort, value: Term): Term {
  const { head, args } = terms.sorts.info(sort);
  if (head !== ARRAY) return 0;
  const given = args[1] === REAL ? asReal(terms, value) : value;
  const element = terms.sort(given) === args[1] ? given : constantArray(terms, args[1], value);
  return terms.member(familyOp("array.const"), [element], sort);
}

let signatures: Map<string, string[]> | undefined;

/** The macro that stands for a name of these theories, or 0 if there is none. */
export function opaqueSymbol(scope: Scope, name: string, indices: string[] = []): Op {
  const { terms } = scope;
  signatures ??= new Map(
    Object.entries(SIGNATURES).flatMap(([forms, names]) =>
      names.split(" ").map((one) => [one, forms.split(" ")]),
    ),
  );
  const numbers = indices.map(Number);
  const written = { indices, builtIn: true };
  const define = (expand: (args: Term[], sort?: Sort) => Term, nary?: SymbolInfo["nary"]): Op =>
    scope.instance(`family ${name} ${indices}`, () => scope.macro(name, expand, { nary }));

  if (name === "divisible" && indices.length === 1 && /^0*[1-9]\d*$/.test(indices[0])) {
    const numeral = (num: bigint): Term => terms.numeral({ num, den: 1n }, INT);
    return define((args) => {
      const rest = terms.tryMake(Op.Mod, [...args, numeral(BigInt(indices[0]))]);
      return rest && terms.make(Op.Eq, rest, numeral(0n));
    });
  }
  if (name === "const" && indices.length === 0) {
    return define((args, sort = 0) => (args.length === 1 ? constantArray(terms, sort, args[0]) : 0));
  }
  // For a proof in a logic whose numerals are Real.
  if (name === "int" && indices.length === 1 && /^\d+$/.test(indices[0])) {
    return define((args) =>
      args.length === 0 ? terms.numeral({ num: BigInt(indices[0]), den: 1n }, INT) : 0,
    );
  }
  const forms = signatures.get(name);
  if (forms === undefined) return bitVectorSymbol(scope, name, indices);
  if (forms[0].lastIndexOf("_") + 1 !== indices.length) return 0;
  const family: Op = define(
    (given) => {
      for (const form of forms) {
        const letters = form.slice(indices.length, form.indexOf(">"));
        const args = given.map((arg, i) => (letters[i] === "q" ? asReal(terms, arg) : arg));
        const result = resultSort(scope, name, numbers, letters + form[form.indexOf(">") + 1], args);
        if (result !== 0) return opaqueTerm(scope, family, args, result, written);
      }
      return 0;
    },
    forms[0].endsWith("+") ? "left" : forms[0].endsWith("*") ? "chain" : undefined,
  );
  return family;
}

/** `letters` ends with the result's. 0 if the arguments do not fit. */
function resultSort(scope: Scope, name: string, indices: number[], letters: string, args: Term[]): Sort {
  const { terms } = scope;
  const infos = args.map((arg) => terms.sorts.info(terms.sort(arg)));
  const sortOf = (letter: string): Sort =>
    "bf".includes(letter)
      ? terms.sort(args[letters.indexOf(letter)])
      : ({ o: BOOL, i: INT, q: REAL }[letter] ?? opaqueSort(scope, LETTERS[letter]));
  const fits = (arg: Term, i: number): boolean => {
    const family = LETTERS[letters[i].toLowerCase()];
    if (family !== undefined && (infos[i].indices === undefined || infos[i].name !== family)) return false;
    return letters[i] === "B" || terms.sort(arg) === sortOf(letters[i]);
  };
  if (args.length !== letters.length - 1 || !args.every(fits)) return 0;
  const last = letters[args.length];
  if (!"BF".includes(last)) return sortOf(last);
  const sizes = infos.map((info) => info.indices?.[0] ?? 0);
  return opaqueSort(scope, LETTERS[last.toLowerCase()], widths(name, indices, sizes));
}
