import { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { LemmaCache } from "../lemmas.js";
import type { Justification } from "../proof/builder.js";
import { by, type Fact, prove, supposing } from "../proof/node.js";
import type { Core, Lemma } from "../theory.js";
import type { Witnesses } from "../witnesses.js";
import { spareIndex } from "./spare.js";

export function agreeAt(terms: Terms, equality: Term, index: Term): Term {
  const [a, b] = terms.args(equality);
  return terms.make(Op.Eq, terms.make(Op.Select, a, index), terms.make(Op.Select, b, index));
}

/** The two arrays of `equality` are equal, or differ at a witness. */
export function extensionality(terms: Terms, equality: Term, witnesses: Pick<Witnesses, "constant">): Fact {
  const [a, b] = terms.args(equality);
  const [sort] = terms.sorts.info(terms.sort(a)).args;
  const everywhere = terms.lambda(sort, agreeAt(terms, equality, terms.variable(0, sort)));
  const witness = witnesses.constant(terms.make(Op.Forall, everywhere));
  const there = agreeAt(terms, equality, witness);
  const proof = supposing("assume", there, (agree) =>
    by(
      "mp",
      by("array_ext", a, b),
      by("mp", (p) => p.witness(witness), agree),
    ),
  );
  return { formula: terms.make(Op.Implies, there, equality), proof };
}

/** If the two arrays of `equality` are equal, they agree at the index. */
export function agreement(terms: Terms, equality: Term, index: Term): Fact {
  const sort = terms.sort(terms.arg(equality, 0));
  const reading = terms.lambda(sort, terms.make(Op.Select, terms.variable(0, sort), index));
  return {
    formula: terms.make(Op.Implies, equality, agreeAt(terms, equality, index)),
    proof: supposing("assume", equality, (equal) => by("cong", equal, reading)),
  };
}

/** Instances of the rules in arrays.rw, and of `array.read`. The methods return what those of `LemmaCache` do. */
export class ArrayAxioms {
  private readonly reads: LemmaCache;
  private readonly extensions: LemmaCache;
  private readonly spares = new Map<string, { index: Term; lemma: Lemma } | undefined>();
  private readonly witnesses = { constant: (forall: Term) => this.core.witness(forall) };
  private binders?: Binders;

  constructor(private readonly core: Core) {
    this.reads = new LemmaCache(core);
    this.extensions = new LemmaCache(core);
  }

  get counts(): Record<string, number> {
    return { arrayReads: this.reads.size, arrayExtensions: this.extensions.size };
  }

  /** What `store` holds at `index`. */
  read(store: Term, index: Term): boolean {
    const { terms } = this.core;
    const [array, written, value] = terms.args(store);
    const read = terms.make(Op.Select, store, index);
    if (index === written) return this.reads.axiom(terms.make(Op.Eq, read, value), "select_same", store);
    const unchanged = terms.make(Op.Eq, read, terms.make(Op.Select, array, index));
    return this.reads.axiom(
      terms.make(Op.Or, terms.make(Op.Eq, written, index), unchanged),
      "select_other",
      store,
      index,
    );
  }

  /** What a constant or lambda array holds at `index`. */
  readWhole(whole: Term, index: Term): boolean {
    const { terms } = this.core;
    const read = terms.make(Op.Select, whole, index);
    return this.reads.once(read, () => {
      const given = terms.arg(whole, 0);
      const lambda = terms.op(given) === Op.Lambda ? given : terms.lambda(terms.sort(index), given);
      const element = (this.binders ??= new Binders(terms)).apply(lambda, index);
      const justify: Justification = (p) =>
        p.rule("array.read", p.term(whole), p.term(lambda), p.term(index));
      return [this.add(terms.make(Op.Eq, read, element), justify)];
    });
  }

  extend(equality: Term): boolean {
    const { core } = this;
    return this.extensions.once(equality, () => [
      this.state(extensionality(core.terms, equality, this.witnesses)),
    ]);
  }

  /** An index that is none of those `taken`, if the `values` differ. They are one more. */
  spare(taken: readonly Term[], values: readonly Term[]): Term | undefined {
    const { core, spares } = this;
    const key = `${taken} ${values}`;
    core.poll(4 * values.length);
    if (!spares.has(key)) {
      const spare = spareIndex(core.terms, taken, values, this.witnesses);
      spares.set(key, spare && { index: spare.index, lemma: this.state(spare) });
    }
    const spare = spares.get(key);
    if (spare) core.activate(spare.lemma);
    return spare?.index;
  }

  private state({ formula, proof }: Fact): Lemma {
    return this.add(formula, (p) => prove(p, proof));
  }

  private add(formula: Term, justify: Justification): Lemma {
    return this.core.lemma([], formula, justify, { scoped: true });
  }
}
