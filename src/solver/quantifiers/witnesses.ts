import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { formulaOf, peel, signed } from "../../terms/signs.js";
import { atGeneration } from "../generation.js";
import type { Justification } from "../proof/builder.js";
import { withSign } from "../sat/literal.js";
import { bodyOf } from "../syntax.js";
import type { Core, Lemma } from "../theory.js";
import type { Quantifier } from "./quantifier.js";

/** The constants at which a false `forall` fails, or a true `exists` holds. It is the `origin` of its lemma. */
export class Witness {
  readonly constants: Term[] = [];
  /** What the body becomes. */
  readonly formula: Term;
  private readonly lemma: Lemma;
  /** The terms of `:ex_act`. */
  private readonly activated: Term[];

  constructor(
    private readonly core: Core,
    binders: Binders,
    readonly quantifier: Quantifier,
  ) {
    const { terms } = core;
    const { constants } = this;
    const { atom, isExists, sorts } = quantifier;
    let formula = atom;
    for (const sort of sorts) {
      core.poll();
      const binder = formulaOf(peel(terms, signed(formula, true)));
      const body = bodyOf(terms, binder);
      const forall = isExists ? terms.make(Op.Forall, terms.lambda(sort, terms.make(Op.Not, body))) : binder;
      constants.push(core.witness(forall));
      formula = binders.instantiate(body, constants.slice(-1));
    }
    this.formula = isExists ? formula : terms.make(Op.Not, formula);
    this.activated = quantifier.activations.map((term) => binders.instantiate(term, constants));

    const premise = withSign(core.literal(atom), isExists);
    const justify: Justification = (proof) =>
      constants.reduce(
        (theorem, constant) =>
          isExists
            ? proof.rule(
                "elim_notnot",
                proof.rule("mt", proof.witness(constant), proof.rule("elim_exists", theorem)),
              )
            : proof.rule("mt", proof.witness(constant), theorem),
        proof.premise(premise),
      );
    this.lemma = atGeneration(core, quantifier.generation, () =>
      core.lemma([premise], this.formula, justify, { scoped: true, origin: this }),
    );
  }

  /** Until the current level is popped. */
  activate(): void {
    this.core.activate(this.lemma);
    for (const term of this.activated) this.core.addTerm(term);
  }
}
