import { FIRST_FAMILY, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { bottomUp } from "../../solver/bottom-up.js";

/** What is left of a name, or of a command, when a verifier has numbered things anew. Boogie adds `@@1` to a second `x`. */
export const unnumbered = (text: string): string => text.replace(/@@\d+|\d+/g, "");

/** The arguments that count for a term's shape. Those of a `distinct` grow with the program. */
export const partsOf = (terms: Terms, term: Term): Term[] =>
  terms.op(term) === Op.Distinct ? [] : terms.args(term);

function mix(hash: number, item: number): number {
  const product = Math.imul(hash ^ item, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

/**
 * Hashes terms by what an edit elsewhere in a program leaves alone. That is not the numerals, the numbers in names, or the
 * names of Skolem symbols. Terms of different stores can be compared by it.
 */
export class Shapes {
  private readonly hashes = new Map<Term, number>();
  private readonly heads = new Map<Op, number>();

  constructor(
    readonly terms: Terms,
    private readonly poll: () => void,
  ) {}

  of(root: Term): number {
    const { terms, hashes } = this;
    const parts = (term: Term): Term[] => partsOf(terms, term);
    bottomUp(root, hashes, parts, (term) => {
      const op = terms.op(term);
      const head = op === Op.Variable ? mix(op, terms.index(term) << 8) : this.head(op);
      this.poll();
      hashes.set(
        term,
        parts(term).reduce((hash, part) => mix(mix(hash, 0), hashes.get(part)!), head),
      );
    });
    return hashes.get(root)!;
  }

  private head(op: Op): number {
    if (op < FIRST_FAMILY) return op;
    if (!this.heads.has(op)) {
      const { name, kind } = this.terms.symbols[op];
      const letters = kind === "skolem" ? [] : [...unnumbered(name)];
      this.heads.set(
        op,
        letters.reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), FIRST_FAMILY),
      );
    }
    return this.heads.get(op)!;
  }
}
