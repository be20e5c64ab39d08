import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isTruth } from "../../solver/preprocess/core-rules.js";
import { JUNCTIONS } from "../../solver/proof/junctions.js";
import type { Fact, ProofNode } from "../../solver/proof/node.js";
import { isDeclared, isQuantifier } from "../../terms/operators.js";
import { formulaOf, holds, type Signed, signed } from "../../terms/signs.js";
import type { Formulas } from "../formulas.js";
import { Macros } from "./macros.js";
import type { Premises } from "./premises.js";
import { consequences } from "./propagation.js";

interface Literal {
  readonly claim: Signed;
  /** It bears on a step that has all the declared symbols of one of these lists. */
  readonly keys: readonly (readonly Op[])[];
  readonly symbols: readonly Op[];
}

/**
 * Some steps simplify a formula by what else the query asserts, and list no premise for that. This supplies them, out of
 * the query's conjuncts and all else that unit propagation makes of it.
 */
export class Background {
  private literals: Literal[] | undefined;
  private macros: Macros | undefined;
  private propagated: ReadonlyMap<Signed, ProofNode> | undefined;

  constructor(
    private readonly formulas: Formulas,
    private readonly premises: Premises,
    private readonly poll: () => void,
  ) {}

  private get known(): ReadonlyMap<Signed, ProofNode> {
    return (this.propagated ??= consequences(this.formulas.terms, this.everything(), this.poll));
  }

  everything(): Fact[] {
    return this.premises.assertions.map((assertion) => this.premises.fact(assertion)!);
  }

  /** What a simplifier may have known when it rewrote these formulas. */
  about(roots: readonly Term[]): Fact[] {
    const instances = (this.macros ??= new Macros(this.formulas, this.premises)).instancesFor(roots);
    const expanded = [...roots, ...instances.map(({ formula }) => formula)];
    return [...instances, ...this.literalsAbout(expanded), ...this.assertedParts(expanded)];
  }

  /** The compound formulas in `roots` that the query asserts or denies. */
  private assertedParts(roots: readonly Term[]): Fact[] {
    const { formulas, known } = this;
    return [...formulas.subterms(roots, (term) => !formulas.isQuantifier(term))]
      .filter((part) => this.isCompound(part))
      .flatMap((part) => [signed(part, true), signed(part, false)])
      .filter((claim) => known.has(claim))
      .map((claim) => this.fact(claim));
  }

  /** A conjunct has a name. Anything else is derived again wherever it is used. */
  private fact(claim: Signed): Fact {
    const formula = holds(claim) ? formulaOf(claim) : this.formulas.not(formulaOf(claim));
    return this.premises.fact(formula) ?? { formula, proof: this.known.get(claim)! };
  }

  private isCompound(formula: Term): boolean {
    const op = this.formulas.terms.op(formula);
    return isTruth(formula) || JUNCTIONS.has(op) || op === Op.Not || op === Op.Distinct || isQuantifier(op);
  }

  /** The asserted literals over the symbols of `roots`, and over what asserted equations replace those by. */
  private literalsAbout(roots: readonly Term[]): Fact[] {
    const symbols = new Set(this.symbolsOf(roots));
    const chosen = new Set<Literal>();
    this.literals ??= this.findLiterals();
    for (let known = -1; known < symbols.size;) {
      known = symbols.size;
      for (const literal of this.literals) {
        if (chosen.has(literal) || !literal.keys.some((key) => key.every((symbol) => symbols.has(symbol))))
          continue;
        chosen.add(literal);
        for (const symbol of literal.symbols) symbols.add(symbol);
      }
    }
    return [...chosen].map(({ claim }) => this.fact(claim));
  }

  private findLiterals(): Literal[] {
    const { terms } = this.formulas;
    return [...this.known.keys()].flatMap((claim) => {
      const atom = formulaOf(claim);
      const op = terms.op(atom);
      // Propagation also turns each equation round.
      const isMirrored = op === Op.Eq && terms.arg(atom, 0) > terms.arg(atom, 1);
      if (this.isCompound(atom) || (isMirrored && this.known.has(this.mirrored(claim)))) return [];
      const keys = (op === Op.Eq && holds(claim) ? terms.args(atom) : [atom]).map((part) =>
        this.symbolsOf([part]),
      );
      return {
        claim,
        keys: keys.filter(({ length }) => length > 0),
        symbols: keys.flat(),
      };
    });
  }

  private mirrored(equation: Signed): Signed {
    const [left, right] = this.formulas.terms.args(formulaOf(equation));
    return signed(this.formulas.equal(right, left), holds(equation));
  }

  private symbolsOf(roots: readonly Term[]): Op[] {
    const { terms } = this.formulas;
    return [...new Set([...this.formulas.subterms(roots)].map((term) => terms.op(term)))].filter(isDeclared);
  }
}
