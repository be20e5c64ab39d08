import { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { LemmaCache } from "../lemmas.js";
import type { Justification } from "../proof/builder.js";
import type { Core, Lemma } from "../theory.js";

/** Instances of the rules in arrays.rw, and of `array.read`. The methods return what those of `LemmaCache` do. */
export class ArrayAxioms {
  private readonly reads: LemmaCache;
  private readonly extensions: LemmaCache;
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

  /** The two arrays of `equality` are equal, or differ at a witness. */
  extend(equality: Term): boolean {
    return this.extensions.once(equality, () => [this.extensionality(equality)]);
  }

  private extensionality(equality: Term): Lemma {
    const { core } = this;
    const { terms } = core;
    const [a, b] = terms.args(equality);
    const [indexSort] = terms.sorts.info(terms.sort(a)).args;
    const agreeAt = (index: Term): Term =>
      terms.make(Op.Eq, terms.make(Op.Select, a, index), terms.make(Op.Select, b, index));
    const everywhere = terms.lambda(indexSort, agreeAt(terms.variable(0, indexSort)));
    const witness = core.witness(terms.make(Op.Forall, everywhere));
    return this.add(terms.make(Op.Implies, agreeAt(witness), equality), (p) =>
      p.assume(agreeAt(witness), (agree) =>
        p.rule("mp", p.rule("array_ext", p.term(a), p.term(b)), p.rule("mp", p.witness(witness), agree)),
      ),
    );
  }

  private add(formula: Term, justify: Justification): Lemma {
    return this.core.lemma([], formula, justify, { scoped: true });
  }
}
