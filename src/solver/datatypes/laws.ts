import { integer } from "../../checker/kernel/rational.js";
import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import type { Variant } from "../../checker/theories/datatypes.js";
import { LemmaCache } from "../lemmas.js";
import type { Justification, Proof, ProofBuilder } from "../proof/builder.js";
import { type Literal, negate } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { applyMember, roleOf, variantsOf } from "../anatomy.js";

/** A constructor's term, and a part of it: a field, or an element of a field that is an array. */
export interface Descent {
  readonly whole: Term;
  readonly part: Term;
}

/** Instances of the rules in datatypes.rw. The methods return what those of `LemmaCache` do. */
export class DatatypeLaws {
  private readonly terms: Terms;
  private readonly laws: LemmaCache;
  private readonly splits: LemmaCache;
  private readonly cycles: LemmaCache;

  constructor(private readonly core: Core) {
    this.terms = core.terms;
    this.laws = new LemmaCache(core);
    this.splits = new LemmaCache(core);
    this.cycles = new LemmaCache(core);
  }

  get counts(): Record<string, number> {
    const { laws, splits, cycles } = this;
    return { datatypeLaws: laws.size, datatypeSplits: splits.size, datatypeCycles: cycles.size };
  }

  /** A selector gives back what the constructor of `built` was given. */
  select(built: Term, field: number): boolean {
    const { terms } = this;
    const selected = applyMember(terms, this.variantOf(built).selectors[field], [built]);
    const given = terms.arg(built, field);
    return this.laws.require(terms.make(Op.Eq, given, selected), (p) => {
      const same = p.rule("eq_refl", p.term(built));
      return p.rule("dt.injective", same, this.number(p, field), p.term(given), p.term(selected));
    });
  }

  /** What the tester of constructor `tag` says of `built`. */
  test(built: Term, tag: number): boolean {
    const { terms } = this;
    const test = applyMember(terms, variantsOf(terms, terms.sort(built))![tag].tester, [built]);
    const holds = roleOf(terms, built)!.tag === tag;
    return this.laws.require(holds ? test : terms.make(Op.Not, test), (p) => {
      const value = p.rule("dt.test", p.term(test), this.number(p, tag), p.term(built));
      return holds
        ? p.rule("iff_mp", p.rule("eq_symm", value), p.rule("eval", p.term(TRUE)))
        : p.rule("iff_mt", value, p.rule("eval", p.term(terms.make(Op.Not, FALSE))));
    });
  }

  /** The terms of two constructors differ. */
  clash(a: Term, b: Term): boolean {
    const { terms } = this;
    const equation = terms.make(Op.Eq, Math.min(a, b), Math.max(a, b));
    return this.laws.require(terms.make(Op.Not, equation), (p) =>
      p.rule(
        "refute",
        p.term(equation),
        p.hypothesis((same) => p.rule("dt.clash", same)),
      ),
    );
  }

  /** If `test` holds, its constructor built its argument. */
  rebuild(test: Term): boolean {
    const { core, terms } = this;
    return this.laws.once(`rebuild ${test}`, () => {
      const term = terms.arg(test, 0);
      const copy = this.copy(term, variantsOf(terms, terms.sort(term))![roleOf(terms, test)!.tag]);
      const justify: Justification = (p) => p.rule("dt.rebuild", p.fact(test), p.term(term), p.term(copy));
      return [core.lemma([core.literal(test)], terms.make(Op.Eq, term, copy), justify, { scoped: true })];
    });
  }

  /** The formula that says that this constructor built `term`. An equation propagates best, where one will do. */
  isCase(term: Term, variant: Variant): Term {
    const { terms } = this;
    if (variant.fields.length > 0 && variantsOf(terms, terms.sort(term))!.length > 1)
      return applyMember(terms, variant.tester, [term]);
    return terms.make(Op.Eq, term, this.copy(term, variant));
  }

  /** Some constructor built `term`. */
  exhaust(term: Term): boolean {
    const { core, terms } = this;
    return this.splits.once(term, () => {
      const variants = variantsOf(terms, terms.sort(term))!;
      const cases = variants.map((variant) => this.isCase(term, variant));
      const fails = (p: ProofBuilder, variant: Variant): Proof => {
        const [formula, test] = [cases[variant.tag], applyMember(terms, variant.tester, [term])];
        const denied = p.fact(terms.make(Op.Not, formula));
        if (formula === test) return denied;
        const rebuilt = (holds: Proof): Proof =>
          p.rule("dt.rebuild", holds, p.term(term), p.term(terms.arg(formula, 1)));
        return p.rule(
          "refute",
          p.term(test),
          p.hypothesis((holds) => p.rule("contra", rebuilt(holds), denied)),
        );
      };
      const justify: Justification = (p) => {
        const steps = [p.rule("dt.first", p.term(term)), ...variants.map((variant) => fails(p, variant))];
        return p.rule("dt.exhaust", p.apply("dt.next", steps));
      };
      const premises = cases.map((formula) => negate(core.literal(formula)));
      return [core.lemma(premises, FALSE, justify, { scoped: true })];
    });
  }

  /** It cannot be that each part equals the next whole, and the last part the first. */
  acyclic(cycle: readonly Descent[]): boolean {
    const { core, terms } = this;
    const links = cycle.map(({ whole }, i) => terms.make(Op.Eq, whole, cycle.at(i - 1)!.part));
    const isTrivial = (link: Term): boolean => terms.arg(link, 0) === terms.arg(link, 1);
    const premises = links.filter((link) => !isTrivial(link));
    for (const link of premises) core.addTerm(link);
    const justify: Justification = (p) => {
      const steps = cycle.map(({ whole, part }, i) =>
        p.rule(
          "dt.descend",
          p.term(part),
          isTrivial(links[i]) ? p.rule("eq_refl", p.term(whole)) : p.fact(links[i]),
        ),
      );
      return p.rule("dt.acyclic", steps.length > 1 ? p.apply("dt.chain", steps.reverse()) : steps[0]);
    };
    const literals = (): Literal[] => premises.map((link) => core.literal(link));
    return this.cycles.once(links.join(), () => [core.lemma(literals(), FALSE, justify, { scoped: true })]);
  }

  private variantOf(built: Term): Variant {
    return variantsOf(this.terms, this.terms.sort(built))![roleOf(this.terms, built)!.tag];
  }

  private copy(term: Term, { maker, selectors }: Variant): Term {
    const { terms } = this;
    const fields = selectors.map((selector) => applyMember(terms, selector, [term]));
    return applyMember(terms, maker, fields, terms.sort(term));
  }

  private number(proof: ProofBuilder, value: number): Proof {
    return proof.term(this.terms.numeral(integer(BigInt(value)), INT));
  }
}
