// Puts the cases of a `match` in the order of the constructors.
import { integer } from "../../checker/kernel/rational.js";
import { INT } from "../../checker/kernel/sorts.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { applyMember, roleOf, variantsOf } from "../anatomy.js";
import { heuristics } from "../heuristics.js";
import { by, byCases, lazily, type ProofNode, supposing } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";

interface Case {
  readonly tag: number;
  readonly test: Term;
  readonly value: Term;
}

/**
 * Gives a long chain of tests on one term a case for each constructor, in order. The proof halves the range of the
 * term's tag again and again, and drops the other half's cases from both chains, so it has n log n steps.
 */
export function sortedMatch(terms: Terms, chain: Term): Rewrite {
  const subject = terms.arg(terms.arg(chain, 0), 0);
  const tests = variantsOf(terms, terms.sort(subject))!.map(({ tester }) =>
    applyMember(terms, tester, [subject]),
  );
  const tags = new Map(tests.map((test, tag) => [test, tag]));
  const written: Case[] = [];
  let otherwise = chain;
  for (
    ;
    terms.op(otherwise) === Op.Ite && tags.has(terms.arg(otherwise, 0));
    otherwise = terms.arg(otherwise, 2)
  ) {
    const [test, value] = terms.args(otherwise);
    written.push({ tag: tags.get(test)!, test, value });
  }
  if (written.length <= heuristics.datatypes.eagerTesters || roleOf(terms, subject)?.kind === "constructor")
    return { term: chain };
  for (const { test } of written) tags.delete(test);
  const missing = [...tags].map(([test, tag]) => ({ tag, test, value: otherwise }));
  const sorted = [...written, ...missing].sort((a, b) => a.tag - b.tag);

  const int = (n: number): Term => terms.numeral(integer(BigInt(n)), INT);
  const before = (rest: Term, { test, value }: Case): Term => terms.make(Op.Ite, test, value, rest);
  const chainOf = (cases: readonly Case[]): Term => cases.reduceRight(before, otherwise);
  const below = (tag: Term, middle: number): Term => terms.make(Op.Lt, tag, int(middle));

  /** From the `side` of `middle` that the tag is on: proves that the cases on the other side can go. */
  const halving = (cases: readonly Case[], middle: number, isLower: boolean, side: ProofNode): ProofNode => {
    const onSide = (tag: Term): Term =>
      isLower ? below(tag, middle) : terms.make(Op.Not, below(tag, middle));
    const [sort, predicate] = [terms.sort(chain), terms.lambda(INT, onSide(terms.variable(0, INT)))];
    const fails = ({ tag, test }: Case): ProofNode =>
      supposing("refute", test, (holds) => {
        const hasTag = by("iff_mp", by("dt.test", test, int(tag), subject), holds);
        const apart = by("array.apart", side, predicate, int(tag), terms.make(familyOp("dt.tag"), subject));
        return by("contra", by("eq_symm", hasTag), apart);
      });
    let [rest, proof] = [otherwise, by("eq_refl", otherwise)];
    for (const one of cases.toReversed()) {
      rest = before(rest, one);
      proof =
        one.tag < middle === isLower
          ? by("cong", proof, terms.lambda(sort, before(terms.variable(0, sort), one)))
          : by("eq_trans", by("ite_else", fails(one), rest), proof);
    }
    return proof;
  };

  const equate = (some: readonly Case[], all: readonly Case[]): ProofNode => {
    const [from, to] = [chainOf(some), chainOf(all)];
    if (from === to) return by("eq_refl", from);
    if (all.length === 1) return by("eq_symm", by("pre.same", to));
    const middle = (all[0].tag + all.at(-1)!.tag + 1) >> 1;
    const test = below(terms.make(familyOp("dt.tag"), subject), middle);
    return byCases(test, terms.make(Op.Eq, from, to), (isLower, side) => {
      const [a, b] = [some, all].map((cases) => cases.filter(({ tag }) => tag < middle === isLower));
      const [down, up] = [some, all].map((cases) => halving(cases, middle, isLower, side));
      return by("eq_trans", down, equate(a, b), by("eq_symm", up));
    });
  };
  return { term: chainOf(sorted), proof: lazily(() => equate(written, sorted)) };
}
