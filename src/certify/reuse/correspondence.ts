// Finds the formulas and symbols of an earlier query again, in the query that has taken its place.
import { FIRST_FAMILY, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { addTo } from "../../solver/multimap.js";
import { distinctArguments } from "../../terms/signs.js";
import { partsOf, Shapes } from "./shapes.js";

/** How two terms of one shape lie over each other. */
interface Alignment {
  readonly term: Term;
  /** The symbols that had no counterpart yet. */
  readonly symbols: ReadonlyMap<Op, Op>;
  /** The pairs of closed subterms. */
  readonly parts: ReadonlyMap<Term, Term>;
  /** How many names and numerals are the same on both sides. */
  readonly agreement: number;
}

/** Nothing rests on it: a wrong guess leads to no proof, or to one that the checker rejects. */
export class Correspondence {
  /** From old to new, and one to one. */
  readonly symbols = new Map<Op, Op>();
  /** From old to new. It tells what has become of a numeral, which depends on where that stands. */
  readonly parts = new Map<Term, Term>();
  private readonly taken = new Set<Op>();

  constructor(
    readonly before: Terms,
    readonly after: Terms,
    private readonly poll: () => void,
  ) {}

  /** Gives each of the `old` formulas its counterpart among the `fresh` ones, if it has one. */
  match(old: readonly Term[], fresh: readonly Term[]): Map<Term, Term> {
    const [oldShapes, freshShapes] = [this.before, this.after].map((terms) => new Shapes(terms, this.poll));
    const byShape = new Map<number, Term[]>();
    for (const formula of new Set(fresh)) addTo(byShape, freshShapes.of(formula), formula);
    const found = new Map<Term, Term>();
    const settle = (formula: Term, mayGuess: boolean): boolean => {
      const fits = (byShape.get(oldShapes.of(formula)) ?? []).flatMap(
        (other) => this.align(formula, other) ?? [],
      );
      if (fits.length > 1 && !mayGuess) return false;
      if (fits.length > 0)
        found.set(formula, this.adopt(fits.reduce((a, b) => (b.agreement > a.agreement ? b : a))));
      return true;
    };
    // The goal comes last and names the most temporaries. What it and the other sure cases bind then decides the rest.
    let open = old.toReversed();
    for (let count = Infinity; open.length < count;) {
      count = open.length;
      open = open.filter((formula) => !settle(formula, false));
    }
    for (const formula of open) settle(formula, true);
    return found;
  }

  /** Takes the two terms for counterparts, if they can be. */
  pair(old: Term, fresh: Term): void {
    const alignment = this.align(old, fresh);
    if (alignment) this.adopt(alignment);
  }

  private adopt({ term, symbols, parts }: Alignment): Term {
    for (const [old, fresh] of symbols) {
      this.symbols.set(old, fresh);
      this.taken.add(fresh);
    }
    for (const [old, fresh] of parts) this.parts.set(old, fresh);
    return term;
  }

  private align(root: Term, term: Term): Alignment | undefined {
    const { before, after } = this;
    const symbols = new Map<Op, Op>();
    const taken = new Set<Op>();
    const pairs = new Map([[root, term]]);
    let agreement = 0;
    for (const [old, fresh] of pairs) {
      this.poll();
      const [op, other] = [before.op(old), after.op(fresh)];
      const known = op < FIRST_FAMILY ? op : (this.symbols.get(op) ?? symbols.get(op));
      if (known === undefined ? !this.mayRename(op, other) || taken.has(other) : known !== other)
        return undefined;
      if (known === undefined) {
        symbols.set(op, other);
        taken.add(other);
      }
      const [parts, others] = [partsOf(before, old), partsOf(after, fresh)];
      if (parts.length !== others.length) return undefined;
      agreement += this.agreement(old, fresh);
      parts.forEach((part, i) => pairs.has(part) || pairs.set(part, others[i]));
    }
    const isPart = ([old]: [Term, Term]): boolean => before.isClosed(old) && before.arity(old) > 0;
    return { term, symbols, parts: new Map([...pairs].filter(isPart)), agreement };
  }

  private mayRename(old: Op, fresh: Op): boolean {
    const [one, other] = [this.before.symbols[old], this.after.symbols[fresh]];
    if (
      fresh < FIRST_FAMILY ||
      this.taken.has(fresh) ||
      one.kind !== other.kind ||
      one.family !== other.family
    )
      return false;
    return this.before.sorts.info(one.result).name === this.after.sorts.info(other.result).name;
  }

  private agreement(old: Term, fresh: Term): number {
    const { before, after } = this;
    if (before.op(old) !== Op.Distinct) return Number(spelling(before, old) === spelling(after, fresh));
    const members = new Set(distinctArguments(before, old).map((member) => spelling(before, member)));
    return distinctArguments(after, fresh).filter((member) => members.has(spelling(after, member))).length;
  }
}

function spelling(terms: Terms, term: Term): string {
  if (terms.op(term) !== Op.Numeral) return terms.symbols[terms.op(term)].name;
  const { num, den } = terms.value(term);
  return `${num}/${den}`;
}
