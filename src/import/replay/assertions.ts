import type { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Formulas } from "../formulas.js";
import type { Conjuncts } from "./conjuncts.js";
import type { Derivation } from "./derivation.js";
import type { Prover } from "./prover.js";

/** An assumption is compared with no more assertions than this. */
const MAX_CANDIDATES = 8;

interface Outline {
  readonly formula: Term;
  /** Those that the query declares. */
  readonly symbols: ReadonlySet<Op>;
  readonly size: number;
}

/** Finds the foreign proof's assumptions in the query. Solvers print an assertion in their own normal form. */
export class Assertions {
  private readonly terms: Terms;
  private outlines: Outline[] | undefined;

  constructor(
    private readonly formulas: Formulas,
    private readonly assertions: readonly Term[],
    private readonly query: Conjuncts,
    private readonly prover: Prover,
    private readonly poll: () => void,
  ) {
    this.terms = formulas.terms;
  }

  /** Derives an assumption that is part of the query, or that one assertion with all its symbols implies. */
  derive(assumption: Term): Derivation | undefined {
    const { prover, query } = this;
    const exact = query.find(assumption);
    if (exact !== undefined) return exact;
    const { symbols, size } = this.outline(assumption);
    this.outlines ??= this.assertions.map((assertion) => this.outline(assertion));
    const isWider = (outline: Outline): boolean => outline.symbols.size > symbols.size;
    const candidates = this.outlines
      .filter((outline) => [...symbols].every((symbol) => outline.symbols.has(symbol)))
      .sort((a, b) => +isWider(a) - +isWider(b) || Math.abs(a.size - size) - Math.abs(b.size - size))
      .slice(0, MAX_CANDIDATES);
    for (const { formula } of candidates) {
      const derivation = prover.prove(assumption, [{ formula, derivation: query.find(formula)! }]);
      if (derivation) return derivation;
    }
    return prover.prove(assumption, []);
  }

  private outline(formula: Term): Outline {
    const { terms } = this;
    const subterms = [...this.formulas.subterms([formula])];
    const declared = new Set(
      subterms.map((term) => terms.op(term)).filter((op) => terms.symbols[op].kind === "query"),
    );
    this.poll();
    return { formula, symbols: declared, size: subterms.length };
  }
}
