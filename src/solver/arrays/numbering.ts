import { integer } from "../../checker/kernel/rational.js";
import { BOOL, INT } from "../../checker/kernel/sorts.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { roleOf } from "../anatomy.js";
import { by, type ProofNode, supposing } from "../proof/node.js";
import { Scale } from "./scale.js";

/** A function to Int that takes some values to their positions in a list. */
export interface Numbering {
  of(term: Term): Term;
  /** A conjunction of the disequalities between the values' parts that no rule decides, or `true`. */
  readonly supposed: Term;
  /** From a proof of that, proves for each value that its number is its position. */
  prove(supposed: ProofNode): ProofNode[];
}

export const int = (terms: Terms, n: number): Term => terms.numeral(integer(BigInt(n)), INT);

const tagOf = (terms: Terms, term: Term): number | undefined =>
  roleOf(terms, term)?.kind === "constructor" ? roleOf(terms, term)!.tag : undefined;

/** One that `fold` works out, as for the first bit-vectors or the constructors of an enumeration. */
export function foldedNumbering(terms: Terms, values: readonly Term[]): Numbering | undefined {
  const scale = Scale.of(terms, terms.sort(values[0]));
  const numberOf = (value: Term): bigint | number | undefined =>
    scale ? scale.valueOf(value) : tagOf(terms, value);
  if (!values.every((value, k) => Number(numberOf(value)) === k)) return undefined;
  const of = (term: Term): Term => scale?.number(term) ?? terms.make(familyOp("dt.tag"), term);
  const prove = (): ProofNode[] =>
    values.map((value, k) => by("eval", terms.make(Op.Eq, of(value), int(terms, k))));
  return { of, supposed: TRUE, prove };
}

/** One that compares a term with each value in turn. Its proofs tell all pairs apart. */
export function numberingByCases(terms: Terms, values: readonly Term[]): Numbering {
  const of = (term: Term): Term =>
    values.reduceRight(
      (rest, value, k) => terms.make(Op.Ite, terms.make(Op.Eq, term, value), int(terms, k), rest),
      int(terms, 0),
    );
  const open = new Set<Term>();
  const noted = (disequality: Term): ProofNode => (open.add(disequality), "");
  values.forEach((value, k) => values.slice(0, k).forEach((other) => differ(terms, value, other, noted)));
  const prove = (supposed: ProofNode): ProofNode[] => {
    const given = new Map<Term, ProofNode>();
    for (const disequality of [...open].reverse()) {
      given.set(disequality, by("elim_and1", supposed));
      supposed = by("elim_and2", supposed);
    }
    return values.map((value, k) => {
      let choice = of(value);
      const steps = values.slice(0, k).map((other) => {
        const step = by(
          "ite_else",
          differ(terms, value, other, (one) => given.get(one)!),
          choice,
        );
        choice = terms.arg(choice, 2);
        return step;
      });
      const last = by("ite_then", by("eq_refl", value), choice);
      return k === 0 ? last : by("eq_trans", ...steps, last);
    });
  };
  return { of, supposed: [...open].reduce((rest, one) => terms.make(Op.And, one, rest), TRUE), prove };
}

/** Proves `(not (= a b))`, for two terms that differ in a constructor, a literal, or else a part that is `given` to. */
function differ(terms: Terms, a: Term, b: Term, given: (disequality: Term) => ProofNode): ProofNode {
  const equation = terms.make(Op.Eq, a, b);
  const [left, right] = [tagOf(terms, a), tagOf(terms, b)];
  if (left !== undefined && right !== undefined) {
    if (left !== right) return supposing("refute", equation, (same) => by("dt.clash", same));
    const field = terms.args(a).findIndex((arg, i) => arg !== terms.arg(b, i));
    const [x, y] = [terms.arg(a, field), terms.arg(b, field)];
    const injective = supposing("assume", equation, (same) =>
      by("dt.injective", same, int(terms, field), x, y),
    );
    return by("mt", injective, differ(terms, x, y, given));
  }
  const disequality = terms.make(Op.Not, equation);
  if (terms.sort(a) === BOOL || terms.op(a) === Op.Numeral) return by("eval", disequality);
  if (terms.familyName(a) !== "bv.of") return given(disequality);
  return by("iff_mt", by("bv.meaning", equation), by("eval", terms.make(Op.Not, FALSE)));
}
