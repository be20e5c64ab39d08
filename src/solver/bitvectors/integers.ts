import type { Rational } from "../../checker/kernel/rational.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { LemmaCache } from "../lemmas.js";
import type { Rewriter } from "../preprocess/rewriter.js";
import { by, type Fact, prove, type ProofNode } from "../proof/node.js";
import { equation } from "../proof/rewrites.js";
import type { Core } from "../theory.js";
import { CONNECTIVES } from "./gates.js";
import { meaningOf, power, signedMeaning } from "./meaning.js";
import type { BitVectorSimplifier } from "./simplifier.js";
import { asInteger } from "./sum.js";
import type { BitVectorTerms } from "./terms.js";

/** The circuit gives a bit-vector one value, and arithmetic another. */
interface Disagreement {
  readonly vector: Term;
  readonly own: bigint;
  readonly other: Rational;
}

/**
 * Links bit-vectors to arithmetic, through their unsigned values. Lemmas say what an operator does to those; where the
 * two theories still disagree on a value, they are made to split its range at the same place.
 */
export class IntegerBridge {
  private readonly bv: BitVectorTerms;
  /** By the term that they define, or the atom that they translate. */
  private readonly lemmas: LemmaCache;
  private rounds = 0;

  constructor(
    private readonly core: Core,
    private readonly simplifier: BitVectorSimplifier,
    private readonly rewriter: Rewriter,
  ) {
    this.bv = simplifier.bv;
    this.lemmas = new LemmaCache(core);
  }

  /** Puts in force what defines a conversion: `bv.nat`, `bv.int`, or `bv.of` of what is no numeral. */
  define(term: Term): boolean {
    const { bv } = this;
    const vector = bv.terms.arg(term, 0);
    return this.state(term, () => {
      if (bv.operator(term) === "of")
        return [this.valueOf(term, vector, by("eq_refl", term)), ...this.distributed(term)];
      bv.checkedWidth(vector);
      if (bv.operator(term) === "nat") return [this.range(vector), ...this.meaning(vector)];
      return [
        { formula: bv.terms.make(Op.Eq, term, signedMeaning(bv, vector)), proof: by("bv.meaning", term) },
      ];
    });
  }

  /** Gives a value to what a formula compares with a bit-vector that `isCounted`. Returns whether any is new. */
  translate(formula: Term, isCounted: (vector: Term) => boolean): boolean {
    const { bv } = this;
    const { terms } = bv;
    const isComparison = (part: Term): boolean =>
      bv.operator(part) === "ult" || (terms.op(part) === Op.Eq && bv.width(terms.arg(part, 0)) > 0);
    const atoms = subterms(
      terms,
      [formula],
      (part) => !isComparison(part) && CONNECTIVES.has(terms.op(part)),
    );
    const linked = atoms.filter((atom) => isComparison(atom) && terms.args(atom).some(isCounted));
    return linked.filter((atom) => this.compare(atom)).length > 0;
  }

  /** The two theories take turns at having their values tried first. Returns whether the search has more to do. */
  reconcile(disagreements: readonly Disagreement[]): boolean {
    const prefersOwn = this.rounds++ % 2 === 0;
    return disagreements.filter((disagreement) => this.split(disagreement, prefersOwn)).length > 0;
  }

  private split({ vector, own, other: { num: other, den } }: Disagreement, prefersOwn: boolean): boolean {
    const { bv, core } = this;
    const width = bv.width(vector);
    if (den !== 1n || BigInt.asUintN(width, other) !== other) return false;
    const differing = BigInt((own ^ other).toString(2).length - 1);
    const middle = ((own > other ? own : other) >> differing) << differing;
    const guess = bv.terms.make(Op.Eq, vector, bv.literal(prefersOwn ? own : other, width));
    const added = [bv.make("ult", vector, bv.literal(middle, width)), guess].filter((atom) =>
      this.compare(atom),
    );
    core.split(core.literal(guess));
    return added.length > 0;
  }

  /** States that an equation or an `ult` is the same of the values. */
  private compare(atom: Term): boolean {
    const { bv } = this;
    const { terms } = bv;
    const [x, y] = terms.args(atom);
    if (x === y || (bv.isLiteral(x) && bv.isLiteral(y))) return false;
    return this.state(atom, () => {
      const same = terms.make(terms.op(atom) === Op.Eq ? Op.Eq : Op.Lt, bv.make("nat", x), bv.make("nat", y));
      return [{ formula: terms.make(Op.Eq, atom, same), proof: by("bv.meaning", atom) }];
    });
  }

  private state(key: Term, make: () => Fact[]): boolean {
    const { core } = this;
    return this.lemmas.once(key, () =>
      make().map(({ formula, proof }) => core.lemma([], formula, (p) => prove(p, proof), { scoped: true })),
    );
  }

  /** A sum or a difference that is converted is that of the converted parts, which the circuit can then add itself. */
  private distributed(conversion: Term): Fact[] {
    const { bv } = this;
    const { terms } = bv;
    const number = terms.arg(conversion, 0);
    const operator = terms.op(number) === Op.Add ? "add" : terms.op(number) === Op.Sub ? "sub" : undefined;
    if (!operator) return [];
    const parts = terms.args(number).map((part) => bv.sized("of", bv.width(conversion), part));
    const proof = by(`bv.of_${operator}`, ...parts.map((part) => by("eq_refl", part)));
    return [{ formula: terms.make(Op.Eq, bv.make(operator, ...parts), conversion), proof }];
  }

  private range(vector: Term): Fact {
    const { bv } = this;
    const { terms } = bv;
    const value = bv.make("nat", vector);
    const bounds = [
      terms.make(Op.Le, bv.int(0), value),
      terms.make(Op.Lt, value, power(bv, bv.width(vector))),
    ];
    return { formula: terms.make(Op.And, ...bounds), proof: by("bv.range", vector) };
  }

  /** The value of a bit-vector in terms of those of its parts. */
  private meaning(vector: Term): Fact[] {
    const { bv, rewriter } = this;
    if (bv.isLiteral(vector) && rewriter.normal(vector).term === vector) {
      const value = bv.make("nat", vector);
      return [
        { formula: bv.terms.make(Op.Eq, value, bv.terms.arg(vector, 0)), proof: by("bv.value", value) },
      ];
    }
    const normal = rewriter.normal(vector);
    const { sum, proof } = this.simplifier.algebra.form(normal.term);
    if (sum.size > 1 || sum.get(vector) !== 1n)
      return [this.valueOf(vector, asInteger(bv, sum), by("eq_trans", equation(normal), proof))];
    const meaning = meaningOf(bv, vector);
    return meaning ? [this.valueOf(vector, meaning.number, meaning.proof)] : [];
  }

  /** `proof` says that `number` wraps to the bit-vector. */
  private valueOf(vector: Term, number: Term, proof: ProofNode): Fact {
    const { bv } = this;
    const rest = bv.terms.make(Op.Mod, number, power(bv, bv.checkedWidth(vector)));
    return { formula: bv.terms.make(Op.Eq, bv.make("nat", vector), rest), proof: by("bv.nat_of", proof) };
  }
}
