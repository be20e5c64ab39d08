import type { Rational } from "../../checker/kernel/rational.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { activateOnce } from "../lemmas.js";
import type { Rewriter } from "../preprocess/rewriter.js";
import type { Core, Lemma } from "../theory.js";
import { CONNECTIVES } from "./gates.js";
import { meaningOf, power, signedMeaning } from "./meaning.js";
import { by, type Fact, prove, type ProofNode } from "../proof/node.js";
import { equation } from "../proof/rewrites.js";
import type { BitVectorSimplifier } from "./simplifier.js";
import { asInteger } from "./sum.js";
import type { Words } from "./words.js";

/** The circuit gives a word one value, and arithmetic another. */
interface Disagreement {
  readonly word: Term;
  readonly own: bigint;
  readonly other: Rational;
}

/**
 * Links words to arithmetic, through their unsigned values. Lemmas say what an operator does to those; where the two
 * theories still disagree on a value, they are made to split its range at the same place.
 */
export class Integers {
  private readonly words: Words;
  /** By the term that they define, or the atom that they translate. */
  private readonly lemmas = new Map<Term, Lemma[]>();
  private rounds = 0;

  constructor(
    private readonly core: Core,
    private readonly simplifier: BitVectorSimplifier,
    private readonly rewriter: Rewriter,
  ) {
    this.words = simplifier.words;
  }

  /** Puts in force what defines a conversion: `bv.nat`, `bv.int`, or `bv.of` of what is no numeral. */
  define(term: Term): boolean {
    const { words } = this;
    const word = words.terms.arg(term, 0);
    return this.state(term, () => {
      if (words.operator(term) === "of") return [this.valueOf(term, word, by("eq_refl", term))];
      words.checkedWidth(word);
      if (words.operator(term) === "nat") return [this.range(word), ...this.meaning(word)];
      return [
        { formula: words.terms.make(Op.Eq, term, signedMeaning(words, word)), proof: by("bv.meaning", term) },
      ];
    });
  }

  /** Gives a value to each word that is compared with one that `isCounted` in a formula. Returns whether any is new. */
  translate(formula: Term, isCounted: (word: Term) => boolean): boolean {
    const { words } = this;
    const { terms } = words;
    const isComparison = (part: Term): boolean =>
      words.operator(part) === "ult" || (terms.op(part) === Op.Eq && words.width(terms.arg(part, 0)) > 0);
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

  private split({ word, own, other: { num: other, den } }: Disagreement, prefersOwn: boolean): boolean {
    const { words, core } = this;
    const width = words.width(word);
    if (den !== 1n || BigInt.asUintN(width, other) !== other) return false;
    const differing = BigInt((own ^ other).toString(2).length - 1);
    const middle = ((own > other ? own : other) >> differing) << differing;
    const guess = words.terms.make(Op.Eq, word, words.literal(prefersOwn ? own : other, width));
    const added = [words.make("ult", word, words.literal(middle, width)), guess].filter((atom) =>
      this.compare(atom),
    );
    core.split(core.literal(guess));
    return added.length > 0;
  }

  /** States that an equation or an `ult` is the same of the values. */
  private compare(atom: Term): boolean {
    const { words } = this;
    const { terms } = words;
    const [x, y] = terms.args(atom);
    if (x === y || (words.isLiteral(x) && words.isLiteral(y))) return false;
    return this.state(atom, () => {
      const same = terms.make(
        terms.op(atom) === Op.Eq ? Op.Eq : Op.Lt,
        words.make("nat", x),
        words.make("nat", y),
      );
      return [{ formula: terms.make(Op.Eq, atom, same), proof: by("bv.meaning", atom) }];
    });
  }

  private state(key: Term, make: () => Fact[]): boolean {
    const { core } = this;
    return activateOnce(core, this.lemmas, key, () =>
      make().map(({ formula, proof }) => core.lemma([], formula, (p) => prove(p, proof), { scoped: true })),
    );
  }

  private range(word: Term): Fact {
    const { words } = this;
    const { terms } = words;
    const value = words.make("nat", word);
    const bounds = [
      terms.make(Op.Le, words.int(0), value),
      terms.make(Op.Lt, value, power(words, words.width(word))),
    ];
    return { formula: terms.make(Op.And, ...bounds), proof: by("bv.range", word) };
  }

  /** The value of a word in terms of those of its parts. */
  private meaning(word: Term): Fact[] {
    const { words, rewriter } = this;
    if (words.isLiteral(word) && rewriter.normal(word).term === word) {
      const value = words.make("nat", word);
      return [
        { formula: words.terms.make(Op.Eq, value, words.terms.arg(word, 0)), proof: by("bv.value", value) },
      ];
    }
    const normal = rewriter.normal(word);
    const { sum, proof } = this.simplifier.algebra.form(normal.term);
    if (sum.size > 1 || sum.get(word) !== 1n)
      return [this.valueOf(word, asInteger(words, sum), by("eq_trans", equation(normal), proof))];
    const meaning = meaningOf(words, word);
    return meaning ? [this.valueOf(word, meaning.number, meaning.proof)] : [];
  }

  /** `proof` says that `number` wraps to the word. */
  private valueOf(word: Term, number: Term, proof: ProofNode): Fact {
    const { words } = this;
    const rest = words.terms.make(Op.Mod, number, power(words, words.checkedWidth(word)));
    return { formula: words.terms.make(Op.Eq, words.make("nat", word), rest), proof: by("bv.nat_of", proof) };
  }
}
