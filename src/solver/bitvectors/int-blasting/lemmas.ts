import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { subterms } from "../../../terms/walks.js";
import { heuristics } from "../../heuristics.js";
import { LemmaCache } from "../../lemmas.js";
import { TooLarge } from "../../preprocess/simplifier.js";
import { type Fact, prove } from "../../proof/node.js";
import type { Core } from "../../theory.js";
import { unfold } from "../operators.js";
import { constantOf, plus, single, type Sum } from "../sum.js";
import type { BitVectorTerms } from "../terms.js";
import { inHalves } from "./bitwise.js";
import type { Laws } from "./laws.js";
import { SIGNS } from "./ranges.js";
import type { Translation } from "./translation.js";
import { isPower, type OpaqueKind, opaqueKind } from "./words.js";

/** What a search that leaves words to arithmetic is told of them. `others` are the opaque operations on its branch. */
export class Lemmas {
  refinements = 0;
  private readonly bv: BitVectorTerms;
  private readonly laws: Laws;
  private readonly cache: LemmaCache;

  constructor(
    private readonly core: Core,
    private readonly translation: Translation,
  ) {
    this.bv = translation.bv;
    this.laws = translation.laws;
    this.cache = new LemmaCache(core);
  }

  get count(): number {
    return this.cache.size;
  }

  /** An atom, or a number that is no leaf, equals its translation. */
  translate(term: Term): void {
    const normal = this.translation.normal(term);
    if (normal.term !== term) this.state(term, () => [this.laws.equation(term, normal)]);
  }

  bound(leaf: Term): void {
    const { ranges } = this.translation;
    this.state(leaf, () =>
      SIGNS.flatMap((sign) => {
        const bound = ranges.upper(single(leaf, sign));
        return bound ? [ranges.fact(single(leaf, sign), bound)] : [];
      }),
    );
  }

  /** States the laws that an opaque operation gets as soon as its value is used. */
  describe(term: Term, others: readonly Term[]): void {
    const { bv, laws } = this;
    const [x, y] = bv.terms.args(term);
    const byKind: Record<OpaqueKind, () => Fact[]> = {
      bitwise: () => [laws.overlap(x, y)],
      unsigned: () => [laws.unsignedDivision(x, y), ...this.magnitudes(others)],
      signed: () => [laws.signedDivision(x, y), ...this.magnitudes(others)],
      shift: () => [laws.scale(term).linear, ...this.innerShifts(term).map((inner) => laws.merge(inner, y))],
    };
    for (const fact of byKind[opaqueKind(bv, term)!]()) this.law(fact);
  }

  /** Says more of one whose value is wrong, and whose second operand is now `second`. Returns whether that is news. */
  refine(term: Term, second: bigint, others: readonly Term[]): boolean {
    const { bv, laws } = this;
    const [kind, width] = [opaqueKind(bv, term), bv.width(term)];
    if (kind === "bitwise" && width > 1)
      return this.refinement([laws.equation(term, inHalves(bv, term, width >> 1))]);
    if (kind !== "shift") return false;
    return (
      this.refinement(others.flatMap((other) => this.stepsBetween(other, term))) ||
      this.refinement([isPower(bv, term) ? laws.atDistance(term, second) : laws.scale(term).nonlinear])
    );
  }

  /** Where there are several divisions, congruence can relate them once the signed ones are unsigned too. */
  private magnitudes(operations: readonly Term[]): Fact[] {
    const { bv, laws } = this;
    this.core.poll(operations.length);
    const [signed, unsigned] = ["signed", "unsigned"].map((kind) =>
      operations.filter((term) => opaqueKind(bv, term) === kind),
    );
    const isAlone = unsigned.length === 0 && new Set(signed.map((term) => `${bv.terms.args(term)}`)).size < 2;
    return isAlone ? [] : signed.map((term) => laws.equation(term, unfold(bv, term)!));
  }

  /** The shifts in the same direction that a shift's operand is made of. An `ashr` is a choice between two. */
  private innerShifts(shift: Term): Term[] {
    const { bv } = this;
    const { terms } = bv;
    const enters = (part: Term): boolean => [Op.Add, Op.Mul, Op.Ite].includes(terms.op(part));
    return subterms(terms, [this.translation.form(terms.arg(shift, 0)).number], enters)
      .filter((part) => bv.operator(part) === "nat")
      .map((leaf) => terms.arg(leaf, 0))
      .filter((word) => terms.op(word) === terms.op(shift));
  }

  /** If `far` goes a constant further than `near`: it is a shift by that constant, before or after one like `near`. */
  private stepsBetween(near: Term, far: Term): Fact[] {
    const { bv, laws, translation } = this;
    const { terms } = bv;
    if (terms.op(near) !== terms.op(far)) return [];
    const distanceOf = (shift: Term): Sum =>
      translation.numbers.sumOf(translation.form(terms.arg(shift, 1)).number);
    const gap = constantOf(plus(distanceOf(far), distanceOf(near), -1n)) ?? 0n;
    if (gap <= 0n || gap >= bv.width(far)) return [];
    const [step, distance] = [bv.literal(gap, bv.width(far)), terms.arg(near, 1)];
    const shifted = (by: Term): Term => bv.make(bv.operator(far), terms.arg(far, 0), by);
    return [laws.merge(shifted(distance), step), laws.merge(shifted(step), distance)];
  }

  private refinement(facts: readonly Fact[]): boolean {
    this.refinements += facts.filter(({ formula }) => !this.cache.get(formula)).length;
    if (this.refinements > heuristics.intBlasting.refinements)
      throw new TooLarge("the bits of the words matter too much for arithmetic");
    return facts.filter((fact) => this.law(fact)).length > 0;
  }

  private law(fact: Fact): boolean {
    return this.state(fact.formula, () => [this.translation.lemma(fact)]);
  }

  private state(key: Term, make: () => Fact[]): boolean {
    const { core } = this;
    return this.cache.once(key, () =>
      make().map(({ formula, proof }) =>
        core.lemma([], formula, (p) => prove(p, proof), { scoped: true, assertion: proof }),
      ),
    );
  }
}
